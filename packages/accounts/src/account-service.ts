import { hash } from 'node:crypto'
import type { Database, Migrations } from '@keywick/db'
import { AccountStore } from './account-store.js'
import { ConnectedApps } from './connected-apps.js'
import { Identities } from './identities.js'
import { OAuthServer, type OAuthServerOptions } from './oauth/server.js'
import { PendingSignIns } from './pending-sign-ins.js'
import { Sessions } from './sessions.js'
import { migrations } from './tables.js'
import { Throttle } from './throttle.js'
import { Tokens } from './tokens.js'
import type { User } from './user.js'
import { Users } from './users.js'

/** Users and the ways they prove who they are. Changes reach other processes within a second. */
export class AccountService {
  /** For migrating several packages in one transaction; `start` also runs them. */
  static readonly migrations: Migrations = migrations
  readonly users: Users
  readonly tokens: Tokens
  readonly sessions: Sessions
  readonly identities: Identities
  readonly pendingSignIns: PendingSignIns
  readonly connectedApps: ConnectedApps
  readonly throttle: Throttle
  readonly #store: AccountStore

  constructor(
    db: Database,
    options: {
      /** Sessions are keyed with it, so changing it signs everybody out. */
      sessionSecret?: () => string
      /** Removes what other packages keep for a user. `users.delete` waits for it. */
      onUserDeleted?: (userId: string) => Promise<unknown>
    } = {},
  ) {
    this.#store = new AccountStore(db)
    this.throttle = new Throttle(db)
    this.identities = new Identities(db)
    this.pendingSignIns = new PendingSignIns(db)
    this.connectedApps = new ConnectedApps(this.#store)
    this.users = new Users(this.#store, options.onUserDeleted)
    this.tokens = new Tokens(this.#store, this.users)
    this.sessions = new Sessions(this.#store, options.sessionSecret ?? (() => ''))
  }

  /** Migrates and loads. */
  start(): Promise<void> {
    return this.#store.start()
  }

  /** Stops following other processes' changes. */
  close(): Promise<void> {
    return this.#store.close()
  }

  /** The active user behind a bearer token of any kind, with its name and limits. From memory. */
  authenticate(bearer: string): User | undefined {
    if (!bearer.startsWith('wick_oat_')) return this.tokens.authenticate(bearer)
    const row = this.#store.oauthTokensByHash.get(hash('sha256', bearer))
    return row?.caller.status === 'active' && row.expires_at > Date.now() ? row.caller : undefined
  }

  /**
   * For a token that `authenticate` refused: asks the database, because another process may have
   * issued it a moment ago. If so, `authenticate` knows it from then on.
   */
  async lookUp(bearer: string): Promise<User | undefined> {
    const kind = /^wick_(pat|oat)_[0-9a-f]{32}$/.exec(bearer)?.[1]
    if (!kind) return undefined
    const digest = hash('sha256', bearer)
    const { db, tokensByHash, oauthTokensByHash } = this.#store
    if (!tokensByHash.has(digest) && !oauthTokensByHash.has(digest)) {
      const row = await db
        .selectFrom(kind === 'pat' ? 'wick_tokens' : 'wick_oauth_tokens')
        .select(['user_id', 'expires_at'])
        .where('hash', '=', digest)
        .executeTakeFirst()
      if (row && (row.expires_at ?? Number.POSITIVE_INFINITY) > Date.now())
        await this.#store.load(row.user_id)
    }
    return this.authenticate(bearer)
  }

  /** Whether a user still has the token or connected app with this id. */
  async hasToken(userId: string, id: string): Promise<boolean> {
    const held = [...(await this.tokens.list(userId)), ...(await this.connectedApps.list(userId))]
    return held.some((each) => each.id === id)
  }

  /** Revokes all of a user's tokens and connected apps. Returns how many there were. */
  revokeTokens(user: string): Promise<number> {
    const { id } = this.users.get(user)
    return this.#store.write(id, async (db) => {
      const remove = async (table: 'wick_tokens' | `wick_oauth_${'codes' | 'tokens' | 'grants'}`) =>
        Number(
          (await db.deleteFrom(table).where('user_id', '=', id).executeTakeFirstOrThrow())
            .numDeletedRows,
        )
      await remove('wick_oauth_codes')
      await remove('wick_oauth_tokens')
      return (await remove('wick_oauth_grants')) + (await remove('wick_tokens'))
    })
  }

  /** The OAuth server that issues `wick_oat_` tokens to these users. */
  createOAuthServer(options: OAuthServerOptions): OAuthServer {
    return new OAuthServer(this.#store, this.throttle, options)
  }
}
