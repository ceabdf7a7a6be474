import { isRecord } from '@keywick/support'
import { ConnectorError } from '../errors.js'

/** How a value is written out. */
export interface Encoding {
  /** An OpenAPI style, `tabDelimited` from Swagger 2.0, `json`, or `whole` for a query that is one value. */
  style: string
  explode: boolean
  allowReserved?: boolean
  /** Of a part of a multipart body. */
  mediaType?: string
}

type Escape = (text: string) => string

const DELIMITERS: Record<string, string> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
}

export const verbatim: Escape = (text) => text

/** Half of a character has no bytes, and would silently become another. */
export function wellFormed(text: string): string {
  if (!/\p{Cs}/u.test(text)) return text
  throw new ConnectorError(
    'invalid_input',
    'A text holds half of a character, such as a cut emoji.',
  )
}

const asPercents: Escape = (run) =>
  Buffer.from(wellFormed(run)).toString('hex').toUpperCase().replace(/../g, '%$&')

/** Percent-encodes all but the unreserved characters of RFC 3986. */
export const percentEncode: Escape = (text) =>
  /[^\w.~-]/.test(text) ? text.replace(/[^\w.~-]+/g, asPercents) : text

/** `&`, `#` and `+` stay encoded, or a value could add a parameter or change its meaning. */
const keepingReserved: Escape = (text) =>
  percentEncode(text).replace(/%(2[14789ACF]|3[ABDF]|40|5[BD])/g, decodeURIComponent)

export const plain = (value: unknown) =>
  typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '')
const delimiterOf = (style: string, encode: Escape) =>
  DELIMITERS[style] ? encode(DELIMITERS[style]) : ','
const flat = (value: unknown): unknown[] =>
  isRecord(value) ? Object.entries(value).flat() : [value].flat()

/** A value in a path or a header: the styles simple, label and matrix. */
export function inline(
  name: string,
  value: unknown,
  { style, explode }: Encoding,
  encode: Escape,
): string {
  if (style === 'json') return encode(JSON.stringify(value))
  const write = (item: unknown) => encode(plain(item))
  const isPairs = explode && isRecord(value)
  const items = isPairs
    ? Object.entries(value).map(([key, item]) => `${write(key)}=${write(item)}`)
    : flat(value).map(write)
  if (style === 'label') return `.${items.join(explode ? '.' : ',')}`
  if (style !== 'matrix') return items.join(delimiterOf(style, encode))
  if (isPairs) return `;${items.join(';')}`
  return (explode ? items : [items.join(',')])
    .map((item) => `;${write(name)}${item && `=${item}`}`)
    .join('')
}

function nested(name: string, value: unknown): [string, unknown][] {
  if (typeof value !== 'object' || value === null) return [[name, value]]
  return Object.entries(value).flatMap(([key, item]) => nested(`${name}[${key}]`, item))
}

/** A value in a query, a cookie or a form, as names and values. */
export function pairs(
  name: string,
  value: unknown,
  { style, explode, allowReserved }: Encoding,
  encode: Escape = percentEncode,
): [string, string][] {
  const write = (item: unknown) =>
    (allowReserved && encode === percentEncode ? keepingReserved : encode)(plain(item))
  const each = (entries: [string, unknown][]) =>
    entries.map(([key, item]): [string, string] => [encode(key), write(item)])
  if (style === 'json') return each([[name, JSON.stringify(value)]])
  if (style === 'deepObject') return each(nested(name, value))
  if (!explode) return [[encode(name), flat(value).map(write).join(delimiterOf(style, encode))]]
  return each(isRecord(value) ? Object.entries(value) : flat(value).map((item) => [name, item]))
}
