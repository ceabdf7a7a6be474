import { hash } from 'node:crypto'
import type { Upstream } from '@keywick/upstream'
import { ConnectorError } from '../errors.js'
import type { Change, CredentialStore } from './credential-store.js'
import type { RenewalLock } from './renewal-lock.js'
import type { Home } from './route.js'
import type { Holder, Secret } from './stored.js'

/** Which credential to renew, and the token that is no longer good enough. */
export interface Renewal {
  id: string
  home: Home
  holder: Holder
  stale: string | undefined
}

const termsByHome = new WeakMap<Home, string>()

/** A token from client credentials holds only for the settings that it was asked with. */
export function termsOf(home: Home): string {
  let terms = termsByHome.get(home)
  if (terms) return terms
  const asked = Object.entries(home.settings).filter(([name]) => name.startsWith('oauth'))
  terms = hash('sha256', JSON.stringify([home.places.account, asked]), 'base64url')
  termsByHome.set(home, terms)
  return terms
}

/** Gets new tokens, one renewal at a time across all processes, and stores them before any use. */
export class Renewals {
  readonly #store: CredentialStore
  readonly #lock: RenewalLock
  readonly #upstream: Upstream
  readonly #running = new Map<string, Promise<void>>()
  /** Tokens that the database did not take. Asking again would spend a refresh token twice. */
  readonly #unsaved = new Map<string, { stamp: string | undefined; change: Change }>()
  readonly #closing = new AbortController()

  constructor(store: CredentialStore, lock: RenewalLock, upstream: Upstream) {
    this.#store = store
    this.#lock = lock
    this.#upstream = upstream
  }

  /** Afterwards the store has a newer token, or knows that the grant has ended. */
  renew(renewal: Renewal): Promise<void> {
    const key = `${renewal.id} ${renewal.holder}`
    let running = this.#running.get(key)
    if (running) return running
    running = this.#renewLocked(key, renewal).finally(() => this.#running.delete(key))
    this.#running.set(key, running)
    return running
  }

  /** Waits for providers' answers, because a rotated refresh token that is not stored is lost. */
  async close(): Promise<void> {
    this.#closing.abort()
    await Promise.allSettled(this.#running.values())
    await this.#lock.close()
  }

  async #renewLocked(key: string, renewal: Renewal): Promise<void> {
    try {
      this.#closing.signal.throwIfAborted()
      await this.#lock.take(key, this.#closing.signal)
      try {
        await this.#renew(key, renewal)
      } finally {
        if (!this.#unsaved.has(key)) await this.#lock.release(key).catch(() => {})
      }
    } catch (cause) {
      if (cause instanceof ConnectorError) throw cause
      const message = 'The credential cannot be renewed: the database failed. Try again later.'
      throw new ConnectorError('upstream_failed', message, { cause })
    }
  }

  async #renew(key: string, { id, home, holder, stale }: Renewal): Promise<void> {
    await this.#store.load(id, holder)
    const held = this.#store.of(id).get(holder)
    const secret = held && this.#store.open<Secret>(held)
    const isClient = holder === 'client'
    const belongs = isClient ? secret?.terms === termsOf(home) : held?.place === home.places.account
    const isFresh = secret && secret.token !== stale && (secret.expiresAt ?? Infinity) > Date.now()
    const kept = this.#unsaved.get(key)
    this.#unsaved.delete(key)
    if (isClient ? belongs && isFresh : !belongs || !secret || isFresh) return

    const change =
      kept && kept.stamp === held?.stamp
        ? kept.change
        : await this.#ask(id, home, isClient ? undefined : secret)
    this.#unsaved.set(key, { stamp: held?.stamp, change })
    // Whoever has disconnected or connected again meanwhile keeps it that way.
    await this.#store.write(id, holder, (row) =>
      isClient || row?.connection === held?.connection ? change : undefined,
    )
    this.#unsaved.delete(key)
  }

  async #ask(id: string, home: Home, secret: Secret | undefined): Promise<Change> {
    const { clientCredentials, refresh, hasEnded } = await import('./oauth/grants.js')
    const way = { home, upstream: this.#upstream }
    if (!secret) {
      return { kind: 'client', secret: { ...(await clientCredentials(way)), terms: termsOf(home) } }
    }
    if (!secret.refreshToken) {
      return { secret: null, problem: 'The token has ended, and came with no refresh token.' }
    }
    try {
      return { secret: await refresh(way, secret, secret.refreshToken) }
    } catch (error) {
      if (!hasEnded(error, secret)) throw error
      // A provider that has forgotten the grant may have forgotten this app too.
      if (secret.registration) await this.#store.delete(id, 'registration')
      return { secret: null, problem: error.message }
    }
  }
}
