import { typedPath } from '@keywick/support'
import { seedFingerprint } from '../core/derivation.js'
import { KeyforkError } from '../core/errors.js'
import { mnemonicToSeed } from '../core/mnemonic.js'
import { ShareCollector } from '../shards/collector.js'
import { keyFileHolder, readKeyFile } from '../shards/key-file.js'
import {
  createShardFile,
  type Holder,
  openShares,
  parseShardFile,
  type ShardFile,
} from '../shards/shard-file.js'
import { badShare, checkQuorum, type Share } from '../shards/share.js'
import { askMnemonic } from './ask-mnemonic.js'
import { unlockCard, withCard } from './cards.js'
import type { Dialogue } from './dialogue.js'
import { checkNewFile, readBytes, readText, saveOrPrint } from './files.js'
import type { Invocation } from './invocation.js'
import { runAgent } from './recover.js'

export const readShardFile = async (path: string) => parseShardFile(await readText(path))

const askPath = async (dialogue: Dialogue, label: string) => typedPath(await dialogue.line(label))

type Shares = [Share, ...Share[]]

/** At least one share, or an error that says why there is none. */
export async function sharesOf(file: ShardFile, holder: Holder, name: string): Promise<Shares> {
  const {
    shares: [first, ...rest],
    problems,
  } = await openShares(file, holder)
  if (first) return [first, ...rest]
  throw badShare([`${name} opens no good share in this shard file.`, ...problems].join(' '))
}

export async function sharesFromKeyFile(
  dialogue: Dialogue,
  file: ShardFile,
  path: string,
): Promise<Shares> {
  const bytes = await readBytes(path)
  const passphrase = () => dialogue.secret(`Passphrase of ${path}`, 'empty to skip')
  for (;;) {
    let typed = ''
    try {
      const holder = await keyFileHolder(bytes, {
        name: path,
        passphrase: async () => (typed = await passphrase()),
      })
      return await sharesOf(file, holder, path)
    } catch (error) {
      const mistyped = typed && error instanceof KeyforkError && error.code === 'wrong_secret'
      if (!mistyped || !dialogue.interactive) throw error
      dialogue.warnOrThrow(error)
    }
  }
}

/** Asks for a card, or else the path of a key file. */
export async function sharesFromNextHolder(
  dialogue: Dialogue,
  file: ShardFile,
  used = new Set<string>(),
): Promise<Shares> {
  const path = await askPath(dialogue, "Insert a card and press Enter, or type a key file's path")
  if (path) return sharesFromKeyFile(dialogue, file, path)
  return withCard(dialogue, used, async (card) => {
    await unlockCard(dialogue, card)
    const shares = await sharesOf(file, card, `Card ${card.id}`)
    used.add(card.id)
    return shares
  })
}

function collect(dialogue: Dialogue, collector: ShareCollector, share: Share): void {
  if (!collector.add(share))
    dialogue.writer.warn(`Share ${share.index} is in already. Another holder is needed.`)
  else if (collector.strays.length > 0 && !collector.complete)
    dialogue.writer.warn(
      `Share ${share.index} is in, but the shares do not all come from one shard file.`,
    )
  else
    dialogue.say(`Share ${share.index} is good: ${collector.shares.length} of ${share.threshold}.`)
}

/** Takes turns until there are enough shares. A holder's failure costs the others nothing. */
export async function gatherMnemonic(
  dialogue: Dialogue,
  collector: ShareCollector,
  turn: () => Promise<Share[]>,
): Promise<{ mnemonic: string }> {
  while (!collector.complete) {
    try {
      for (const share of await turn()) if (!collector.complete) collect(dialogue, collector, share)
    } catch (error) {
      if (error instanceof KeyforkError && error.code === 'cancelled') break
      dialogue.warnOrThrow(error)
    }
  }
  const mnemonic = collector.mnemonic()
  for (const { index, signer } of collector.strays) {
    dialogue.writer.warn(
      `The share ${index} with signer ${signer.slice(0, 16)} is bad: it was not signed with the others, and was left out.`,
    )
  }
  return { mnemonic }
}

export async function recoverShard(invocation: Invocation): Promise<void> {
  const {
    dialogue,
    operands: [path, ...keyFiles],
  } = invocation
  const askFile = async () => readShardFile(await askPath(dialogue, "The shard file's path"))
  const file = await (path ? readShardFile(path) : dialogue.untilRight(askFile))
  const used = new Set<string>()
  const turn = () => {
    const keyFile = keyFiles.shift()
    return keyFile === undefined
      ? sharesFromNextHolder(dialogue, file, used)
      : sharesFromKeyFile(dialogue, file, keyFile)
  }
  await runAgent(invocation, () => gatherMnemonic(dialogue, new ShareCollector(file), turn))
}

export async function split({
  flags: { threshold = 0, output },
  operands,
  dialogue,
}: Invocation): Promise<void> {
  const certificates: string[] = []
  for (const path of operands) {
    for (const key of await readKeyFile(await readBytes(path), path)) {
      const holder = certificates.push(key.toPublic().armor())
      dialogue.say(
        `Holder ${holder}: ${key.getFingerprint().toUpperCase()} ${key.getUserIDs()[0] ?? ''}`,
      )
      const encryptsWith = await key.getEncryptionKey().catch(() => undefined)
      if (encryptsWith && encryptsWith.getAlgorithmInfo().curve !== 'curve25519Legacy') {
        dialogue.writer.warn(
          `Holder ${holder} needs a key file to recover: only Curve25519 keys work on cards.`,
        )
      }
    }
  }
  checkQuorum(threshold, certificates.length)
  if (output) await checkNewFile(output)
  const { mnemonic } = await askMnemonic(dialogue)
  const text = await createShardFile(mnemonic, { threshold, certificates })
  dialogue.writer.close()
  await saveOrPrint(output, text)
  dialogue.say(
    `Any ${threshold} of these ${certificates.length} holders can recover the mnemonic. Try it before you rely on it.`,
  )
  dialogue.say(
    `Seed fingerprint, without a passphrase: ${seedFingerprint(mnemonicToSeed(mnemonic))}`,
  )
}
