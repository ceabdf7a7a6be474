import { randomUUID } from 'node:crypto'
import type { ConfigService } from '@keywick/configs'
import type { Actor } from '@keywick/tags'
import { ConnectorError } from '../errors.js'
import type { Held } from './credential-store.js'
import type { Instance } from './instance.js'
import type { Keyring } from './keyring.js'
import { HEADER_VALUE } from './lines.js'
import { type ConnectionState, stateOf } from './not-connected.js'
import type { Home } from './route.js'
import type { SignIn } from './sign-ins.js'
import { type Holder, holderOf, type Secret, userIdOf } from './stored.js'

const MAX_KEY_LENGTH = 16 * 1024

/** An account or a key that someone has connected. It holds no secret. */
export interface Connection {
  readonly connectorId: string
  /** Absent for the account that all users share. */
  readonly userId: string | undefined
  readonly kind: 'key' | 'account'
  /** What the provider calls the account, if it said. */
  readonly account: string | undefined
  /** `refused`: the upstream answers 401. `ended`: the grant has. `moved`: the instance points elsewhere. */
  readonly state: ConnectionState
  readonly problem: string | undefined
  readonly connectedAt: Date
}

/** How people can connect to an instance. */
export interface ConnectOffer {
  readonly isPersonal: boolean
  /** They can sign in at a provider. */
  readonly signIn: boolean
  /** The setting that says what a pasted key looks like. Without one, it is a bearer token. */
  readonly keySetting: string | undefined
  /** Where the credential is sent. */
  readonly address: string
}

/** The accounts and keys that people connect. Nothing here gives one back. */
export class Credentials {
  readonly #keyring: Keyring
  readonly #configs: ConfigService
  readonly #get: (id: string) => Instance

  /** @internal */
  constructor(keyring: Keyring, configs: ConfigService, get: (id: string) => Instance) {
    this.#keyring = keyring
    this.#configs = configs
    this.#get = get
  }

  /** Nothing for an instance that has no account to connect. */
  offer(id: string): ConnectOffer | undefined {
    const home = this.#keyring.homeOf(this.#get(id))
    if (!home || !(home.isPersonal || home.takesAccounts)) return undefined
    const { isPersonal, takesAccounts: signIn, keySetting, url } = home
    return { isPersonal, signIn, keySetting, address: url.origin + url.pathname.replace(/\/$/, '') }
  }

  /** The address to register with an instance's provider. */
  redirectUri(id: string): string {
    return this.#keyring.signIns.redirectUri(this.#get(id))
  }

  /** Why an instance's own credential has stopped working, if it has. */
  problem(id: string): string | undefined {
    return this.#keyring.health.problemOf(this.#get(id).id)
  }

  /** Everyone who has connected to an instance. */
  list(id: string): Connection[] {
    this.#checkUnlocked()
    const instance = this.#get(id)
    const home = this.#keyring.homeOf(instance)
    return [...this.#keyring.store.of(instance.id).values()]
      .filter(({ kind }) => kind === 'key' || kind === 'account')
      .map((held) => toConnection(held, home))
  }

  /** One user's connection, or without `userId` the shared account. */
  find(id: string, userId?: string): Connection | undefined {
    const instance = this.#get(id)
    const held = this.#keyring.store.of(instance.id).get(holderFor(userId))
    return held && toConnection(held, this.#keyring.homeOf(instance))
  }

  /** Stores a user's own key for an instance whose identity is personal. */
  async setKey(id: string, userId: string, key: string): Promise<void> {
    const instance = this.#get(id)
    const home = this.#homeOf(instance)
    if (!home.isPersonal) {
      const message = `"${instance.label}" has one credential for all. Set identity=personal first.`
      throw new ConnectorError('invalid_state', message)
    }
    const token = key.trim()
    if (token === '' || token.length > MAX_KEY_LENGTH || !HEADER_VALUE.test(token)) {
      const message = `A key is one line of 1 to ${MAX_KEY_LENGTH} plain characters. Nothing was saved.`
      throw new ConnectorError('invalid_input', message)
    }
    if (home.keySetting) this.#configs.check(instance.owner, { [home.keySetting]: token })
    await this.#keyring.store.write(instance.id, holderOf(userId), () => ({
      connection: randomUUID(),
      kind: 'key',
      place: home.places.key,
      account: null,
      problem: null,
      created_at: Date.now(),
      secret: { token } satisfies Secret,
    }))
  }

  /** Starts a sign-in at the provider, and gives the address for the user's browser. */
  async begin(id: string, user: Actor): Promise<string> {
    return this.#keyring.signIns.begin(this.#signIn(id, user))
  }

  /**
   * Ends the sign-in that this same user began, given the query that the browser came back with.
   * With `retryAt`, nothing is connected yet, and the browser must go there.
   */
  async finish(id: string, user: Actor, query: URLSearchParams): Promise<{ retryAt?: string }> {
    const signIn = this.#signIn(id, user)
    const retryAt = await this.#keyring.signIns.finish(signIn, query)
    if (retryAt) return { retryAt }
    this.#keyring.health.worked(signIn.instance.id)
    await this.#keyring.health.settled()
    return {}
  }

  /** Deletes a user's credential, or without `userId` the shared account. Says if there was one. */
  disconnect(id: string, userId?: string): Promise<boolean> {
    return this.#keyring.disconnect(this.#get(id), holderFor(userId))
  }

  /** Deletes all of a user's credentials, and gives their number. */
  async forgetUser(userId: string): Promise<number> {
    await this.#keyring.signIns.forget(userId)
    return this.#keyring.store.delete(undefined, holderOf(userId))
  }

  #checkUnlocked(): void {
    const { lockedReason } = this.#configs
    if (lockedReason) throw new ConnectorError('locked', lockedReason)
  }

  #homeOf(instance: Instance): Home {
    this.#checkUnlocked()
    const home = this.#keyring.homeOf(instance)
    if (home) return home
    const message = `"${instance.label}" has no address that a credential could be sent to.`
    throw new ConnectorError('needs_setup', message)
  }

  #signIn(id: string, user: Actor): SignIn {
    const instance = this.#get(id)
    const home = this.#homeOf(instance)
    if (!home.takesAccounts) {
      const message = `"${instance.label}" has no provider to sign in at. An admin can set oauth_issuer and oauth_client_id.`
      throw new ConnectorError('needs_setup', message)
    }
    if (!home.isPersonal && user.role !== 'admin')
      throw new ConnectorError('forbidden', 'Only an admin can connect the account that all share.')
    return {
      instance,
      home,
      userId: user.id,
      holder: holderFor(home.isPersonal ? user.id : undefined),
    }
  }
}

const holderFor = (userId: string | undefined): Holder =>
  userId === undefined ? 'shared' : holderOf(userId)

function toConnection(held: Held, home: Home | undefined): Connection {
  return {
    connectorId: held.connector_id,
    userId: userIdOf(held.holder),
    kind: held.kind === 'key' ? 'key' : 'account',
    account: held.account ?? undefined,
    state: stateOf(held, home),
    problem: held.problem ?? undefined,
    connectedAt: new Date(held.created_at),
  }
}
