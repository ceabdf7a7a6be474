import type { UserRow } from './tables.js'
import { readLimits, type TokenLimits } from './token-limits.js'

/** A person, or an agent with an account of its own. */
export interface User {
  readonly id: string
  /** In lower case. */
  readonly email: string
  readonly name: string
  readonly role: 'admin' | 'member'
  /** Only an `active` user can sign in or use a token. A `pending` one waits for approval. */
  readonly status: 'pending' | 'active' | 'disabled'
  readonly hasPassword: boolean
  /** Someone else has seen the password. */
  readonly mustChangePassword: boolean
  readonly createdAt: Date
  /** From `authenticate`: the token or connected app that they came with. */
  readonly token?: TokenLimits & { readonly id: string; readonly name: string }
}

export const toUser = (row: UserRow): User =>
  Object.freeze({
    id: row.id,
    email: row.email,
    name: row.name,
    role: row.role,
    status: row.status,
    hasPassword: row.password_hash !== null,
    mustChangePassword: row.must_change_password === 1,
    createdAt: new Date(row.created_at),
  })

export function withToken(user: User, id: string, name: string, limits: string | null): User {
  const token = Object.freeze({ id, name, ...readLimits(limits) })
  // With a token that limits nothing they still equal the user. Limits must survive a copy.
  const property = { value: token, enumerable: limits !== null }
  return Object.freeze(Object.defineProperty({ ...user }, 'token', property))
}
