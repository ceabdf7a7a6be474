import { randomBytes } from 'node:crypto'
import {
  type Enrollment,
  type EnrollTarget,
  enrollSecret,
  type GivenValues,
  type ProviderRegistry,
} from '@keywick/provider'
import { derivesSshKey } from './derived-ssh-key.js'
import { type Holder, sealProfile } from './envelope.js'
import { CryptkeyError, cancelled } from './errors.js'
import { type Attempt, failedAttempt } from './frontend.js'
import {
  type Addition,
  checkThreshold,
  keptEntries,
  type NamedAddition,
  nameAdditions,
} from './plan.js'
import { labelOf, type Profile, type ProfileEntry } from './profile.js'
import { proveEnrollment, proveProfile, withReplay } from './proof.js'
import { defaultProviders } from './providers.js'
import type { ProfileStore } from './store.js'
import { type FlowOptions, Unlocker } from './unlock.js'
import { type ProfileWarning, profileWarnings } from './warnings.js'

/** What creating and rekeying have in common. */
export interface EnrollOptions extends FlowOptions {
  add?: readonly Addition[]
  threshold?: number
  /** Decides about a provider that failed. `omit` goes on without it. The default is `stop`. */
  onFailure?(attempt: Attempt, state: { canOmit: boolean }): Promise<'retry' | 'omit' | 'stop'>
  /** Sees the warnings, if there are any, before the profile is saved. `false` cancels. */
  acceptWarnings?(warnings: readonly ProfileWarning[]): boolean | Promise<boolean>
}

/** How a rekey changes a profile. Providers are named as `type:id`, or by an id or a type alone. */
export interface RekeyOptions extends EnrollOptions {
  /** Keep only these. The default is all. */
  keep?: readonly string[]
  remove?: readonly string[]
  /** Values known in advance for the existing providers, by id. */
  given?: Readonly<Record<string, GivenValues>>
  /** Set to false to leave no `.bak` file. */
  backup?: boolean
}

/** A profile that has been proved and saved. */
export interface SavedProfile {
  profile: Profile
  path: string
  backupPath?: string
  warnings: ProfileWarning[]
  /** Secrets to write down, such as recovery codes. They cannot be had again. */
  revealed: { id: string; label: string; value: string }[]
}

/** How a provider's step ended, and the error's code if the run stops there. */
interface Outcome {
  attempt: Attempt
  code?: 'proof_failed'
}

/** One run of `init` or `rekey`, from the checked plan to the saved file. */
class Draft {
  readonly #options: EnrollOptions & { providers: ProviderRegistry }
  readonly #threshold: number
  readonly #added: (Holder & Enrollment)[] = []
  #spare: number

  constructor(
    options: EnrollOptions & { providers: ProviderRegistry },
    threshold: number,
    count: number,
  ) {
    checkThreshold(threshold, count)
    this.#options = options
    this.#threshold = threshold
    this.#spare = count - threshold
  }

