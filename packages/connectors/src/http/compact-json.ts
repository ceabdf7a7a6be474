import { isInexact, quoteInexact } from '@keywick/support'

const [QUOTE, BACKSLASH, COMMA, COLON, MINUS, DOT] = [0x22, 0x5c, 0x2c, 0x3a, 0x2d, 0x2e] as const
const [OPEN_LIST, OPEN_OBJECT] = [0x5b, 0x7b] as const
/** `]` and `}` follow their openers by two. */
const TO_CLOSER = 2
const NO = -1

const isDigit = (code: number) => code >= 0x30 && code <= 0x39

function afterString(text: string, start: number): number {
  if (text.charCodeAt(start) !== QUOTE) return NO
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) return at + 1
    if (code < 0x20) return NO
    // `\u` could hide a secret from the scrubber, and makes text longer.
    if (code === BACKSLASH && !'"\\bfnrt'.includes(text[++at] ?? 'u')) return NO
  }
  return NO
}

function afterDigits(text: string, start: number): number {
  let at = start
  while (at < text.length && isDigit(text.charCodeAt(at))) at++
  return at > start ? at : NO
}

/** A number with an exponent ends before it here, and so is left to the parser. */
function afterNumber(text: string, start: number): number {
  const first = text.charCodeAt(start) === MINUS ? start + 1 : start
  let at = text.charCodeAt(first) === 0x30 ? first + 1 : afterDigits(text, first)
  if (at !== NO && text.charCodeAt(at) === DOT) at = afterDigits(text, at + 1)
  return at - start > 15 && isInexact(text.slice(start, at)) ? NO : at
}

function afterScalar(text: string, at: number, code: number): number {
  if (code === QUOTE) return afterString(text, at)
  const word = code === 0x74 ? 'true' : code === 0x66 ? 'false' : code === 0x6e ? 'null' : ''
  if (!word) return afterNumber(text, at)
  return text.startsWith(word, at) ? at + word.length : NO
}

/** Whether a text is JSON that needs no change. It builds nothing, unlike a parser. */
function isCompact(text: string): boolean {
  const closers: number[] = []
  let closer = 0
  let at = 0
  for (;;) {
    if (closer === OPEN_OBJECT + TO_CLOSER) {
      at = afterString(text, at)
      if (at === NO || text.charCodeAt(at++) !== COLON) return false
    }
    const code = text.charCodeAt(at)
    if (code !== OPEN_LIST && code !== OPEN_OBJECT) at = afterScalar(text, at, code)
    else if (text.charCodeAt(at + 1) === code + TO_CLOSER) at += 2
    else {
      closers.push(closer)
      closer = code + TO_CLOSER
      at++
      continue
    }
    if (at === NO) return false
    for (; closer !== 0 && text.charCodeAt(at) === closer; at++) closer = closers.pop() ?? 0
    if (closer === 0) return at === text.length
    if (text.charCodeAt(at++) !== COMMA) return false
  }
}

/** The text as compact JSON, with the numbers that a double would change as strings, if it is JSON. */
export function compactJson(given: string): string | undefined {
  const text = given.endsWith('\n') ? given.slice(0, -1) : given
  if (isCompact(text)) return text
  try {
    const value: unknown = JSON.parse(text)
    const exact = quoteInexact(text)
    return JSON.stringify(exact === text ? value : JSON.parse(exact))
  } catch {
    return undefined
  }
}
