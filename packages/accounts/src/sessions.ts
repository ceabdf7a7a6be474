import { createHmac, randomBytes } from 'node:crypto'
import { printable } from '@keywick/support'
import type { AccountStore } from './account-store.js'
import type { SessionRow } from './tables.js'
import type { User } from './user.js'

const LIFETIME_MS = 14 * 86_400_000

/** A signed-in browser. */
export interface Session {
  readonly id: string
  readonly userId: string
  readonly ip: string
  readonly userAgent: string
  readonly createdAt: Date
  readonly expiresAt: Date
}

const toSession = (row: SessionRow): Session => ({
  id: row.id,
  userId: row.user_id,
  ip: row.ip,
  userAgent: row.user_agent,
  createdAt: new Date(row.created_at),
  expiresAt: new Date(row.expires_at),
})

/** Browser sessions, which last 14 days. They are read from the database, so revoking is instant. */
export class Sessions {
  readonly #store: AccountStore
  readonly #secret: () => string

  /** @internal */
  constructor(store: AccountStore, secret: () => string) {
    this.#store = store
    this.#secret = secret
  }

  /** Signs a user in. `secret` goes into the cookie and is not stored. */
  async create(
    userId: string,
    { ip = '', userAgent = '' }: { ip?: string; userAgent?: string } = {},
  ): Promise<Session & { secret: string }> {
    const secret = randomBytes(32).toString('base64url')
    const now = Date.now()
    const row: SessionRow = {
      id: this.#idOf(secret),
      user_id: userId,
      ip: printable(ip.slice(0, 64)),
      user_agent: printable(userAgent.slice(0, 256)),
      created_at: now,
      expires_at: now + LIFETIME_MS,
    }
    await this.#store.db.deleteFrom('wick_sessions').where('expires_at', '<', now).execute()
    await this.#store.db.insertInto('wick_sessions').values(row).execute()
    return { ...toSession(row), secret }
  }

  /** The live session with this secret, if its user is active. */
  async authenticate(secret: string): Promise<{ session: Session; user: User } | undefined> {
    const row = await this.#live().where('id', '=', this.#idOf(secret)).executeTakeFirst()
    const user = row && this.#store.activeUser(row.user_id)
    return user && { session: toSession(row), user }
  }

  /** A user's live sessions, newest first. */
  async list(userId: string): Promise<Session[]> {
    const owned = this.#live().where('user_id', '=', userId)
    const rows = await owned.orderBy('created_at', 'desc').execute()
    return rows.filter(({ id }) => id.startsWith(this.#generation())).map(toSession)
  }

  /** Ends one of a user's sessions, or all of them. */
  async revoke(userId: string, sessionId?: string): Promise<void> {
    const owned = this.#store.db.deleteFrom('wick_sessions').where('user_id', '=', userId)
    await (sessionId === undefined ? owned : owned.where('id', '=', printable(sessionId))).execute()
  }

  #live() {
    return this.#store.db
      .selectFrom('wick_sessions')
      .selectAll()
      .where('expires_at', '>', Date.now())
  }

  /** Marks the ids made under the current session secret; the others can no longer sign in. */
  #generation(): string {
    return this.#sign('generation').slice(0, 8)
  }

  #idOf(secret: string): string {
    return this.#generation() + this.#sign(`session ${secret}`)
  }

  #sign(text: string): string {
    return createHmac('sha256', this.#secret()).update(text).digest('hex')
  }
}