  /** Repeats a provider's step until it succeeds or is left out. */
  async insist(step: () => Promise<Outcome>, advice = ''): Promise<void> {
    for (;;) {
      const { attempt, code = 'provider_failed' } = await step()
      if (attempt.status === 'succeeded') return
      const decision = await this.#options.onFailure?.(attempt, { canOmit: this.#spare > 0 })
      if (decision === 'retry') continue
      if (decision === 'omit' && this.#spare-- > 0) return
      const message = `${labelOf(attempt)}: ${attempt.message}\nNothing was saved.${advice}`
      throw new CryptkeyError(code, message)
    }
  }

  /** Enrols the additions, splits `master` among them and the kept, proves the result and saves it. */
  async complete(
    plan: {
      name: string
      outputSalt: string
      master: Uint8Array
      kept: Holder[]
      additions: NamedAddition[]
    },
    save: (profile: Profile) => ReturnType<ProfileStore['save']>,
  ): Promise<SavedProfile> {
    const { name, outputSalt, master, kept, additions } = plan
    const { providers, acceptWarnings, signal } = this.#options
    const added = this.#added
    try {
      for (const addition of additions) {
        const target: EnrollTarget = {
          siblings: [...kept, ...added].flatMap(({ type, params }) =>
            type === addition.type ? [params] : [],
          ),
          derivesSshKey: (key) => derivesSshKey(plan, key),
        }
        await this.insist(() => this.#enroll(addition, target))
      }
      const holders = [...kept, ...added]
      const profile = sealProfile({ name, outputSalt, threshold: this.#threshold }, master, holders)
      proveProfile(profile, master, holders)
      const warnings = await profileWarnings(profile, providers)
      if (warnings.length > 0 && (await acceptWarnings?.(warnings)) === false) throw cancelled()
      signal?.throwIfAborted()
      const revealed = added.flatMap(({ id, reveal }) => (reveal ? [{ id, ...reveal }] : []))
      return { profile, ...(await save(profile)), warnings, revealed }
    } finally {
      for (const { secret } of added) secret.fill(0)
    }
  }

  async #enroll(
    { type, id, options, given }: NamedAddition,
    target: EnrollTarget,
  ): Promise<Outcome> {
    const { providers, frontend, timeoutMs, signal } = this.#options
    const entry = { type, id }
    frontend?.enrolling?.(entry)
    const provider = await providers.get(type)
    const { enrolling, proving } = withReplay(frontend?.interaction?.(entry))
    const run = { id, given, timeoutMs, signal }
    let enrollment: Enrollment | undefined
    try {
      enrollment = await enrollSecret(provider, { ...run, options, target, interaction: enrolling })
      if (provider.hardware) proving.progress?.('Checking that it unlocks.')
      await proveEnrollment(provider, enrollment, { ...run, interaction: proving })
    } catch (error) {
      enrollment?.secret.fill(0)
      const attempt = failedAttempt(entry, error, signal)
      if (enrollment) attempt.message = `It was enrolled, but did not unlock. ${attempt.message}`
      frontend?.report?.(attempt)
      return { attempt, code: enrollment && 'proof_failed' }
    }
    this.#added.push({ ...entry, ...enrollment })
    if (enrollment.reveal) await frontend?.reveal?.(entry, enrollment.reveal)
    const attempt: Attempt = { ...entry, status: 'succeeded' }
    frontend?.report?.(attempt)
    return { attempt }
  }
}

/**
 * Makes a new master key, splits it among new providers and saves the profile once it is proved to
 * open. The threshold defaults to 2. With `force`, an existing profile is backed up and replaced.
 */
export async function createProfile(
  store: ProfileStore,
  name: string,
  options: EnrollOptions & { force?: boolean },
): Promise<SavedProfile> {
  const {
    add = [],
    threshold = 2,
    force: replace = false,
    providers = defaultProviders(),
  } = options
  store.path(name)
  const additions = await nameAdditions(add, [], providers)
  const draft = new Draft({ ...options, providers }, threshold, additions.length)
  await store.prepare(name, { replace })
  const [master, outputSalt] = [randomBytes(32), randomBytes(32).toString('hex')]
  try {
    const plan = { name, outputSalt, master, kept: [], additions }
    return await draft.complete(plan, (profile) => store.save(profile, { replace }))
  } finally {
    master.fill(0)
  }
}

/** Unlocks, with the help of any provider, and then gets the secret of every one that stays. */
async function unlockForRekey(
  profile: Profile,
  kept: ProfileEntry[],
  draft: Draft,
  options: RekeyOptions,
) {
  const unlocker = new Unlocker(profile, options)
  try {
    if (await unlocker.collect({ given: options.given })) {
      for (const entry of kept.filter(({ id }) => !unlocker.has(id))) {
        const advice = ` Every provider that stays must take part; drop this one with --remove ${labelOf(entry)}`
        const given = options.given?.[entry.id]
        await draft.insist(
          async () => ({ attempt: await unlocker.attempt(entry.id, given) }),
          advice,
        )
      }
    }
    return unlocker.finish()
  } finally {
    unlocker.wipe()
  }
}

/** Changes the providers or the threshold of a profile. Every derived key stays the same. */
export async function rekeyProfile(
  store: ProfileStore,
  name: string,
  options: RekeyOptions = {},
): Promise<SavedProfile> {
  const { add = [], keep = [], remove = [], backup, providers = defaultProviders() } = options
  const old = await store.load(name)
  const staying = keptEntries(old, keep, remove)
  const additions = await nameAdditions(add, staying, providers)
  const flow = { ...options, providers }
  const draft = new Draft(
    flow,
    options.threshold ?? old.threshold,
    staying.length + additions.length,
  )
  await store.prepare(name, { replace: true })
  const master = await unlockForRekey(old, staying, draft, flow)
  try {
    const kept = staying.flatMap(({ type, id, params }) => {
      const secret = master.secrets.get(id)
      return secret ? [{ type, id, params, secret }] : []
    })
    const plan = { name, outputSalt: old.outputSalt, master: master.bytes, kept, additions }
    return await draft.complete(plan, (profile) => store.save(profile, { replace: old, backup }))
  } finally {
    master.wipe()
  }
}
