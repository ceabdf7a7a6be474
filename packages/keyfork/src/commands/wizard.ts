import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { pcscTransport } from '@keywick/provider-piv/pcsc'
import { encryptKey, readPrivateKey } from 'openpgp'
import { seedFingerprint, seedSource } from '../core/derivation.js'
import { checkRange, invalidArgument, KeyforkError } from '../core/errors.js'
import { generateMnemonic, mnemonicToSeed } from '../core/mnemonic.js'
import { accountPath, type DerivedKey } from '../keys/formats.js'
import { openPgpKeyAt } from '../keys/openpgp.js'
import { ShareCollector } from '../shards/collector.js'
import { keyFileHolder } from '../shards/key-file.js'
import { createShardFile, parseShardFile, type ShardFile } from '../shards/shard-file.js'
import { checkQuorum, type Share } from '../shards/share.js'
import { provisionCard, withCard } from './cards.js'
import type { Dialogue } from './dialogue.js'
import { checkNewFile, makeFolder, readBytes, saveFile, saveOrPrint } from './files.js'
import type { Flags } from './flags.js'
import type { Invocation } from './invocation.js'
import { sharesOf } from './shards.js'

const MAX_CARDS_EACH = 16

/** Checks all that can be checked before the first card is erased. */
async function makePlan(flags: Flags) {
  const {
    threshold = 0,
    max = 0,
    'keys-per-shard': cardsEach = 1,
    'key-dir': folder,
    output,
  } = flags
  const { 'card-holders': cardHolders = folder ? 0 : max } = flags
  checkQuorum(threshold, max)
  checkRange('--keys-per-shard', cardsEach, 1, MAX_CARDS_EACH)
  checkRange('--card-holders', cardHolders, 0, max)
  if (!folder && cardHolders < max)
    throw invalidArgument('The holders without cards need --key-dir.')
  if (cardHolders === 0 && cardsEach > 1)
    throw invalidArgument(
      '--keys-per-shard counts cards, and no holder gets one. A key file can be copied.',
    )
  if (cardHolders > 0)
    await pcscTransport()
      .readers()
      .catch((cause) => {
        throw new KeyforkError(
          'card_unusable',
          `${cause.message}\nTo give the holders key files instead, add --key-dir DIR.`,
          { cause },
        )
      })
  if (folder) await makeFolder(folder)
  const keyFiles = Array.from({ length: max }, (_, position) =>
    folder && position >= cardHolders ? join(folder, `holder-${position + 1}.asc`) : undefined,
  )
  for (const path of [output, ...keyFiles]) if (path) await checkNewFile(path)
  return { threshold, cardsEach, keyFiles, output }
}

/** Hands out the keys, and reads each holder's share back with the very card or file they get. */
class Ceremony {
  readonly shares: Share[] = []
  readonly #cards = new Set<string>()
  readonly #saved: string[] = []
  readonly #dialogue: Dialogue
  readonly #file: ShardFile

  constructor(dialogue: Dialogue, file: ShardFile) {
    this.#dialogue = dialogue
    this.#file = file
  }

  async giveCard(holder: number, key: DerivedKey, which: string): Promise<void> {
    const dialogue = this.#dialogue
    await dialogue.untilRight(async () => {
      await dialogue.line(`Insert ${which} for holder ${holder} and press Enter`)
      await withCard(dialogue, this.#cards, async (card) => {
        await provisionCard(dialogue, card, key.secret)
        this.shares[holder - 1] = (
          await sharesOf(this.#onlyFor(holder), card, `Card ${card.id}`)
        )[0]
        this.#cards.add(card.id)
        dialogue.say(`Card ${card.id} opens share ${holder}. Hand it to holder ${holder}.`)
      })
    })
  }

  async giveKeyFile(holder: number, key: DerivedKey, path: string): Promise<void> {
    const passphrase = await this.#dialogue.newSecret(
      `Passphrase for holder ${holder}'s key file`,
      'empty for none',
    )
    const privateKey = await readPrivateKey({ armoredKey: key.secret })
    await saveFile(
      path,
      passphrase ? (await encryptKey({ privateKey, passphrase })).armor() : key.secret,
    )
    this.#saved.push(path)
    const reread = await keyFileHolder(await readBytes(path), {
      name: path,
      passphrase: async () => passphrase,
    })
    this.shares[holder - 1] = (await sharesOf(this.#onlyFor(holder), reread, path))[0]
    this.#dialogue.say(`${path} opens share ${holder}. Move it to holder ${holder}.`)
  }

  async abandon(): Promise<void> {
    for (const path of this.#saved) await rm(path, { force: true })
    if (this.shares.length > 0)
      this.#dialogue.writer.warn(
        'No shard file was made, so the keys handed out so far open nothing. Their files were removed.',
      )
  }

  #onlyFor(holder: number): ShardFile {
    return { ...this.#file, messages: this.#file.messages.filter(({ index }) => index === holder) }
  }
}

/** Recovers from enough quorums for every share to have been in one. */
function proveRecovery(shares: Share[], threshold: number, mnemonic: string): void {
  for (let start = 0; start < shares.length; start += threshold) {
    const collector = new ShareCollector()
    for (const share of [...shares, ...shares].slice(start, start + threshold)) collector.add(share)
    if (collector.mnemonic() !== mnemonic)
      throw new KeyforkError(
        'proof_failed',
        'The shares did not give the seed back. Start again on another machine.',
      )
  }
}

export async function wizard({ flags, dialogue }: Invocation): Promise<void> {
  const { threshold, cardsEach, keyFiles, output } = await makePlan(flags)
  const mnemonic = generateMnemonic()
  const seed = mnemonicToSeed(mnemonic)
  const keys = await Promise.all(
    keyFiles.map((_, position) => {
      const holder = position + 1
      return openPgpKeyAt(seedSource(seed), accountPath('shrd', holder), {
        userId: `keyfork holder ${holder}`,
        expire: 'never',
      })
    }),
  )
  const fingerprint = seedFingerprint(seed)
  seed.fill(0)
  const text = await createShardFile(mnemonic, {
    threshold,
    certificates: keys.map((key) => key.public),
  })
  const ceremony = new Ceremony(dialogue, parseShardFile(text))
  try {
    for (const [position, key] of keys.entries()) {
      const path = keyFiles[position]
      if (path) await ceremony.giveKeyFile(position + 1, key, path)
      for (let copy = 1; !path && copy <= cardsEach; copy++) {
        await ceremony.giveCard(
          position + 1,
          key,
          cardsEach > 1 ? `card ${copy} of ${cardsEach}` : 'the card',
        )
      }
    }
    proveRecovery(ceremony.shares, threshold, mnemonic)
    dialogue.writer.close()
    await saveOrPrint(output, text)
  } catch (error) {
    await ceremony.abandon()
    throw error
  }
  dialogue.say(
    `Recovery is proved. It takes the shard file and any ${threshold} of the ${keys.length} holders.\nKeep copies of the file, and write down the seed's fingerprint: ${fingerprint}`,
  )
}
