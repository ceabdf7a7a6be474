import { randomUUID } from 'node:crypto'
import type { ConfigService } from '@keywick/configs'
import type { Upstream } from '@keywick/upstream'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables } from '../tables.js'
import type { CredentialStore } from './credential-store.js'
import type { Instance } from './instance.js'
import type { Authorization } from './oauth/authorization.js'
import type { Home } from './route.js'
import type { Holder, Registration } from './stored.js'

const TIME_LIMIT_MS = 15 * 60_000

interface Waiting extends Authorization {
  holder: Holder
  place: string
  endsAt: number
}

/** Who signs in, and for which of an instance's credentials. */
export interface SignIn {
  instance: Instance
  home: Home
  holder: Holder
  userId: string
}

export interface SignInParts {
  db: ConnectorTables
  configs: ConfigService
  store: CredentialStore
  upstream: Upstream
  appUrl(): string
}

/** A user has one sign-in waiting for each instance, and no one else can finish it. */
const shelfOf = (userId: string) => `sign-ins:${userId}`

/** Connects accounts by the authorization code flow. Any process can finish what another began. */
export class SignIns {
  readonly #parts: SignInParts

  constructor(parts: SignInParts) {
    this.#parts = parts
  }

  /** One for each instance, so that a provider cannot get hold of a code that another issued. */
  redirectUri({ path }: Instance): string {
    return `${this.#parts.appUrl()}${path}/callback`
  }

  async begin(signIn: SignIn, again?: Waiting): Promise<string> {
    const { db, configs, store, upstream } = this.#parts
    const { instance, home, holder, userId } = signIn
    const { authorize } = await import('./oauth/authorization.js')
    const kept = store.of(instance.id).get('registration')
    const { url, authorization } = await authorize(
      { home, upstream },
      {
        app: { name: configs.app.appName, redirectUri: this.redirectUri(instance) },
        registered: again?.registration ?? (kept && store.open<Registration>(kept)),
        withResource: !again,
      },
    )
    const endsAt = Date.now() + TIME_LIMIT_MS
    const waiting: Waiting = { ...authorization, holder, place: home.places.account, endsAt }
    const text = JSON.stringify(waiting)
    await db
      .transaction()
      .execute((each) => configs.vault.put(each, shelfOf(userId), instance.id, text))
    return url
  }

  /** Gives an address if the browser must go to the provider once more. */
  async finish(signIn: SignIn, answer: URLSearchParams): Promise<string | undefined> {
    const { store, upstream } = this.#parts
    const { instance, home, holder } = signIn
    const waiting = await this.#take(signIn, answer.get('state'))
    const { exchange } = await import('./oauth/authorization.js')
    const tokens = await exchange({ home, upstream }, waiting, answer)
    if (!tokens) return this.begin(signIn, waiting)
    const { account = null, ...secret } = tokens
    await store.write(instance.id, holder, () => ({
      connection: randomUUID(),
      kind: 'account',
      place: waiting.place,
      account,
      problem: null,
      created_at: Date.now(),
      secret,
    }))
    // Only now, because providers forget a registration that no one has used.
    const { registration } = secret
    if (registration)
      await store.write(instance.id, 'registration', () => ({
        kind: 'registration',
        secret: registration,
      }))
    return undefined
  }

  async forget(userId: string): Promise<void> {
    const { db, configs } = this.#parts
    await db.transaction().execute((each) => configs.vault.delete(each, shelfOf(userId)))
  }

  /** Once only: a provider that sees a code twice revokes what it gave for it. */
  async #take({ instance, home, holder, userId }: SignIn, state: string | null): Promise<Waiting> {
    const { db, configs } = this.#parts
    const { vault } = configs
    const sealed = (await vault.read(shelfOf(userId), [instance.id])).get(instance.id)
    const waiting: Waiting | undefined = sealed && JSON.parse(vault.open(sealed))
    const isTaken =
      waiting?.state === state &&
      (await db.transaction().execute((each) => vault.delete(each, shelfOf(userId), instance.id)))
    if (!waiting || !isTaken || waiting.endsAt < Date.now()) {
      const message =
        'This sign-in was not started by you, or is too old. Nothing was connected; start again.'
      throw new ConnectorError('forbidden', message)
    }
    if (waiting.place === home.places.account && waiting.holder === holder) return waiting
    const message = `The settings of "${instance.label}" changed meanwhile. Nothing was connected; start again.`
    throw new ConnectorError('forbidden', message)
  }
}
