import { hash, randomBytes, randomUUID } from 'node:crypto'
import type { AccountStore } from '../account-store.js'
import { deleteGrants } from '../connected-apps.js'
import type { AccountTables, CodeRow, GrantRow, OAuthTokenRow } from '../tables.js'
import { OAuthError } from './errors.js'
import { destinationOf, withPath } from './redirect-uris.js'
import { SCOPE } from './site.js'

const CODE_MS = 5 * 60_000
const ACCESS_MS = 3_600_000
const IDLE_MS = 30 * 86_400_000
const MAX_GRANTS_PER_USER = 100
const MAX_TOKENS_PER_GRANT = 40
/**
 * The first half is the same in all refresh tokens of a grant. So an old one is recognised as
 * reused, however long ago its row was deleted.
 */
const REFRESH_TOKEN = /^wick_ort_([0-9a-f]{32})[0-9a-f]{32}$/

const digest = (secret: string) => hash('sha256', secret)
const randomHex = () => randomBytes(16).toString('hex')
const invalidGrant = (problem: string) =>
  new OAuthError('invalid_grant', `${problem} Ask the user to authorize again.`)

/** The life of a user's consent: its code, its tokens and its end. */
export class Grants {
  readonly #store: AccountStore

  constructor(store: AccountStore) {
    this.#store = store
  }

  async createCode(consent: Omit<CodeRow, 'hash' | 'expires_at' | 'grant_id'>): Promise<string> {
    const { db } = this.#store
    const code = randomBytes(32).toString('base64url')
    await db.deleteFrom('wick_oauth_codes').where('expires_at', '<=', Date.now()).execute()
    const row = { ...consent, hash: digest(code), expires_at: Date.now() + CODE_MS, grant_id: null }
    await db.insertInto('wick_oauth_codes').values(row).execute()
    return code
  }

  async redeem(clientId: string, proof: { code: string; verifier: string; redirectUri?: string }) {
    const find = (db: AccountTables) =>
      db
        .selectFrom('wick_oauth_codes')
        .selectAll()
        .where('hash', '=', digest(proof.code))
        .where('client_id', '=', clientId)
        .where('expires_at', '>', Date.now())
        .executeTakeFirstOrThrow(() => invalidGrant('The code is unknown or expired.'))
    const code = await find(this.#store.db)
    const isVerifier = /^[\w.~-]{43,128}$/.test(proof.verifier)
    if (!isVerifier || hash('sha256', proof.verifier, 'base64url') !== code.challenge) {
      throw invalidGrant('The code_verifier does not match the code_challenge.')
    }
    if (withPath(proof.redirectUri ?? code.redirect_uri) !== withPath(code.redirect_uri)) {
      throw invalidGrant('The redirect_uri differs from the one that got the code.')
    }
    const tokens = await this.#store.write(code.user_id, async (db) => {
      const { grant_id: earlier } = await find(db)
      if (earlier) return deleteGrants(db, [earlier])
      const family = randomHex()
      const now = Date.now()
      const grant: GrantRow = {
        id: randomUUID(),
        user_id: code.user_id,
        client_id: clientId,
        client_name: code.client_name,
        destination: destinationOf(code.redirect_uri).destination,
        family_hash: digest(family),
        created_at: now,
        refreshed_at: now,
        expires_at: now + IDLE_MS,
        limits: code.limits,
      }
      await makeRoom(db, code.user_id)
      await db.insertInto('wick_oauth_grants').values(grant).execute()
      const codes = db.updateTable('wick_oauth_codes').set({ grant_id: grant.id })
      await codes.where('hash', '=', code.hash).execute()
      return issue(db, grant, family)
    })
    // Thrown out here, or the revocation would be rolled back.
    if (!tokens) throw invalidGrant('The code was already used, so its tokens are revoked.')
    return tokens
  }

  /** A replaced token works for `graceMs` more, since a client's windows refresh one after another. */
  async refresh(
    clientId: string,
    token: string,
    { graceMs, onReuse }: { graceMs: number; onReuse(grant: GrantRow): unknown },
  ) {
    const family = REFRESH_TOKEN.exec(token)?.[1] ?? ''
    const find = (db: AccountTables) =>
      liveGrants(db, clientId)
        .where('family_hash', '=', digest(family))
        .executeTakeFirstOrThrow(() => invalidGrant('The token is unknown, expired or revoked.'))
    const found = await find(this.#store.db)
    const tokens = await this.#store.write(found.user_id, async (db) => {
      const grant = await find(db)
      const now = Date.now()
      const row = await db
        .selectFrom('wick_oauth_tokens')
        .select('kind')
        .where('hash', '=', digest(token))
        .where('expires_at', '>', now)
        .executeTakeFirst()
      if (!row) return deleteGrants(db, [grant.id])
      // A race leaves several current tokens. Whichever the client kept replaces them all.
      if (row.kind === 'refresh') {
        await db
          .updateTable('wick_oauth_tokens')
          .set({ kind: 'replaced', expires_at: now + graceMs })
          .where('grant_id', '=', grant.id)
          .where('kind', '=', 'refresh')
          .execute()
      }
      const renewal = { refreshed_at: now, expires_at: now + IDLE_MS }
      await db.updateTable('wick_oauth_grants').set(renewal).where('id', '=', grant.id).execute()
      return issue(db, grant, family)
    })
    if (tokens) return tokens
    await onReuse(found)
    throw invalidGrant('The refresh token was already used, so the grant is revoked.')
  }

  /** Either kind of token ends the whole grant. An unknown one is no error (RFC 7009). */
  async revoke(clientId: string, token: string): Promise<GrantRow | undefined> {
    const { db } = this.#store
    const family = REFRESH_TOKEN.exec(token)?.[1]
    const holder = db
      .selectFrom('wick_oauth_tokens')
      .select('grant_id')
      .where('hash', '=', digest(token))
    const grants = liveGrants(db, clientId)
    const grant = await (family
      ? grants.where('family_hash', '=', digest(family))
      : grants.where('id', 'in', holder)
    ).executeTakeFirst()
    if (grant) await this.#store.write(grant.user_id, (write) => deleteGrants(write, [grant.id]))
    return grant
  }
}

