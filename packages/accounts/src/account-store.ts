import { type Database, migrate, type Topic, watchTopic } from '@keywick/db'
import { AccountError } from './errors.js'
import { type AccountTables, migrations, type OAuthTokenRow, type TokenRow } from './tables.js'
import { toUser, type User, withToken } from './user.js'

/** A token in memory, with its user as they are when they come with it. */
type Held<Row> = Row & { caller: User }

/** Users and their tokens, in memory. A write names the user that it is about. */
export class AccountStore {
  readonly db: AccountTables
  readonly usersById = new Map<string, User>()
  readonly usersByEmail = new Map<string, User>()
  readonly tokensByHash = new Map<string, Held<TokenRow>>()
  readonly oauthTokensByHash = new Map<string, Held<OAuthTokenRow>>()
  readonly deletedEmails = new Map<string, string>()
  readonly #hashesByUser = new Map<string, string[]>()
  #topic: Topic | undefined
  #loading: Promise<unknown> = Promise.resolve()

  constructor(db: Database) {
    this.db = db
  }

  async start(): Promise<void> {
    await migrate(this.db, migrations)
    this.#topic = await watchTopic(this.db, 'accounts', (userId) => this.load(userId))
  }

  async close(): Promise<void> {
    await this.#topic?.close()
  }

  write<Result>(userId: string, work: (db: AccountTables) => Promise<Result>): Promise<Result> {
    if (!this.#topic)
      throw new AccountError('not_started', 'Call start() on the AccountService first.')
    return this.#topic.write(work, userId)
  }

  activeUser(id: string): User | undefined {
    const user = this.usersById.get(id)
    return user?.status === 'active' ? user : undefined
  }

  /** One load at a time, so that an older reading never replaces a newer one. */
  load(userId: string | undefined): Promise<void> {
    const turn = this.#loading.then(() => this.#load(userId))
    this.#loading = turn.catch(() => {})
    return turn
  }

  async #load(userId: string | undefined): Promise<void> {
    let userQuery = this.db.selectFrom('wick_users').selectAll()
    let tokenQuery = this.db.selectFrom('wick_tokens').selectAll()
    let oauthQuery = this.db
      .selectFrom('wick_oauth_tokens as token')
      .innerJoin('wick_oauth_grants as app', 'app.id', 'token.grant_id')
      .selectAll('token')
      .select(['app.client_name', 'app.limits'])
      .where('kind', '=', 'access')
      .where('token.expires_at', '>', Date.now())
    let deletedQuery = this.db.selectFrom('wick_deleted_users').selectAll()
    if (userId) {
      oauthQuery = oauthQuery.where('token.user_id', '=', userId)
      deletedQuery = deletedQuery.where('id', '=', userId)
      userQuery = userQuery.where('id', '=', userId)
      tokenQuery = tokenQuery.where('user_id', '=', userId)
    }
    const users = await userQuery.execute()
    const tokens = await tokenQuery.execute()
    const oauthTokens = await oauthQuery.execute()
    const deleted = userId && users.length > 0 ? [] : await deletedQuery.execute()
    for (const { id, email } of deleted) this.deletedEmails.set(id, email)
    for (const id of userId ? [userId] : this.usersById.keys()) this.#forget(id)
    for (const user of users.map(toUser)) {
      this.usersById.set(user.id, user)
      this.usersByEmail.set(user.email, user)
      this.#hashesByUser.set(user.id, [])
    }
    for (const row of tokens) this.#remember(this.tokensByHash, row, row.id, row.name || row.hint)
    for (const row of oauthTokens)
      this.#remember(this.oauthTokensByHash, row, row.grant_id, row.client_name)
  }

  #remember<Row extends TokenRow | OAuthTokenRow>(
    byHash: Map<string, Held<Row>>,
    row: NoInfer<Row> & { limits: string | null },
    id: string,
    name: string,
  ): void {
    const user = this.usersById.get(row.user_id)
    if (!user) return
    this.#hashesByUser.get(user.id)?.push(row.hash)
    byHash.set(row.hash, { ...row, caller: withToken(user, id, name, row.limits) })
  }

  #forget(userId: string): void {
    for (const hash of this.#hashesByUser.get(userId) ?? []) {
      this.tokensByHash.delete(hash)
      this.oauthTokensByHash.delete(hash)
    }
    this.#hashesByUser.delete(userId)
    this.usersByEmail.delete(this.usersById.get(userId)?.email ?? '')
    this.usersById.delete(userId)
  }
}
