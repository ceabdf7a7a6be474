import { stemmer } from 'stemmer'

const STOP_WORDS = new Set(
  `a about also am an and any are as at be been but by can could did do does for from had has have he
  her his how i if in into is it its just let me my of on or our please s she should so some t than
  that the their them then there these they this those to us was we were what when where which who
  whom why will with would you your`.split(/\s+/),
)

/** Scripts whose words are not set apart, or carry their particles. */
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{scx=${script}}`)
  .join('')
const RUN = new RegExp(`([${UNSPACED}]+)|[^${UNSPACED}]+`, 'gu')
const WORD = /[\p{L}\p{M}\p{N}]+/gu
/** Between the parts of `getHTTPStatus2`, but not inside `URLs`. */
const JOINT = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u

/** A word as it is searched for. `PagerDuty` is `pagerduty` as a whole, and has two parts. */
export interface Word {
  whole: string
  parts: string[]
}

/** Porter leaves "deploy" of "deployment" and "deploi" of "deploying". */
export const stem = (word: string): string =>
  /^[a-z]{3,40}$/.test(word) ? stemmer(word).replace(/y$/, 'i') : word

const withoutAccents = (text: string) =>
  /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFKD')
        .replace(/[\u0300-\u036f]/g, '')
        .normalize('NFC')

/** Each two neighbours stand for a word, and the characters are its parts. */
function pairsOf(run: string): Word[] {
  const characters = [...run]
  if (characters.length === 1) return [{ whole: run, parts: [] }]
  return characters.slice(1).map((second, index) => {
    const pair = [characters[index] ?? '', second]
    return { whole: pair.join(''), parts: pair.filter((each) => /\p{sc=Han}/u.test(each)) }
  })
}

function spacedWord(run: string): Word {
  const parts = run.split(JOINT).map((part) => part.toLowerCase())
  return { whole: run.toLowerCase(), parts: parts.length > 1 ? parts : [] }
}

/** The words of a text, in lower case and without accents. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = []
  for (const word of withoutAccents(text).match(WORD) ?? []) {
    if (/^[A-Z]?[a-z\d]*$/.test(word)) words.push({ whole: word.toLowerCase(), parts: [] })
    else
      for (const [run, unspaced] of word.matchAll(RUN))
        words.push(...(unspaced ? pairsOf(run) : [spacedWord(run)]))
  }
  return words
}

export const isTelling = (word: string): boolean => !STOP_WORDS.has(word)
