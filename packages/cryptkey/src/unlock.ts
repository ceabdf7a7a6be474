import {
  deriveSecret,
  type GivenValues,
  ProviderError,
  type ProviderRegistry,
} from '@keywick/provider'
import { errorMessage } from '@keywick/support'
import { decryptShare, recoverMaster } from './envelope.js'
import { CryptkeyError, invalidArgument } from './errors.js'
import { type Attempt, type Frontend, failedAttempt } from './frontend.js'
import { MasterKey } from './master-key.js'
import { labelOf, matches, type Profile, type ProfileEntry } from './profile.js'
import { defaultProviders } from './providers.js'
import { UnlockError } from './unlock-error.js'

/** Types whose stored costs are checked before anyone is asked anything. */
const COSTLY_TYPES = ['passphrase', 'recovery']

/** What every run of providers takes. */
export interface FlowOptions {
  /** Defaults to `defaultProviders()`. */
  providers?: ProviderRegistry
  frontend?: Frontend
  /** Replaces the time limit of each provider that has one. */
  timeoutMs?: number
  signal?: AbortSignal
}

/** Which providers to try, and with what. */
export interface CollectOptions {
  /** Only these, each as `type` or `type:id`. At least one must be in the profile. */
  only?: readonly string[]
  /** Not these. */
  skip?: readonly string[]
  /** Only those that need no person. Nothing is asked. */
  unattended?: boolean
  /** Values known in advance, by id. */
  given?: Readonly<Record<string, GivenValues>>
  /** Go on after the profile has opened, to learn which providers still work. */
  exhaustive?: boolean
}

function checkSelection({ providers }: Profile, only: readonly string[]): void {
  const names = (filter: string) => providers.some((entry) => matches(entry, filter))
  if (only.length === 0 || only.some(names)) return
  throw invalidArgument(
    `No provider of this profile is named by "${only.join('", "')}". It has: ${providers.map(labelOf).join(', ')}.`,
  )
}

/** Collects the shares of one profile, all in one go or one at a time, in any order. */
export class Unlocker {
  readonly profile: Profile
  readonly #flow: FlowOptions
  readonly #providers: ProviderRegistry
  readonly #attempts = new Map<string, Attempt>()
  #held = new Map<string, { secret: Uint8Array; share: Uint8Array }>()

  constructor(profile: Profile, flow: FlowOptions = {}) {
    this.profile = profile
    this.#flow = flow
    this.#providers = flow.providers ?? defaultProviders()
  }

  /** The number of shares in hand. */
  get found(): number {
    return this.#held.size
  }

  get needed(): number {
    return this.profile.threshold
  }

  /** Whether `finish` will succeed. */
  get ready(): boolean {
    return this.#verifies(this.profile)
  }

