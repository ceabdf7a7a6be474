import type { User } from '@keywick/accounts'
import { AppError } from '../errors.js'
import type { Services } from '../services.js'

export const USER_OPTION = [
  '--user <email>',
  'act as this user; default: the user of WICK_TOKEN, or the first admin',
] as const

/** Whoever can run this can read the database, so naming a user takes no proof. */
export function actingUser(
  { accounts, environment }: Services,
  { user: email, tokenId }: { user?: string; tokenId?: string },
): () => User | undefined {
  const { token } = environment
  if (tokenId && !email) return () => accounts.tokens.holderOf(tokenId)
  if (token && !email) return () => accounts.authenticate(token)
  const admins = accounts.users
    .list()
    .filter(({ role, status }) => role === 'admin' && status === 'active')
  const id = email
    ? accounts.users.get(email).id
    : admins.sort((a, b) => +a.createdAt - +b.createdAt)[0]?.id
  if (!id)
    throw new AppError('invalid_argument', 'There is no admin yet. Run "user add <email> --admin".')
  return () => [accounts.users.find(id)].find((user) => user?.status === 'active')
}
