import { derivesSshKey } from '../derived-ssh-key.js'
import type { Attempt } from '../frontend.js'
import type { MasterKey } from '../master-key.js'
import { labelOf, type Profile, type ProfileEntry } from '../profile.js'
import type { Invocation } from './invocation.js'

const DERIVED =
  'Its SSH key is derived from this profile, so it cannot help to open it. Enrol another key.'

const quote = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`

function commandFor({ program, name, flags, store }: Invocation, entry: ProfileEntry): string {
  const { type, params } = entry
  // The id of an sshkey may be the path of the very key that is to go.
  const words = [
    'rekey',
    name,
    '--remove',
    labelOf(entry),
    '--add',
    type === 'sshkey' ? type : labelOf(entry),
  ]
  if (type === 'piv' && params.slot && params.slot !== '9d') words.push('--piv-slot', params.slot)
  if (flags['config-dir']) words.push('--config-dir', store.dir)
  return [program, ...words.map(quote)].join(' ')
}

/** The entries that would be safer enrolled anew, each with the command that does it. */
export async function renewalsOf(
  invocation: Invocation,
  { providers, outputSalt }: Profile,
  attempts: readonly Attempt[],
  master: MasterKey | undefined,
) {
  const renewals: { provider: string; reason: string; command: string }[] = []
  for (const entry of providers) {
    const { fingerprint } = entry.params
    const isDerived =
      master &&
      fingerprint &&
      (await derivesSshKey({ master: master.bytes, outputSalt }, { fingerprint }))
    const reason = isDerived ? DERIVED : attempts.find(({ id }) => id === entry.id)?.renewal
    if (reason)
      renewals.push({ provider: labelOf(entry), reason, command: commandFor(invocation, entry) })
  }
  return renewals
}
