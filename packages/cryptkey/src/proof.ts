// What must hold before a profile is saved: every new share comes back, and the shares open it.
import {
  deriveSecret,
  type Enrollment,
  type Interaction,
  type Provider,
  ProviderError,
  type RunOptions,
} from '@keywick/provider'
import { decryptShare, type Holder, recoverMaster } from './envelope.js'
import { CryptkeyError } from './errors.js'
import { type Profile, parseProfile, serializeProfile } from './profile.js'

const refuse = (problem: string) =>
  new CryptkeyError(
    'proof_failed',
    `The new profile would not open, so it was not saved. ${problem}`,
  )

/**
 * Unlocks a new entry as a later run will, while its device is still at hand. Of what was given, it
 * gets only what a person would bring: the device, the PIN and the passphrase.
 */
export async function proveEnrollment(
  provider: Provider,
  { secret, params, reveal }: Enrollment,
  { given = {}, ...run }: RunOptions,
): Promise<void> {
  const accepts = (candidate: Uint8Array) => Buffer.compare(candidate, secret) === 0
  const again = await deriveSecret(provider, params, {
    ...run,
    given: { device: given.device, pin: given.pin, passphrase: reveal?.value ?? given.passphrase },
    accepts,
  })
  const isSame = again === secret || accepts(again)
  if (again !== secret) again.fill(0)
  if (!isSame) throw new ProviderError('failed', 'It gave another secret than at its enrolment.')
}

/**
 * Splits an interaction in two, so that the proof is answered from what was typed at the enrolment.
 * Nobody types a PIN twice, and a script's next line is left for the next provider.
 */
export function withReplay(live: Interaction = {}): Record<'enrolling' | 'proving', Interaction> {
  const shown: Interaction = {
    interactive: live.interactive,
    explain: live.explain?.bind(live),
    progress: live.progress?.bind(live),
    link: live.link?.bind(live),
    waiting: live.waiting?.bind(live),
  }
  const ask = live.ask?.bind(live)
  if (!ask) return { enrolling: shown, proving: shown }
  const typed: { label: string; secret: boolean; answer: string }[] = []
  const replayed = new Set<string>()
  return {
    enrolling: {
      ...shown,
      async ask(question) {
        const answer = await ask(question)
        if (answer) typed.push({ ...question, answer })
        return answer
      },
    },
    proving: {
      ...shown,
      async ask(question) {
        const { label, secret } = question
        const alike = typed.filter((earlier) => earlier.secret === secret)
        // "New passphrase" comes back as "Passphrase".
        const reworded = secret || !live.interactive ? alike.at(-1) : undefined
        const earlier = alike.findLast((it) => it.label === label) ?? reworded
        if (!earlier || replayed.has(label)) return ask(question)
        replayed.add(label)
        return earlier.answer
      },
    },
  }
}

/** Opens the text that would be saved, with sets of `threshold` shares that together cover them all. */
export function proveProfile(
  sealed: Profile,
  master: Uint8Array,
  holders: readonly Holder[],
): void {
  const profile = parseProfile(serializeProfile(sealed), 'The new profile')
  const shares = profile.providers.flatMap((entry, index) => {
    const holder = holders[index]
    return (holder && decryptShare(entry, holder.secret)) ?? []
  })
  try {
    if (shares.length !== holders.length) throw refuse('A share does not decrypt.')
    const ring = [...shares, ...shares]
    for (let first = 0; first < shares.length; first += profile.threshold) {
      const recovered = recoverMaster(profile, ring.slice(first, first + profile.threshold))
      const isSame = recovered && Buffer.compare(recovered, master) === 0
      recovered?.fill(0)
      if (!isSame) throw refuse('Its shares do not give the master key.')
    }
  } finally {
    for (const share of shares) share.fill(0)
  }
}
