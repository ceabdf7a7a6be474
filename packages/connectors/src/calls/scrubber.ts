import type { Encryptor } from '@keywick/configs'
import { plainPattern, secretPatterns } from '@keywick/configs/redaction'
import { isRecord } from '@keywick/support'
import { ConnectorError } from '../errors.js'

const REDACTED = '[redacted]'
const TOKEN = /wick_enc_[\w-]{38,}/g
const MAX_MASKED_LENGTH = 16 * 1024
const MAX_MASKED_VALUES = 10_000
/** Thorough patterns are slow to compile, so past this many characters values get the plain one. */
const THOROUGH_BUDGET = 4096

/** Latin-1 first, as it keeps every other byte. Big-endian text is little-endian from its second byte. */
const READINGS = [
  ['latin1', 0],
  ['utf8', 0],
  ['utf16le', 0],
  ['utf16le', 1],
] as const

interface Rule {
  pattern: RegExp
  replacement: string
}

/** Rebuilds a JSON value with `change` applied to each leaf, and `changeKey` to each key. */
export function mapLeaves(
  value: unknown,
  change: (leaf: unknown) => unknown,
  changeKey: (key: string) => string = (key) => key,
): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change, changeKey))
  if (!isRecord(value)) return change(value)
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      changeKey(key),
      mapLeaves(item, change, changeKey),
    ]),
  )
}

function replaceIn(text: string, rules: readonly Rule[]): string {
  const spans = rules.flatMap(({ pattern, replacement }) =>
    [...text.matchAll(pattern)].map(({ index, 0: found }) => ({
      start: index,
      end: index + found.length,
      replacement,
    })),
  )
  spans.sort((a, b) => a.start - b.start || b.end - a.end)
  const merged: typeof spans = []
  for (const span of spans) {
    const last = merged.at(-1)
    if (!last || span.start >= last.end) merged.push(span)
    else {
      last.end = Math.max(last.end, span.end)
      // Otherwise a caller could learn a secret by masking guesses at its parts.
      if (span.replacement === REDACTED) last.replacement = REDACTED
    }
  }
  let position = 0
  let result = ''
  for (const { start, end, replacement } of merged) {
    result += text.slice(position, start) + replacement
    position = end
  }
  return result + text.slice(position)
}

function replaceInJson(json: string, rules: readonly Rule[]): string {
  if (rules.length === 0) return json
  const scrub = (text: string) => replaceIn(text, rules)
  const scrubLeaf = (leaf: unknown) => {
    if (typeof leaf !== 'string' && typeof leaf !== 'number') return leaf
    const scrubbed = scrub(String(leaf))
    return scrubbed === String(leaf) ? leaf : scrubbed
  }
  return JSON.stringify(mapLeaves(JSON.parse(json), scrubLeaf, scrub))
}

/**
 * Keeps one call's secrets from leaving. The connector's own become `[redacted]`; the caller's become
 * tokens. An own secret must never be a token, which the caller could spend at another connector.
 */
export class Scrubber {
  /** More of the connector's own secrets, which can change while the call runs. */
  spoken: { patterns(): readonly RegExp[] } | undefined
  readonly #own: readonly RegExp[]
  readonly #masked: Rule[] = []
  readonly #tokens = new Map<string, string>()
  readonly #openCipher: () => Encryptor
  #cipher: Encryptor | undefined
  #thoroughLeft = THOROUGH_BUDGET

  constructor(ownSecrets: readonly RegExp[], openCipher: () => Encryptor) {
    this.#own = ownSecrets
    this.#openCipher = openCipher
  }

  /** The token for a value, which from now on is replaced wherever it shows. */
  mask(value: string): string {
    if (value === '') return value
    const holdsOwnSecret = this.#ownFoundIn(value).length > 0
    const known = this.#tokens.get(value)
    return (
      known ?? this.#remember(value, holdsOwnSecret ? REDACTED : this.#userCipher().encrypt(value))
    )
  }

  /** Replaces the tokens in a text by their plaintext. */
  reveal(text: string): string {
    if (!text.includes('wick_enc_')) return text
    return text.replace(TOKEN, (token) => {
      const cipher = this.#userCipher()
      let plaintext: string
      try {
        plaintext = cipher.decrypt(token)
      } catch {
        throw new ConnectorError(
          'invalid_token',
          'A wick_enc_ token is damaged or belongs to another user. Pass tokens exactly as you got them, or get a new one with wick_encrypt.',
        )
      }
      if (plaintext && !this.#tokens.has(plaintext)) this.#remember(plaintext, token)
      return plaintext
    })
  }

  text(text: string): string {
    return replaceIn(text, this.#rulesFor(text))
  }

  /** The same bytes, unless they hold a secret as UTF-8, Latin-1 or UTF-16. */
  bytes(bytes: Buffer): Buffer {
    let result = bytes
    for (const [encoding, offset] of READINGS) {
      const text = result.toString(encoding, offset)
      const scrubbed = this.text(text)
      if (scrubbed === text) continue
      result = Buffer.concat([result.subarray(0, offset), Buffer.from(scrubbed, encoding)])
    }
    return result
  }

  /** Scrubs keys and values, so that the result is still JSON. */
  json(json: string): string {
    return replaceInJson(json, this.#rulesFor(json))
  }

  /** For the audit log's copy of an input, whose other text must stay fit for a retry. */
  inputJson(json: string): string {
    if (this.#masked.length === 0) return this.json(json)
    const long = [...this.#tokens].filter(([value]) => value.length >= 8).map(([, token]) => token)
    const rules = this.#rulesFor(json).filter(
      ({ replacement }) => replacement === REDACTED || long.includes(replacement),
    )
    return replaceInJson(json, rules)
  }

  #ownFoundIn(text: string): Rule[] {
    const patterns = this.spoken ? [...this.#own, ...this.spoken.patterns()] : this.#own
    const rules: Rule[] = []
    for (const pattern of patterns)
      if (pattern[Symbol.search](text) >= 0) rules.push({ pattern, replacement: REDACTED })
    return rules
  }

  #rulesFor(text: string): Rule[] {
    const own = this.#ownFoundIn(text)
    const masked = this.#masked.filter(({ pattern }) => text.search(pattern) >= 0)
    if (masked.length === 0) return own
    // A short value may occur by chance inside a token, which must stay whole.
    const tokens = [...this.#tokens.values()].filter(
      (token) => token !== REDACTED && text.includes(token),
    )
    return [
      ...own,
      ...masked,
      ...tokens.map((token) => ({ pattern: new RegExp(token, 'g'), replacement: token })),
    ]
  }

  #remember(value: string, token: string): string {
    if (value.length > MAX_MASKED_LENGTH || this.#tokens.size >= MAX_MASKED_VALUES) {
      throw new ConnectorError(
        'too_large',
        `A call can mask up to ${MAX_MASKED_VALUES} values of up to ${MAX_MASKED_LENGTH} characters.`,
      )
    }
    this.#tokens.set(value, token)
    this.#thoroughLeft -= value.length
    // The plain pattern spans a long value's pieces, so that it becomes one token.
    const patterns = [
      plainPattern(value),
      ...(this.#thoroughLeft >= 0 ? secretPatterns(value) : []),
    ]
    for (const pattern of patterns) this.#masked.push({ pattern, replacement: token })
    // A pasted secret ends in a line break, which a schema or an upstream takes off.
    if (value.trim() !== value) this.mask(value.trim())
    return token
  }

  #userCipher(): Encryptor {
    this.#cipher ??= this.#openCipher()
    return this.#cipher
  }
}
