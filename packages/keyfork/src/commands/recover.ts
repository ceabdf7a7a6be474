import { once } from 'node:events'
import { startAgent } from '../agent/server.js'
import { clearSocketPath, resolveSocketPath } from '../agent/socket-path.js'
import { seedFingerprint } from '../core/derivation.js'
import { invalidArgument, KeyforkError } from '../core/errors.js'
import { mnemonicToSeed } from '../core/mnemonic.js'
import { askMnemonic, checkPassphrase, PASSPHRASE } from './ask-mnemonic.js'
import type { Invocation } from './invocation.js'

type Gather = () => Promise<{ mnemonic: string; passphrase?: string }>

async function gatherSeed({ flags, dialogue }: Invocation, gather: Gather): Promise<Uint8Array> {
  const expected = flags.fingerprint?.replace(/\s/g, '').toLowerCase()
  if (expected !== undefined && !/^[0-9a-f]{8}$/.test(expected))
    throw invalidArgument('--fingerprint takes 8 hex digits.')
  const { mnemonic, passphrase: given } = await gather()
  const attempt = async () => {
    const passphrase = flags.passphrase ? (given ?? (await dialogue.secret(PASSPHRASE))) : ''
    if (flags.passphrase) checkPassphrase(passphrase)
    const seed = mnemonicToSeed(mnemonic, passphrase)
    const found = seedFingerprint(seed)
    if (!expected || found === expected) return seed
    const advice = flags.passphrase
      ? 'Check the passphrase.'
      : 'If it has a passphrase, add --passphrase.'
    throw new KeyforkError(
      'wrong_secret',
      `The seed's fingerprint is ${found}, not ${expected}. ${advice}`,
    )
  }
  return flags.passphrase ? dialogue.untilRight(attempt) : attempt()
}

/** Gathers a mnemonic, then serves its keys until the process is told to stop. */
export async function runAgent(invocation: Invocation, gather: Gather): Promise<void> {
  const { dialogue, program } = invocation
  // Nobody should gather holders and only then learn that the socket is taken.
  await clearSocketPath(resolveSocketPath())
  const seed = await gatherSeed(invocation, gather)
  dialogue.writer.close()
  const agent = await startAgent({
    seed,
    onRequest: ({ algorithm, path }) => dialogue.say(`Served ${algorithm} ${path}`),
  })
  // Losing the reader of the log is no reason to lose the seed.
  const ignore = () => {}
  process.stderr.on('error', ignore)
  dialogue.say(`Seed fingerprint: ${seedFingerprint(seed)}`)
  seed.fill(0)
  dialogue.say(
    `The agent is listening on ${agent.socketPath}\nRun "${program} derive" in another terminal. Ctrl+C stops the agent.`,
  )
  if (!dialogue.signal.aborted) await once(dialogue.signal, 'abort')
  await agent.close()
  process.stderr.off('error', ignore)
}

export const recoverMnemonic = (invocation: Invocation) =>
  runAgent(invocation, () => askMnemonic(invocation.dialogue, invocation.flags.passphrase))
