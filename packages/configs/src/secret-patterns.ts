import { isWeak } from './credential-parts.js'
import { GatedPattern } from './gated-pattern.js'

/** A longer secret is matched in pieces, because a regular expression's size is limited. */
const PIECE_LENGTH = 256
const SHORT_ESCAPES: Record<string, string> = {
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\b': 'b',
  '\f': 'f',
}
/** A longer secret is not looked for with every one of its characters escaped. */
const MAX_ESCAPED_LENGTH = 128
/** JSON inside JSON inside JSON doubles a backslash each time. */
const BACKSLASHES = '\\\\{1,8}'
const LINE_WRAP = `(?:\\r?\\n|${BACKSLASHES}[rn]){0,2}`
const AMPERSAND = '&(?:amp;)?'
const BASE64_CHARACTER = '[\\w+/-]'

const hex = (code: number, width: number) => code.toString(16).padStart(width, '0')
const anyCase = (digits: string) => digits.replace(/[a-f]/g, (c) => `[${c}${c.toUpperCase()}]`)

const unitsOf = (character: string) => character.split('').map((unit) => hex(unit.charCodeAt(0), 4))

/** One character URL-encoded once or twice, escaped by a backslash, or as a numbered HTML entity. */
function escapes(character: string): string[] {
  const bytes = [...Buffer.from(character)].map((byte) => anyCase(hex(byte, 2)))
  const code = character.codePointAt(0) ?? 0
  return [
    bytes.map((byte) => `(?:%(?:25)?|=|${BACKSLASHES}x)${byte}`).join(''),
    unitsOf(character)
      .map((unit) => `${BACKSLASHES}u${anyCase(unit)}`)
      .join(''),
    `${AMPERSAND}#(?:0{0,4}${code}|[xX]0{0,4}${anyCase(hex(code, 1))});`,
  ]
}

/** One character as it is, or as any encoder may write it. */
function spellings(character: string): string {
  if (/^[a-z\d]$/i.test(character)) return character
  const literal = unitsOf(character)
    .map((unit) => `\\u${unit}`)
    .join('')
  const shortEscape = SHORT_ESCAPES[character] ?? (/[!-~]/.test(character) && literal)
  const forms = [
    ...escapes(character),
    shortEscape && BACKSLASHES + shortEscape,
    // Any named entity: there are two thousand, and the rest of the secret must match too.
    `${AMPERSAND}[a-zA-Z]{2,8};`,
    character === ' ' && '\\+',
    // What a form's decoder makes of it.
    character === '+' && ' ',
    // Node indents the lines of an error's cause, and YAML those of a block.
    character === '\n' ? `${literal} {0,64}` : literal,
  ]
  return `(?:${forms.filter(Boolean).join('|')})`
}

function base64Spellings(character: string): string {
  const urlSafe = { '+': '-', '/': '_' }[character]
  return urlSafe ? `(?:${spellings(character)}|${urlSafe})` : character
}

/** The base64 characters that depend on some bytes alone, when they start at `offset` in a group. */
function base64Core(bytes: Buffer, offset: number): string {
  return Buffer.concat([Buffer.alloc(offset), bytes])
    .toString('base64')
    .slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6))
}

/** For each way that a text can sit in three bytes. */
function base64Patterns(text: string): string[] {
  return [0, 1, 2].flatMap((offset) => {
    const bytes = Buffer.from(text)
    const core = base64Core(bytes, offset)
    if (core.length < 4) return []
    // The character at each end holds some of the secret's bits too.
    const before = offset > 0 ? `${BASE64_CHARACTER}?` : ''
    const after = (offset + bytes.length) % 3 > 0 ? `${BASE64_CHARACTER}?={0,2}` : ''
    return before + [...core].map(base64Spellings).join(LINE_WRAP) + after
  })
}

