import { printable } from '@keywick/support'
import type { AccountStore } from './account-store.js'
import { AccountError } from './errors.js'
import type { AccountTables, GrantRow } from './tables.js'
import { readLimits, type TokenLimits } from './token-limits.js'

/** A client that a user has authorized through OAuth. */
export interface ConnectedApp extends Partial<TokenLimits> {
  readonly id: string
  readonly userId: string
  /** Chosen by the client. */
  readonly name: string
  /** The host, or the app's own scheme, that received the authorization. */
  readonly destination: string
  readonly createdAt: Date
  /** When it last got a token. One lasts an hour. */
  readonly refreshedAt: Date
}

const toApp = (row: GrantRow): ConnectedApp => ({
  id: row.id,
  userId: row.user_id,
  name: row.client_name,
  destination: row.destination,
  createdAt: new Date(row.created_at),
  refreshedAt: new Date(row.refreshed_at),
  ...readLimits(row.limits),
})

export async function deleteGrants(db: AccountTables, ids: string[]): Promise<undefined> {
  if (ids.length === 0) return
  await db.deleteFrom('wick_oauth_tokens').where('grant_id', 'in', ids).execute()
  await db.deleteFrom('wick_oauth_grants').where('id', 'in', ids).execute()
}

/** The apps that hold OAuth tokens. */
export class ConnectedApps {
  readonly #store: AccountStore

  /** @internal */
  constructor(store: AccountStore) {
    this.#store = store
  }

  /** One user's apps, or everyone's, newest first. */
  async list(userId?: string): Promise<ConnectedApp[]> {
    return (await this.#live(userId).orderBy('created_at', 'desc').execute()).map(toApp)
  }

  /** Revokes all of an app's tokens. With `userId`, only if it is that user's. */
  async disconnect(id: string, { userId }: { userId?: string } = {}): Promise<ConnectedApp> {
    const row = await this.#live(userId).where('id', '=', printable(id)).executeTakeFirst()
    if (!row) throw new AccountError('not_found', 'That app is not connected.')
    await this.#store.write(row.user_id, (db) => deleteGrants(db, [row.id]))
    return toApp(row)
  }

  #live(userId: string | undefined) {
    const grants = this.#store.db.selectFrom('wick_oauth_grants').selectAll()
    const live = grants.where('expires_at', '>', Date.now())
    return userId === undefined ? live : live.where('user_id', '=', userId)
  }
}
