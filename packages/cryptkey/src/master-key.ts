import { expand } from './envelope.js'
import { CryptkeyError, invalidArgument } from './errors.js'
import type { Profile } from './profile.js'

const MAX_USE_BYTES = 1000

/** A stray carriage return from a script would otherwise give another key without a word. */
export function checkUse(use: string): void {
  if (Buffer.byteLength(use) <= MAX_USE_BYTES && !/\p{Cc}/u.test(use)) return
  throw invalidArgument(
    `The use must be at most ${MAX_USE_BYTES} bytes, with no control characters.`,
  )
}

export const deriveOutput = (master: Uint8Array, outputSalt: string, use: string) =>
  expand(master, outputSalt, `cryptkey:${use}`)

/** An unlocked profile. Call `wipe` when done. Logging it shows no secret. */
export class MasterKey {
  readonly profile: Profile
  #bytes: Uint8Array | undefined
  readonly #secrets: Map<string, Uint8Array>

  constructor(profile: Profile, bytes: Uint8Array, secrets: Map<string, Uint8Array>) {
    this.profile = profile
    this.#bytes = bytes
    this.#secrets = secrets
  }

  /** The master key itself, not a copy. Encrypt with `derive`, never with this. */
  get bytes(): Uint8Array {
    if (!this.#bytes) throw new CryptkeyError('wiped', 'This key has been wiped. Unlock again.')
    return this.#bytes
  }

  /** The secrets of the providers that took part, by id. */
  get secrets(): ReadonlyMap<string, Uint8Array> {
    return this.#secrets
  }

  /** The 32-byte key for a purpose. It stays the same across a rekey. The caller wipes it. */
  derive(use = 'default'): Uint8Array {
    checkUse(use)
    return deriveOutput(this.bytes, this.profile.outputSalt, use)
  }

  /** Zeroes the master key and the providers' secrets. Safe to repeat. */
  wipe(): void {
    for (const bytes of [this.#bytes, ...this.#secrets.values()]) bytes?.fill(0)
    this.#bytes = undefined
    this.#secrets.clear()
  }
}