const liveGrants = (db: AccountTables, clientId: string) =>
  db
    .selectFrom('wick_oauth_grants')
    .selectAll()
    .where('client_id', '=', clientId)
    .where('expires_at', '>', Date.now())

async function makeRoom(db: AccountTables, userId: string): Promise<void> {
  const owned = db.selectFrom('wick_oauth_grants').selectAll().where('user_id', '=', userId)
  const grants = await owned.orderBy('refreshed_at', 'desc').execute()
  const stale = grants.filter(
    (grant, index) => index >= MAX_GRANTS_PER_USER - 1 || grant.expires_at <= Date.now(),
  )
  await deleteGrants(
    db,
    stale.map(({ id }) => id),
  )
}

async function issue(db: AccountTables, grant: GrantRow, family: string) {
  await db
    .selectFrom('wick_users')
    .select('id')
    .where('id', '=', grant.user_id)
    .where('status', '=', 'active')
    .executeTakeFirstOrThrow(() => new OAuthError('invalid_grant', 'The user is not active.'))
  const now = Date.now()
  const held = db.selectFrom('wick_oauth_tokens').selectAll().where('grant_id', '=', grant.id)
  const spent = (await held.orderBy('expires_at', 'desc').execute())
    .filter((row, index) => index >= MAX_TOKENS_PER_GRANT - 2 || row.expires_at <= now)
    .map((row) => row.hash)
  if (spent.length > 0)
    await db.deleteFrom('wick_oauth_tokens').where('hash', 'in', spent).execute()

  const access = `wick_oat_${randomHex()}`
  const refresh = `wick_ort_${family}${randomHex()}`
  const owner = { grant_id: grant.id, user_id: grant.user_id }
  const rows: OAuthTokenRow[] = [
    { ...owner, hash: digest(access), kind: 'access', expires_at: now + ACCESS_MS },
    { ...owner, hash: digest(refresh), kind: 'refresh', expires_at: now + IDLE_MS },
  ]
  await db.insertInto('wick_oauth_tokens').values(rows).execute()
  return {
    access_token: access,
    token_type: 'Bearer',
    expires_in: ACCESS_MS / 1000,
    refresh_token: refresh,
    scope: SCOPE,
  }
}