function piecesOf(secret: string): string[][] {
  const characters = [...secret]
  const pieces = Math.ceil(characters.length / PIECE_LENGTH)
  const boundary = (at: number) => Math.floor((characters.length * at) / pieces)
  return Array.from({ length: pieces }, (_, at) => characters.slice(boundary(at), boundary(at + 1)))
}

const formsOf = (piece: string[]) => [
  piece.map(spellings).join(''),
  ...base64Patterns(piece.join('')),
]

/** Patterns that find a secret in the encodings that APIs echo it in. */
export function secretPatterns(secret: string): RegExp[] {
  return piecesOf(secret).map((piece) => new RegExp(formsOf(piece).join('|'), 'g'))
}

/** Not inside a longer word or number. An escape before it, such as `\n` or `%20`, is no letter. */
const asWholeWord = (source: string) =>
  `(?:${source})(?![a-z\\d])(?<=(?:^|[^a-z\\d]|\\\\[bfnrt]|%[\\da-f]{2}|\\\\u[\\da-f]{4})(?:${source}))`

/** A loose pattern for a few characters near a secret's end, which shows in each of its encodings. */
function traceOf(secret: string, mayBeEscaped: boolean): string {
  const runs = secret.match(/[a-z\d]+/gi) ?? []
  const run = runs.reduce(
    (best, each) => (each.length >= Math.min(best.length, 8) ? each : best),
    '',
  )
  const tail = Buffer.from(secret).subarray(-8)
  const base64 = [0, 1, 2].map((offset) =>
    [...base64Core(tail, offset)]
      .map((each) => (/\w/.test(each) ? each : '[^]{1,24}'))
      .join('[\\r\\n\\\\rn]*'),
  )
  const codes = [...Buffer.from(run.slice(0, 3))].map((code) => `(?:${hex(code, 2)}|${code})`)
  const escaped = mayBeEscaped
    ? [codes.map((code) => `[%=x#u](?:25|0*)${code}`).join('[^]{0,16}')]
    : []
  return [run.slice(-8), tail.toString('hex'), ...base64, ...escaped].join('|')
}

function weakPatterns(secret: string): RegExp[] {
  const [text = '', ...base64] = formsOf([...secret])
  const word = new RegExp(asWholeWord(text), 'gi')
  return base64.length > 0 ? [word, new RegExp(base64.join('|'), 'g')] : [word]
}

function echoesOf(piece: string[]): string {
  const forms = [...formsOf(piece), Buffer.from(piece.join('')).toString('hex')]
  if (piece.length <= MAX_ESCAPED_LENGTH)
    forms.push(piece.map((character) => `(?:${escapes(character).join('|')})`).join(''))
  return forms.join('|')
}

/** As {@link secretPatterns}, but also in another letter case, in hex, or with every character escaped. */
export function echoPatterns(secrets: readonly string[]): RegExp[] {
  // "Bearer x" and its "x" end alike, so one pass over a text serves both.
  const byTrace = new Map<string, string[]>()
  for (const piece of secrets.filter((secret) => !isWeak(secret)).flatMap(piecesOf)) {
    const text = piece.join('')
    const trace = traceOf(text, piece.length <= MAX_ESCAPED_LENGTH)
    byTrace.set(trace, [...(byTrace.get(trace) ?? []), text])
  }
  const gated = [...byTrace].map(([trace, pieces]) => {
    const longestFirst = pieces.toSorted((a, b) => b.length - a.length)
    return new GatedPattern(trace, () => longestFirst.map((text) => echoesOf([...text])).join('|'))
  })
  return [...gated, ...secrets.filter(isWeak).flatMap(weakPatterns)]
}

/** A cheap pattern for a value as it is, JSON-escaped or URL-encoded. */
export function plainPattern(value: string): RegExp {
  const wellFormed = Buffer.from(value).toString()
  const forms = [value, JSON.stringify(value).slice(1, -1), encodeURIComponent(wellFormed)]
  return new RegExp(forms.map((form) => form.replace(/[^\w]/g, '\\$&')).join('|'), 'g')
}
