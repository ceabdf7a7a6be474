import { formatTable, print } from '@keywick/support'
import { seedFingerprint, seedSource } from '../core/derivation.js'
import { invalidArgument } from '../core/errors.js'
import { checkWordCount, generateMnemonic, MAX_WORDS, mnemonicToSeed } from '../core/mnemonic.js'
import { MIN_CARDS, MIN_ROLLS, parseCards, parseRolls } from '../core/physical-entropy.js'
import { checkPassphrase, PASSPHRASE, readPiped } from './ask-mnemonic.js'
import type { Dialogue } from './dialogue.js'
import { checkNewFile, saveFile } from './files.js'
import type { Invocation } from './invocation.js'

const SOURCES = {
  dice: { label: 'Dice rolls', example: '3 1 6', least: MIN_ROLLS, parse: parseRolls },
  cards: { label: 'Cards', example: 'AS 10H 7C', least: MIN_CARDS, parse: parseCards },
}

async function promptPhysical(
  dialogue: Dialogue,
  { label, example, least, parse }: typeof SOURCES.dice,
): Promise<string> {
  let items: string[] = []
  for (;;) {
    const enough = items.length >= least
    const hint = enough
      ? `${items.length} so far; Enter to finish`
      : `like ${example}; ${items.length} of ${least}`
    const line = await dialogue.secret(label, hint)
    if (enough && !line.trim()) return items.join('')
    try {
      items = parse(items.join('') + line)
    } catch (error) {
      dialogue.warnOrThrow(error)
      dialogue.say('That line was left out.')
    }
  }
}

async function encryptToSelf(mnemonic: string, seed: Uint8Array): Promise<string> {
  const { deriveOpenPgp } = await import('../keys/openpgp.js')
  const { createMessage, encrypt, readKey } = await import('openpgp')
  const key = await deriveOpenPgp(seedSource(seed), { userId: 'keyfork' })
  return encrypt({
    message: await createMessage({ binary: Buffer.from(`${mnemonic}\n`) }),
    encryptionKeys: await readKey({ armoredKey: key.public }),
  })
}

/** Numbered, three to a row: one long line would wrap in the middle of a word. */
function asSheet(mnemonic: string): string {
  const cells = mnemonic
    .split(' ')
    .map((word, index) => `${String(index + 1).padStart(2)}. ${word}`)
  return formatTable(
    cells.flatMap((_, index) => (index % 3 ? [] : [cells.slice(index, index + 3)])),
  )
}

export async function generate({ flags, dialogue }: Invocation): Promise<void> {
  const { words = MAX_WORDS, 'encrypt-to-self': backup } = flags
  checkWordCount(words)
  if (flags.dice && flags.cards) throw invalidArgument('Choose --dice or --cards, not both.')
  if (backup) await checkNewFile(backup)
  const source = flags.dice ? 'dice' : flags.cards && 'cards'
  const piped =
    source && !dialogue.interactive ? await readPiped(dialogue, flags.passphrase) : undefined
  const physical = source
    ? { [source]: piped?.text ?? (await promptPhysical(dialogue, SOURCES[source])) }
    : {}
  const mnemonic = generateMnemonic({ words, ...physical })
  const passphrase = flags.passphrase
    ? (piped?.passphrase ?? (await dialogue.newSecret(PASSPHRASE, undefined, checkPassphrase)))
    : ''
  const seed = mnemonicToSeed(mnemonic, passphrase)
  if (backup) await saveFile(backup, await encryptToSelf(mnemonic, seed))
  dialogue.writer.close()
  await print(`${process.stdout.isTTY ? asSheet(mnemonic) : mnemonic}\n`)
  dialogue.say(`Write down the words, and the seed's fingerprint: ${seedFingerprint(seed)}`)
  if (passphrase) dialogue.say('Recovery needs the passphrase too. It is stored nowhere.')
  seed.fill(0)
}
