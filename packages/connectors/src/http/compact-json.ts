import { isInexact, quoteInexact } from '@keywick/support'

// The scanner reads every byte of most results. Its bytes are literals because a bundler turns a
// module's constants into variables, which made it three times as slow. 0x22 is a quote, 0x5c a
// backslash, and a closing bracket or brace is its opener plus two. -1 means "no".

/** `\u` could hide a secret from the scrubber, and like `\/` makes text longer. */
const KEPT_ESCAPES = Buffer.from('"\\bfnrt')

/** Passes over a string's plain bytes, four at a time. It stops at or before the first that is not. */
function afterPlain(words: DataView, start: number, length: number): number {
  let at = start
  for (; at + 4 <= length; at += 4) {
    const word = words.getInt32(at, true)
    // A byte's high bit is set if it is a quote or a control character, or if it is a backslash.
    const special =
      (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & 0x80808080
    if (special) return at + ((31 - Math.clz32(special & -special)) >> 3)
  }
  return at
}

function afterString(bytes: Buffer, words: DataView, start: number): number {
  if (bytes[start] !== 0x22) return -1
  const { length } = bytes
  for (let at = start + 1; at < length; at++) {
    at = afterPlain(words, at, length)
    const byte = bytes[at] as number
    if (byte === 0x22) return at + 1
    if (byte < 0x20 || (byte === 0x5c && !KEPT_ESCAPES.includes(bytes[++at] ?? 0))) return -1
  }
  return -1
}

function afterDigits(bytes: Buffer, start: number): number {
  let at = start
  while (at < bytes.length && (bytes[at] as number) >= 0x30 && (bytes[at] as number) <= 0x39) at++
  return at > start ? at : -1
}

/** A number with an exponent ends before it here, and so is left to the parser. */
function afterNumber(bytes: Buffer, start: number): number {
  const first = bytes[start] === 0x2d /* - */ ? start + 1 : start
  let at = bytes[first] === 0x30 ? first + 1 : afterDigits(bytes, first)
  if (at > 0 && bytes[at] === 0x2e /* . */) at = afterDigits(bytes, at + 1)
  return at - start > 15 && isInexact(bytes.toString('latin1', start, at)) ? -1 : at
}

function afterScalar(bytes: Buffer, words: DataView, start: number): number {
  const byte = bytes[start]
  if (byte === 0x22) return afterString(bytes, words, start)
  const word = byte === 0x74 ? 'true' : byte === 0x66 ? 'false' : byte === 0x6e ? 'null' : ''
  if (!word) return afterNumber(bytes, start)
  for (let at = 1; at < word.length; at++) if (bytes[start + at] !== word.charCodeAt(at)) return -1
  return start + word.length
}

/** Whether UTF-8 is JSON that needs no change, but for a final line break. It builds nothing. */
function isCompact(bytes: Buffer): boolean {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const closers: number[] = []
  let closer = 0
  let at = 0
  for (;;) {
    if (closer === 0x7d /* } */) {
      at = afterString(bytes, words, at)
      if (at < 0 || bytes[at++] !== 0x3a /* : */) return false
    }
    const byte = bytes[at]
    if (byte !== 0x5b /* [ */ && byte !== 0x7b /* { */) at = afterScalar(bytes, words, at)
    else if (bytes[at + 1] === byte + 2) at += 2
    else {
      closers.push(closer)
      closer = byte + 2
      at++
      continue
    }
    if (at < 0) return false
    for (; closer !== 0 && bytes[at] === closer; at++) closer = closers.pop() ?? 0
    if (closer === 0) return at === bytes.length || (at === bytes.length - 1 && bytes[at] === 0x0a)
    if (bytes[at++] !== 0x2c /* , */) return false
  }
}

/**
 * The text as compact JSON, with the numbers that a double would change as strings, if it is JSON.
 * `bytes` are those that it was decoded from.
 */
export function compactJson(text: string, bytes: Buffer): string | undefined {
  // One character for each byte is ASCII or a one-byte code page, where the scanner holds too.
  if (isCompact(bytes.length === text.length ? bytes : Buffer.from(text))) return text.trimEnd()
  try {
    const value: unknown = JSON.parse(text)
    const exact = quoteInexact(text)
    return JSON.stringify(exact === text ? value : JSON.parse(exact))
  } catch {
    return undefined
  }
}