  /** Where each provider stands, in the profile's order. */
  get attempts(): Attempt[] {
    return this.profile.providers.map(
      ({ type, id }) =>
        this.#attempts.get(id) ?? {
          type,
          id,
          status: 'skipped',
          code: 'skipped',
          message: 'Not tried.',
        },
    )
  }

  /** Whether this provider's share is in hand. */
  has(id: string): boolean {
    return this.#held.has(id)
  }

  /** Tries one provider. A failure is the result, not a rejection, and costs no share in hand. */
  attempt(id: string, given?: GivenValues): Promise<Attempt> {
    const entry = this.profile.providers.find((candidate) => candidate.id === id)
    if (!entry) return Promise.reject(invalidArgument('The profile has no provider with this id.'))
    return this.#attempt(entry, given, false)
  }

  /** Tries the providers not yet in hand, in order, until the profile opens. Returns `ready`. */
  async collect(options: CollectOptions = {}): Promise<boolean> {
    const { only = [], skip = [], unattended = false, given, exhaustive } = options
    checkSelection(this.profile, only)
    for (const entry of this.profile.providers) await this.#checkCosts(entry)
    for (const entry of this.profile.providers) {
      if (!exhaustive && this.ready) break
      const named = (filter: string) => matches(entry, filter)
      if (this.has(entry.id) || skip.some(named) || (only.length > 0 && !only.some(named))) continue
      await this.#attempt(entry, given?.[entry.id], unattended)
    }
    return this.ready
  }

  /** Hands over the master key and forgets the shares. Throws `UnlockError` unless `ready`. */
  finish(): MasterKey {
    const master = recoverMaster(this.profile, this.#shares())
    if (!master) {
      const { found, needed, attempts } = this
      throw new UnlockError(this.#isTampered() ? 'tampered' : 'not_enough_shares', {
        found,
        needed,
        attempts,
      })
    }
    const secrets = new Map(
      [...this.#held].map(([id, { secret }]) => [id, Uint8Array.from(secret)]),
    )
    this.wipe()
    return new MasterKey(this.profile, master, secrets)
  }

  /** Zeroes what was collected and starts over. An attempt still under way counts for nothing. */
  wipe(): void {
    for (const { secret, share } of this.#held.values()) {
      secret.fill(0)
      share.fill(0)
    }
    this.#held = new Map()
    this.#attempts.clear()
  }

  #shares(): Uint8Array[] {
    return [...this.#held.values()].map(({ share }) => share)
  }

  #verifies(profile: Profile): boolean {
    return recoverMaster(profile, this.#shares())?.fill(0) !== undefined
  }

  /** Enough shares fail to verify, or fewer do verify under a threshold that has been raised since. */
  #isTampered(): boolean {
    for (let threshold = 2; threshold <= this.found; threshold++) {
      if (threshold === this.needed || this.#verifies({ ...this.profile, threshold })) return true
    }
    return false
  }

  async #checkCosts(entry: ProfileEntry): Promise<void> {
    if (!COSTLY_TYPES.includes(entry.type) || !this.#providers.types().includes(entry.type)) return
    const provider = await this.#providers.get(entry.type)
    try {
      provider.checkParams?.(entry.params)
    } catch (error) {
      throw new CryptkeyError('invalid_profile', `${labelOf(entry)}: ${errorMessage(error)}`)
    }
  }

  async #derive(
    entry: ProfileEntry,
    given: GivenValues | undefined,
    unattended: boolean,
    adviseRenewal: (reason: string) => void,
  ) {
    const { frontend, timeoutMs, signal } = this.#flow
    const { type, id, params } = entry
    const provider = await this.#providers.get(type)
    if (unattended && !(await provider.unattended?.(params))) {
      throw new ProviderError('skipped', 'Needs a person.')
    }
    const interaction = unattended ? undefined : frontend?.interaction?.({ type, id })
    const accepts = (secret: Uint8Array) => decryptShare(entry, secret)?.fill(0) !== undefined
    const secret = await deriveSecret(provider, params, {
      id,
      given,
      interaction,
      timeoutMs,
      signal,
      accepts,
      adviseRenewal,
    })
    const share = decryptShare(entry, secret)
    if (share) return { secret, share }
    secret.fill(0)
    const message =
      'Its secret does not open the share: the wrong device, or a profile that was tampered with.'
    throw new ProviderError('wrong_secret', message)
  }

  async #attempt(entry: ProfileEntry, given: GivenValues | undefined, unattended: boolean) {
    const { type, id } = entry
    const held = this.#held
    let attempt: Attempt = { type, id, status: 'succeeded' }
    let renewal: string | undefined
    try {
      const result = await this.#derive(entry, given, unattended, (reason) => {
        renewal = reason
      })
      if (held === this.#held && !held.has(id)) held.set(id, result)
      else for (const bytes of Object.values(result)) bytes.fill(0)
      if (held !== this.#held)
        throw new ProviderError('skipped', 'The unlock was over, or began again.')
      this.#flow.signal?.throwIfAborted()
    } catch (error) {
      attempt = failedAttempt(entry, error, this.#flow.signal)
    }
    if (renewal) attempt.renewal = renewal
    const counts = attempt.status === 'succeeded' || !held.has(id)
    if (held === this.#held && counts) this.#attempts.set(id, attempt)
    this.#flow.frontend?.report?.(attempt)
    return attempt
  }
}

/** Opens a profile in one go. Rejects with `UnlockError` if it does not open. */
export async function unlock(
  profile: Profile,
  options: FlowOptions & CollectOptions = {},
): Promise<MasterKey> {
  const unlocker = new Unlocker(profile, options)
  try {
    await unlocker.collect(options)
    return unlocker.finish()
  } finally {
    unlocker.wipe()
  }
}

/** Opens a profile and returns the 32-byte key for `use`, wiping all else. */
export async function deriveKey(
  profile: Profile,
  options: FlowOptions & CollectOptions & { use?: string } = {},
): Promise<Uint8Array> {
  const master = await unlock(profile, options)
  try {
    return master.derive(options.use)
  } finally {
    master.wipe()
  }
}
