import { isDeepStrictEqual } from 'node:util'
import { Identity, type IdentityParts } from './identity.js'
import type { Instance } from './instance.js'
import { isUsable, NotConnectedError, stateOf } from './not-connected.js'
import type { Home } from './route.js'
import { type Holder, holderOf } from './stored.js'

/** Each holds a decrypted token and the patterns that redact it. */
const MAX_PERSONAL = 500

/** The identities that were used lately. Making one again needs no database. */
export class Identities {
  readonly #parts: IdentityParts
  readonly #shared = new Map<string, Identity>()
  /** The least recently used first. */
  readonly #personal = new Map<string, Identity>()

  constructor(parts: IdentityParts) {
    this.#parts = parts
  }

  of(instance: Instance, home: Home, userId: string | undefined): Identity {
    const holder = this.#holderFor(instance, home, userId)
    const kept = home.isPersonal ? this.#personal : this.#shared
    const key = home.isPersonal ? `${instance.id} ${holder}` : instance.id
    let identity = kept.get(key)
    if (
      !identity ||
      identity.holder !== holder ||
      !follows(identity, home) ||
      !identity.isConnected
    ) {
      identity = new Identity(this.#parts, instance, home, holder)
      kept.set(key, identity)
    }
    identity.instance = instance
    if (!home.isPersonal) return identity
    kept.delete(key)
    kept.set(key, identity)
    if (kept.size > MAX_PERSONAL) kept.delete(kept.keys().next().value as string)
    return identity
  }

  /** Forgets those that `isLive` turns down, with what they had decrypted. */
  sweep(isLive: (instance: Instance) => boolean): void {
    for (const kept of [this.#shared, this.#personal]) {
      for (const [key, identity] of kept)
        if (!identity.isConnected || !isLive(identity.instance)) kept.delete(key)
    }
  }

  #holderFor(instance: Instance, home: Home, userId: string | undefined): Holder | undefined {
    if (!home.isPersonal && !home.oauth) return undefined
    const holder = home.isPersonal ? holderOf(userId ?? '') : 'shared'
    const mayHold = home.isPersonal || home.takesAccounts
    const held = mayHold ? this.#parts.store.of(instance.id).get(holder) : undefined
    if (held && isUsable(held, home)) return holder
    // An account that has ended must not turn into the client's own, perhaps wider, access.
    if (!held && home.takesClientCredentials) return 'client'
    const isUnasked = !home.isPersonal && home.oauth === 'discovered'
    if (isUnasked && (!held || stateOf(held, home) === 'moved')) return undefined
    throw new NotConnectedError(instance, home, held, this.#parts.appUrl())
  }
}

/** Settings are read anew after some changes that leave them as they were. */
function follows(identity: Identity, home: Home): boolean {
  if (identity.home === home) return true
  if (!isDeepStrictEqual(identity.home.config, home.config)) return false
  identity.home = home
  return true
}
