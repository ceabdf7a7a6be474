import { hash, randomBytes, randomUUID } from 'node:crypto'
import type { AccountStore } from './account-store.js'
import { AccountError } from './errors.js'
import type { TokenRow } from './tables.js'
import { readLimits, storedLimits, type TokenLimits } from './token-limits.js'
import type { User } from './user.js'
import { checkedName, type Users } from './users.js'

const PREFIX = 'wick_pat_'
const MAX_PER_USER = 100
const LAST_USE_PRECISION_MS = 3_600_000

/** A personal access token, without its secret. */
export interface AccessToken extends Partial<TokenLimits> {
  readonly id: string
  readonly userId: string
  readonly name: string
  /** The start of the secret, to recognise it by. */
  readonly hint: string
  readonly createdAt: Date
  readonly expiresAt: Date | undefined
  /** Kept to within an hour. */
  readonly lastUsedAt: Date | undefined
}

const toToken = (row: TokenRow): AccessToken => ({
  id: row.id,
  userId: row.user_id,
  name: row.name,
  hint: row.hint,
  createdAt: new Date(row.created_at),
  expiresAt: row.expires_at === null ? undefined : new Date(row.expires_at),
  lastUsedAt: row.last_used_at === null ? undefined : new Date(row.last_used_at),
  ...readLimits(row.limits),
})

/** Personal access tokens. Only their SHA-256 hashes are stored. */
export class Tokens {
  readonly #store: AccountStore
  readonly #users: Users

  /** @internal */
  constructor(store: AccountStore, users: Users) {
    this.#store = store
    this.#users = users
  }

  /** Makes a token for an active user. The `secret` cannot be had again. */
  async create(
    user: string,
    {
      name = '',
      expiresAt,
      ...limits
    }: { name?: string; expiresAt?: Date } & Partial<TokenLimits> = {},
  ): Promise<AccessToken & { secret: string }> {
    const { id: userId, email, status } = this.#users.get(user)
    if (status !== 'active') {
      throw new AccountError('inactive_user', `${email} is ${status}. Enable the account first.`)
    }
    if (expiresAt && !(expiresAt.getTime() > Date.now())) {
      throw new AccountError('invalid_expiry', 'The expiry must be a time in the future.')
    }
    const secret = PREFIX + randomBytes(16).toString('hex')
    const row: TokenRow = {
      id: randomUUID(),
      user_id: userId,
      name: checkedName(name),
      hash: hash('sha256', secret),
      hint: secret.slice(0, PREFIX.length + 4),
      created_at: Date.now(),
      expires_at: expiresAt?.getTime() ?? null,
      last_used_at: null,
      limits: storedLimits(limits),
    }
    await this.#store.write(userId, async (db) => {
      const owned = db.selectFrom('wick_tokens').select('id').where('user_id', '=', userId)
      if ((await owned.execute()).length >= MAX_PER_USER) {
        throw new AccountError(
          'too_many_tokens',
          `A user has at most ${MAX_PER_USER} tokens. Revoke one.`,
        )
      }
      await db.insertInto('wick_tokens').values(row).execute()
    })
    return { ...toToken(row), secret }
  }

  /** One user's tokens, or everyone's, newest first. */
  async list(user?: string): Promise<AccessToken[]> {
    let query = this.#store.db.selectFrom('wick_tokens').selectAll().orderBy('created_at', 'desc')
    if (user !== undefined) query = query.where('user_id', '=', this.#users.get(user).id)
    return (await query.execute()).map(toToken)
  }

  /** Deletes a token, named by its id or its secret. With `userId`, only that user's. */
  async revoke(token: string, { userId }: { userId?: string } = {}): Promise<AccessToken> {
    const { tokensByHash } = this.#store
    const row =
      tokensByHash.get(hash('sha256', token)) ??
      [...tokensByHash.values()].find(({ id }) => id === token)
    if (!row || (userId !== undefined && row.user_id !== userId)) {
      throw new AccountError('not_found', 'There is no such token. See "token list".')
    }
    await this.#store.write(row.user_id, (db) =>
      db.deleteFrom('wick_tokens').where('id', '=', row.id).execute(),
    )
    return toToken(row)
  }

  /** The active user of a token that is named by its id, with its limits. It proves nothing. */
  holderOf(id: string): User | undefined {
    return this.#use([...this.#store.tokensByHash.values()].find((row) => row.id === id))
  }

  /** @internal Others call `AccountService.authenticate`, which knows every kind of token. */
  authenticate(secret: string): User | undefined {
    return this.#use(this.#store.tokensByHash.get(hash('sha256', secret)))
  }

  #use(row: (TokenRow & { caller: User }) | undefined): User | undefined {
    const now = Date.now()
    if (!row || (row.expires_at !== null && row.expires_at <= now)) return undefined
    const user = row.caller.status === 'active' ? row.caller : undefined
    if (user && now - (row.last_used_at ?? 0) > LAST_USE_PRECISION_MS) {
      row.last_used_at = now
      const update = this.#store.db.updateTable('wick_tokens').set({ last_used_at: now })
      // Only a hint for people: no call waits for it or fails with it.
      update
        .where('id', '=', row.id)
        .execute()
        .catch(() => {})
    }
    return user
  }
}
