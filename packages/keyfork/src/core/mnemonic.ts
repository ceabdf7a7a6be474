import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { randomBytes, utf8ToBytes } from '@noble/hashes/utils.js'
import * as bip39 from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { invalidArgument, KeyforkError } from './errors.js'
import { otherLanguageOf } from './languages.js'
import { physicalEntropy } from './physical-entropy.js'
import { findWord, isNumber, tokenize, unknownWord } from './words.js'

export const MAX_WORDS = 24
const WORD_COUNTS = [12, 15, 18, 21, MAX_WORDS]
const MAX_CHARACTERS = 4096

const refuse = (message: string) => new KeyforkError('invalid_mnemonic', message)

/** What goes into a new mnemonic, besides the operating system's randomness. */
export interface MnemonicOptions {
  /** 12, 15, 18, 21 or, by default, 24. */
  words?: number
  /** 50 or more rolls of a die, as digits. */
  dice?: string
  /** 25 or more cards from one shuffled deck, such as `AS 10H 7C`. */
  cards?: string
}

export function checkWordCount(words: number): void {
  if (!WORD_COUNTS.includes(words)) throw invalidArgument('Ask for 12, 15, 18, 21 or 24 words.')
}

/** A new BIP-39 mnemonic. Dice and cards add to the system's randomness and never replace it. */
export function generateMnemonic({ words = MAX_WORDS, ...physical }: MnemonicOptions = {}): string {
  checkWordCount(words)
  const mixed = hmac(sha256, randomBytes(32), utf8ToBytes(physicalEntropy(physical)))
  return entropyToMnemonic(mixed.subarray(0, (words * 4) / 3))
}

/** The words as typed. If each has its own number, as in a sheet of columns, that is their order. */
export function typedWords(text: string): string[] {
  if (text.length > MAX_CHARACTERS)
    throw refuse(`A mnemonic has at most ${MAX_CHARACTERS} characters.`)
  const tokens = tokenize(text)
  const words = tokens.filter((token) => !isNumber(token))
  const numbered = new Map<number, string>()
  for (const [index, token] of tokens.entries()) {
    if (!isNumber(token)) numbered.set(Number(tokens[index - 1]), token)
  }
  const ordered = words.flatMap((_, index) => numbered.get(index + 1) ?? [])
  return ordered.length === words.length ? ordered : words
}

export function checkLanguage(words: readonly string[]): void {
  const language = otherLanguageOf(words)
  if (!language) return
  throw refuse(
    `This mnemonic is in ${language}, and only English ones are supported. Do not translate it: other words give other keys.`,
  )
}

/**
 * The clean form of a mnemonic, whatever its case, spacing and numbering, and with words cut to four
 * letters. An unknown word is reported by its position, with suggestions.
 */
export function parseMnemonic(text: string): string {
  const given = typedWords(text)
  checkLanguage(given)
  const words = given.map((typed, index) => {
    const word = findWord(typed)
    if (!word) throw refuse(unknownWord(`Word ${index + 1}`, typed))
    return word
  })
  if (!WORD_COUNTS.includes(words.length)) {
    throw refuse(`A mnemonic has 12, 15, 18, 21 or 24 words, and this has ${words.length}.`)
  }
  const mnemonic = words.join(' ')
  if (bip39.validateMnemonic(mnemonic, wordlist)) return mnemonic
  throw refuse(
    "The mnemonic's checksum fails. Look for two words swapped, or one mistaken for another.",
  )
}

/** The 64-byte BIP-39 seed. Every passphrase is valid, and each gives another seed. */
export function mnemonicToSeed(mnemonic: string, passphrase = ''): Uint8Array {
  return bip39.mnemonicToSeedSync(parseMnemonic(mnemonic), passphrase)
}

export const mnemonicToEntropy = (mnemonic: string): Uint8Array =>
  bip39.mnemonicToEntropy(parseMnemonic(mnemonic), wordlist)

export const entropyToMnemonic = (entropy: Uint8Array): string =>
  bip39.entropyToMnemonic(entropy, wordlist)
