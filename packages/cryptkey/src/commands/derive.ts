import { print } from '@keywick/support'
import { sshComment } from '../derived-ssh-key.js'
import { invalidArgument } from '../errors.js'
import { formatKey, type KeyFormat } from '../formats.js'
import { checkUse } from '../master-key.js'
import { deriveKey } from '../unlock.js'
import { assignDevices } from './devices.js'
import type { Flags } from './flags.js'
import type { Invocation } from './invocation.js'

const FORMAT_FLAGS = ['raw', 'base64', 'age', 'age-recipient', 'ed25519'] as const

function formatOf(flags: Flags): KeyFormat {
  const { format } = flags
  const named = FORMAT_FLAGS.filter((name) => flags[name])
  const [chosen = 'hex', other] = new Set(format ? [format, ...named] : named)
  if (other)
    throw invalidArgument(`Choose one output format: ${chosen} and ${other} exclude each other.`)
  return chosen
}

function checkEnv(variable: string, format: KeyFormat, child: string[]): void {
  if (child.length === 0)
    throw invalidArgument('--env needs a command: derive --env KEY -- command')
  if (!/^[^=\p{Cc}]+$/u.test(variable)) throw invalidArgument('--env takes the name of a variable.')
  if (format === 'raw')
    throw invalidArgument('Raw bytes do not fit in a variable. Use hex or --base64.')
}

export async function derive({ name, flags, child, store, flow }: Invocation) {
  const { use = 'default', env, provider: only, skip } = flags
  const format = formatOf(flags)
  checkUse(use)
  if (env !== undefined) checkEnv(env, format, child)
  const profile = await store.load(name)
  const { given } = assignDevices(flags, profile.providers)
  const key = await deriveKey(profile, { ...flow, only, skip, given, use })
  flow.frontend.close()
  const { bytes, publicKey } = await formatKey(key, format, sshComment(name, use)).finally(() =>
    key.fill(0),
  )
  try {
    if (child.length > 0) {
      const { runWithKey } = await import('./child.js')
      flow.signal.throwIfAborted()
      return await runWithKey(child, bytes, env)
    }
    if (publicKey)
      flow.frontend.writer.info(format === 'age' ? `# recipient: ${publicKey}` : publicKey)
    const line = new Uint8Array(
      bytes.length + (format === 'hex' || format === 'base64' ? 1 : 0),
    ).fill(0x0a)
    line.set(bytes)
    await print(line).finally(() => line.fill(0))
    return undefined
  } finally {
    bytes.fill(0)
  }
}
