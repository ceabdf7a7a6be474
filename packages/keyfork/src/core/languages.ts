import { wordlist as czech } from '@scure/bip39/wordlists/czech.js'
import { wordlist as french } from '@scure/bip39/wordlists/french.js'
import { wordlist as italian } from '@scure/bip39/wordlists/italian.js'
import { wordlist as japanese } from '@scure/bip39/wordlists/japanese.js'
import { wordlist as korean } from '@scure/bip39/wordlists/korean.js'
import { wordlist as portuguese } from '@scure/bip39/wordlists/portuguese.js'
import { wordlist as simplifiedChinese } from '@scure/bip39/wordlists/simplified-chinese.js'
import { wordlist as spanish } from '@scure/bip39/wordlists/spanish.js'
import { wordlist as traditionalChinese } from '@scure/bip39/wordlists/traditional-chinese.js'
import { findWord, tokenize } from './words.js'

const OTHER_LISTS = {
  Chinese: [simplifiedChinese, traditionalChinese],
  Czech: [czech],
  French: [french],
  Italian: [italian],
  Japanese: [japanese],
  Korean: [korean],
  Portuguese: [portuguese],
  Spanish: [spanish],
}

/** The language of a mnemonic that is not English, for which English guesses would only mislead. */
export function otherLanguageOf(words: readonly string[]): string | undefined {
  const unknown = words.filter((word) => !findWord(word))
  // A typo or two may be a word of any language.
  if (unknown.length < 3) return undefined
  return Object.entries(OTHER_LISTS).find(([, lists]) => {
    const known = new Set(tokenize(lists.flat().join(' ')))
    return words.filter((word) => known.has(word)).length > words.length * 0.75
  })?.[0]
}
