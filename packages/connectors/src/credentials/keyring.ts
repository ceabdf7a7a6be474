import type { ConfigService } from '@keywick/configs'
import type { Upstream } from '@keywick/upstream'
import type { ConnectorTables } from '../tables.js'
import { CredentialStore } from './credential-store.js'
import { type CredentialFailure, Health } from './health.js'
import { Identities } from './identities.js'
import type { Identity } from './identity.js'
import type { Instance } from './instance.js'
import { isUsable } from './not-connected.js'
import { RenewalLock } from './renewal-lock.js'
import { Renewals } from './renewals.js'
import { currentRoute, type Home, type Route } from './route.js'
import { SignIns } from './sign-ins.js'
import { type Holder, type Secret, userIdOf } from './stored.js'

export interface KeyringParts {
  configs: ConfigService
  upstream: Upstream
  appUrl(): string
  onFailure(failure: CredentialFailure): void
}

/** The parts that keep, renew and attach credentials, wired together. */
export class Keyring {
  readonly store: CredentialStore
  readonly health: Health
  readonly identities: Identities
  readonly signIns: SignIns
  readonly #parts: KeyringParts
  readonly #renewals: Renewals
  readonly #revocations = new Set<Promise<void>>()
  #stopListening: (() => void) | undefined

  constructor(db: ConnectorTables, parts: KeyringParts) {
    const { configs, upstream, appUrl, onFailure } = parts
    const store = new CredentialStore(db, configs.vault)
    const renewals = new Renewals(store, new RenewalLock(db), upstream)
    this.#parts = parts
    this.#renewals = renewals
    this.store = store
    this.health = new Health(store, onFailure)
    this.identities = new Identities({ store, renewals, health: this.health, upstream, appUrl })
    this.signIns = new SignIns({ db, configs, store, upstream, appUrl })
  }

  async start(): Promise<void> {
    await this.store.start()
    // Until that is done, what is in memory opens with the key that was retired.
    this.#stopListening = this.#parts.configs.key.onChange(() => {
      this.store.load(undefined, undefined, true).catch(() => {})
    })
  }

  async close(): Promise<void> {
    this.#stopListening?.()
    await this.#renewals.close()
    await Promise.all([this.health.settled(), ...this.#revocations])
    await this.store.close()
  }

  routeOf(instance: Instance): Route | undefined {
    return currentRoute(instance, this.#parts.configs)
  }

  homeOf(instance: Instance): Home | undefined {
    return this.routeOf(instance)?.home
  }

  /** Who a user is at an instance's upstream. Throws if an account must be connected first. */
  identityOf(
    instance: Instance,
    { home }: Route,
    userId: string | undefined,
  ): Identity | undefined {
    return home && this.identities.of(instance, home, userId)
  }

  /** The id of a user whose own credential an instance can send, if there is one. */
  anyUserOf(instance: Instance): string | undefined {
    const home = this.homeOf(instance)
    if (!home?.isPersonal) return undefined
    for (const held of this.store.of(instance.id).values())
      if (userIdOf(held.holder) && isUsable(held, home)) return userIdOf(held.holder)
    return undefined
  }

  async disconnect(instance: Instance, holder: Holder): Promise<boolean> {
    const { id } = instance
    await this.store.load(id, holder)
    const held = this.store.of(id).get(holder)
    if (!held) return false
    await this.store.delete(id, holder)
    const left = [...this.store.of(id).values()]
    const isNeeded = left.some(({ kind }) => kind === 'account')
    if (!isNeeded && this.store.of(id).has('registration'))
      await this.store.delete(id, 'registration')
    const home = this.homeOf(instance)
    if (home && held.kind === 'account' && isUsable(held, home)) {
      // The credential is gone here whatever the provider says, so nobody waits for it.
      const revocation = import('./oauth/grants.js')
        .then(({ revoke }) =>
          revoke({ home, upstream: this.#parts.upstream }, this.store.open(held) as Secret),
        )
        .catch(() => {})
        .finally(() => this.#revocations.delete(revocation))
      this.#revocations.add(revocation)
    }
    return true
  }
}
