import { addAbortSignal } from 'node:stream'
import { decodeText } from '@keywick/support'
import { invalidArgument, KeyforkError } from '../core/errors.js'
import { checkLanguage, MAX_WORDS, parseMnemonic, typedWords } from '../core/mnemonic.js'
import { findWord, unknownWord } from '../core/words.js'
import type { Dialogue } from './dialogue.js'
import { readAll } from './files.js'

export const PASSPHRASE = 'BIP-39 passphrase'

export function checkPassphrase(passphrase: string): void {
  if (!passphrase)
    throw invalidArgument('The passphrase is empty. Give one, or leave out --passphrase.')
}

/** All of stdin. A passphrase is its last line, taken exactly. */
export async function readPiped(
  dialogue: Dialogue,
  hasPassphrase = false,
): Promise<{ text: string; passphrase?: string }> {
  const name = 'Standard input'
  const text = decodeText(await readAll(addAbortSignal(dialogue.signal, process.stdin), name), name)
  if (!hasPassphrase) return { text }
  const lines = text.split('\n')
  const last = lines.findLastIndex((line) => line.trim())
  return { text: lines.slice(0, Math.max(last, 0)).join('\n'), passphrase: lines[last] ?? '' }
}

/** Takes any number of words at a time, and asks again for just those that are unknown. */
async function promptWords(dialogue: Dialogue): Promise<string> {
  let text = ''
  for (let count = 0; count < MAX_WORDS; count = typedWords(text).length) {
    const line = await (count === 0
      ? dialogue.secret('Mnemonic', 'hidden; one word or many')
      : dialogue.secret(`From word ${count + 1}`, 'Enter if that was all'))
    if (!line.trim() && count > 0) break
    text += `${line}\n`
  }
  const words = typedWords(text)
  checkLanguage(words)
  for (const index of words.keys()) {
    for (let typed = words[index] ?? ''; !findWord(typed); words[index] = typed) {
      dialogue.writer.warn(unknownWord(`Word ${index + 1}`, typed))
      typed = typedWords(await dialogue.secret(`Word ${index + 1}`)).join('')
    }
  }
  return parseMnemonic(words.join(' '))
}

export async function askMnemonic(
  dialogue: Dialogue,
  hasPassphrase = false,
): Promise<{ mnemonic: string; passphrase?: string }> {
  if (dialogue.interactive)
    return { mnemonic: await dialogue.untilRight(() => promptWords(dialogue)) }
  const { text, passphrase } = await readPiped(dialogue, hasPassphrase)
  if (hasPassphrase && !text.trim()) {
    throw new KeyforkError(
      'invalid_mnemonic',
      'With --passphrase, give the mnemonic and then the passphrase on a last line.',
    )
  }
  return { mnemonic: parseMnemonic(text), passphrase }
}
