import { join } from 'node:path'
import { errorMessage, print } from '@keywick/support'
import { agentSource } from '../agent/client.js'
import { KeyforkError } from '../core/errors.js'
import { walletPath } from '../keys/formats.js'
import { coinOf, deriveDescribed, type KeyDescription, parseKeyList } from '../keys/key-list.js'
import type { Dialogue } from './dialogue.js'
import { checkNewFile, makeFolder, readText, saveFile } from './files.js'
import type { Invocation } from './invocation.js'

async function fromAgent(dialogue: Dialogue, key: KeyDescription, howToExtend: string) {
  const expire = key.expire ?? (process.env.KEYFORK_OPENPGP_EXPIRE || undefined)
  const derived = await deriveDescribed(agentSource({ signal: dialogue.signal }), {
    ...key,
    expire,
  })
  if (key.type === 'openpgp' && expire === undefined)
    dialogue.say(`The OpenPGP key expires in one day. For longer, add ${howToExtend}.`)
  return derived
}

function describeWallet(key: KeyDescription): string {
  const coin = coinOf(key)
  const path = `Path: ${walletPath(coin, key.account)}`
  if (key.descriptor || coin === 'ethereum' || coin === 'bitcoin-legacy') return path
  return `${path}\nWallets take a bare key for a legacy one, and show other addresses. Add --descriptor.`
}

export function deriveOne(type: KeyDescription['type']) {
  return async ({ flags, operands: [userId], dialogue }: Invocation): Promise<void> => {
    const description = { ...flags, type, userId }
    const key = await fromAgent(dialogue, description, '--expire 2y')
    if (type === 'wallet') dialogue.say(describeWallet(description))
    await print(flags.public ? key.public : key.secret)
  }
}

/** Derives and checks everything before it writes anything. */
export async function deriveAll({
  flags,
  operands: [config = ''],
  dialogue,
}: Invocation): Promise<void> {
  const folder = flags['output-dir'] ?? ''
  const files: { path: string; text: string; mode: number }[] = []
  for (const [index, entry] of parseKeyList(await readText(config), config).entries()) {
    const key = await fromAgent(dialogue, entry, 'expire = "2y"').catch((error) => {
      if (error.code !== 'invalid_argument') throw error
      throw new KeyforkError(
        'invalid_config',
        `${config}, key ${index + 1}: ${errorMessage(error)}`,
      )
    })
    const path = join(folder, entry.name)
    if (!flags.public) files.push({ path, text: key.secret, mode: 0o600 })
    files.push({ path: `${path}.pub`, text: key.public, mode: 0o644 })
  }
  await makeFolder(folder)
  for (const { path } of flags.force ? [] : files)
    await checkNewFile(path, 'Nothing was saved. Add --force to replace it.')
  for (const { path, text, mode } of files)
    await saveFile(path, text, { mode, replace: flags.force })
  await print(files.map(({ path }) => `${path}\n`).join(''))
}
