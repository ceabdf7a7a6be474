import { randomUUID } from 'node:crypto'
import type { AccountStore } from './account-store.js'
import { AccountError } from './errors.js'
import { Identities, type NewIdentity } from './identities.js'
import { hashPassword, verifyPassword } from './passwords.js'
import type { AccountTables, UserRow } from './tables.js'
import { toUser, type User } from './user.js'

/** What {@link Users.update} can change. */
export type UserChanges = Partial<Pick<User, 'name' | 'role' | 'status'>>

/** A user to create: an active member, unless it says otherwise. */
export interface NewUser extends UserChanges {
  email: string
  password?: string
  mustChangePassword?: boolean
  /** Linked in the same transaction. */
  identity?: NewIdentity
}

const OWNED_TABLES = [
  'wick_sessions',
  'wick_tokens',
  'wick_identities',
  'wick_oauth_codes',
  'wick_oauth_grants',
  'wick_oauth_tokens',
] as const

const foldEmail = (email: string) => email.trim().toLowerCase()

export function checkedName(name: string): string {
  if (/^\P{Cc}{0,100}$/u.test(name.trim())) return name.trim()
  throw new AccountError('invalid_name', 'A name is one line of up to 100 characters.')
}

/** The users. Wherever one is asked for, the id or the e-mail address will do. */
export class Users {
  readonly #store: AccountStore
  readonly #onDeleted: ((userId: string) => Promise<unknown>) | undefined

  /** @internal */
  constructor(store: AccountStore, onDeleted?: (userId: string) => Promise<unknown>) {
    this.#store = store
    this.#onDeleted = onDeleted
  }

  /** Everyone, by e-mail address. */
  list(): User[] {
    return [...this.#store.usersById.values()].sort((a, b) => (a.email < b.email ? -1 : 1))
  }

  /** Whether anyone is an admin. */
  hasAdmin(): boolean {
    for (const user of this.#store.usersById.values()) if (user.role === 'admin') return true
    return false
  }

  /** One user, if there is one. */
  find(user: string): User | undefined {
    return this.#store.usersById.get(user) ?? this.#store.usersByEmail.get(foldEmail(user))
  }

  /** Like `find`, but fails with `not_found`. */
  get(user: string): User {
    const found = this.find(user)
    if (found) return found
    throw new AccountError('not_found', `There is no user "${user}". See "user list".`)
  }

  /** The address of the user with this id, also after they were deleted. */
  emailOf(id: string): string | undefined {
    return this.#store.usersById.get(id)?.email ?? this.#store.deletedEmails.get(id)
  }

  /** The ids of everyone who has or had this address or id, for searching a log. */
  idsOf(user: string): string[] {
    const current = this.find(user)
    const deleted = [...this.#store.deletedEmails]
      .filter(([id, email]) => id === user || email === foldEmail(user))
      .map(([id]) => id)
    return current ? [current.id, ...deleted] : deleted
  }

  /** Adds a user. */
  async create(user: NewUser): Promise<User> {
    const email = foldEmail(user.email)
    if (email.length > 254 || !/^[^\s\p{C}@<>,;"]+@[^\s\p{C}@<>,;"]+$/u.test(email)) {
      throw new AccountError('invalid_email', 'That is not an e-mail address. Write name@host.')
    }
    const row: UserRow = {
      id: randomUUID(),
      email,
      name: checkedName(user.name ?? ''),
      role: user.role ?? 'member',
      status: user.status ?? 'active',
      password_hash: user.password === undefined ? null : await hashPassword(user.password),
      must_change_password: Number(user.mustChangePassword ?? false),
      created_at: Date.now(),
    }
    await this.#store.write(row.id, async (db) => {
      const namesake = db.selectFrom('wick_users').select('id').where('email', '=', email)
      if (await namesake.executeTakeFirst()) {
        throw new AccountError('duplicate_email', `${email} already has an account.`)
      }
      await db.insertInto('wick_users').values(row).execute()
      if (user.identity) await new Identities(db).link(row.id, user.identity)
    })
    return toUser(row)
  }

  /** Renames, approves, disables, promotes or demotes. The last active admin must stay one. */
  async update(user: string, { name, role, status }: UserChanges): Promise<User> {
    const { id } = this.get(user)
    const changes = { id, role, status, name: name === undefined ? name : checkedName(name) }
    await this.#keepingAnAdmin(id, async (db) => {
      await db.updateTable('wick_users').set(changes).where('id', '=', id).execute()
      if (status && status !== 'active') await endSessions(db, id)
    })
    return this.get(id)
  }

  /**
   * Deletes a user with their tokens, sessions, identities and apps. Their address is kept, for the
   * log. The last active admin is refused.
   */
  async delete(user: string): Promise<void> {
    const { id, email } = this.get(user)
    await this.#keepingAnAdmin(id, async (db) => {
      for (const table of OWNED_TABLES)
        await db.deleteFrom(table).where('user_id', '=', id).execute()
      await db.deleteFrom('wick_users').where('id', '=', id).execute()
      const kept = db.insertInto('wick_deleted_users').values({ id, email })
      await kept.onConflict((conflict) => conflict.doNothing()).execute()
    })
    await this.#onDeleted?.(id)
  }

  /** Replaces a password and ends the user's sessions. */
  async setPassword(
    user: string,
    password: string,
    { mustChange = false }: { mustChange?: boolean } = {},
  ): Promise<void> {
    const { id } = this.get(user)
    const changes = {
      password_hash: await hashPassword(password),
      must_change_password: +mustChange,
    }
    await this.#store.write(id, async (db) => {
      await db.updateTable('wick_users').set(changes).where('id', '=', id).execute()
      await endSessions(db, id)
    })
  }

  /** The user with this address and password, whatever their `status`. */
  async verifyPassword(email: string, password: string): Promise<User | undefined> {
    const id = this.#store.usersByEmail.get(foldEmail(email))?.id ?? ''
    const user = this.#store.db.selectFrom('wick_users').selectAll().where('id', '=', id)
    const stored = (await user.executeTakeFirst())?.password_hash ?? null
    if (!(await verifyPassword(password, stored))) return undefined
    // Hashing is slow, and a reset in the meantime must keep the old password out.
    const row = await user.where('password_hash', '=', stored).executeTakeFirst()
    return row && toUser(row)
  }

  #keepingAnAdmin(id: string, change: (db: AccountTables) => Promise<void>): Promise<void> {
    return this.#store.write(id, async (db) => {
      const admins = db.selectFrom('wick_users').select('id').where('role', '=', 'admin')
      const hasAdmin = async () =>
        !!(await admins.where('status', '=', 'active').executeTakeFirst())
      const hadAdmin = await hasAdmin()
      await change(db)
      if (hadAdmin && !(await hasAdmin())) {
        throw new AccountError('last_admin', 'This is the last admin. Make another admin first.')
      }
    })
  }
}

async function endSessions(db: AccountTables, userId: string): Promise<void> {
  await db.deleteFrom('wick_sessions').where('user_id', '=', userId).execute()
}
