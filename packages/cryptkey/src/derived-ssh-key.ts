import { deriveOutput } from './master-key.js'

/** The default, and the use in the manual's recipe. */
const USUAL_USES = ['default', 'ssh']

/** The comment of a derived SSH key, which is all that tells its use later. */
export const sshComment = (profile: string, use: string) => `cryptkey/${profile}/${use}`

/** Whether `derive --ed25519` gives this key, for the use in its comment or a usual one. */
export async function derivesSshKey(
  { master, outputSalt }: { master: Uint8Array; outputSalt: string },
  { fingerprint, comment = '' }: { fingerprint: string; comment?: string },
): Promise<boolean> {
  const { opensshFingerprint } = await import('@keywick/protocols/encodings')
  const named = /^cryptkey\/[^/]+\/(.{0,300})$/.exec(comment)?.slice(1) ?? []
  for (const use of [...named, ...USUAL_USES]) {
    const seed = deriveOutput(master, outputSalt, use)
    const derived = opensshFingerprint(seed)
    seed.fill(0)
    if (derived === fingerprint) return true
  }
  return false
}
