import { randomUUID } from 'node:crypto'
import { isRecord } from '@keywick/support'
import { ConnectorError } from '../errors.js'
import { type Encoding, pairs, verbatim, wellFormed } from './styles.js'

export type BodyKind = 'json' | 'form' | 'multipart' | 'text' | 'binary'

export interface EncodedBody {
  body: string | Uint8Array
  contentType: string
}

const KINDS: [BodyKind, RegExp][] = [
  ['json', /^[^;]*[/+]json\s*(;|$)/i],
  ['form', /^application\/x-www-form-urlencoded/i],
  ['multipart', /^multipart\/form-data/i],
  ['text', /^text\/|^[^;]*[/+](xml|yaml|x-yaml|x-ndjson|jsonl|json-seq|graphql|sql)\s*(;|$)/i],
]
const FILE_KEYS = ['text', 'base64', 'filename', 'content_type']
export const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+ *(;[\x20-\x7e]*)?$/

/** How an agent gives a file. */
export const FILE_SCHEMA = {
  description: 'A file: its text, or { text or base64, filename, content_type }',
  type: ['string', 'object'],
  properties: Object.fromEntries(FILE_KEYS.map((key) => [key, { type: 'string' }])),
  additionalProperties: false,
}

const refused = (message: string) => new ConnectorError('invalid_input', message)

export const kindOf = (mediaType: string): BodyKind =>
  KINDS.find(([, pattern]) => pattern.test(mediaType))?.[0] ?? 'binary'

export const isFileValue = (value: unknown): value is Record<string, string | undefined> =>
  isRecord(value) &&
  ('text' in value || 'base64' in value) &&
  Object.entries(value).every(([key, item]) => FILE_KEYS.includes(key) && typeof item === 'string')

/** Node would pass over what is not base64, and so send other bytes. */
function fromBase64(base64: string, where: string): Buffer {
  const compact = base64.replace(/^data:[^,]*;base64,/, '').replace(/\s+|={1,2}\s*$/g, '')
  if (/^[\w+/-]*$/.test(compact) && compact.length % 4 !== 1) return Buffer.from(compact, 'base64')
  throw refused(`${where}.base64 is not base64. Give plain text as "text".`)
}

function textBytes(text: string, mediaType: string): Buffer {
  const charset = /;\s*charset="?([\w-]+)/i.exec(mediaType)?.[1] ?? 'utf-8'
  if (/^utf-?8$/i.test(charset)) return Buffer.from(wellFormed(text))
  if (/^utf-16(le)?$/i.test(charset))
    return Buffer.from(/le$/i.test(charset) ? text : `\uFEFF${text}`, 'utf16le')
  const isLatin = /^(iso-8859-1|latin1|windows-1252)$/i.test(charset)
  const unfit = isLatin ? /[^\p{ASCII}\xa0-\xff]/u : /\P{ASCII}/u
  if (!unfit.test(text) && !/^utf-(16|32)/i.test(charset)) return Buffer.from(text, 'latin1')
  throw refused(
    `This text cannot be written as ${charset}. Use UTF-8, or give the bytes as base64.`,
  )
}

export function bytesOf(value: unknown, where: string, mediaType: string): Buffer {
  if (typeof value === 'string') return textBytes(value, mediaType)
  if (!isFileValue(value) || ('text' in value && 'base64' in value))
    throw refused(`${where} is sent as ${mediaType}, so give it as text, or as { "base64": … }.`)
  return value.base64 === undefined
    ? textBytes(value.text ?? '', mediaType)
    : fromBase64(value.base64, where)
}

/** How the fields of a form are written, where a document says so. */
export interface FormLayout {
  encodings?: Record<string, Encoding>
  /** The fields that hold files. */
  files?: readonly string[] | undefined
  /** For a field with no encoding of its own. */
  usual(value: unknown): Encoding
}

const encodingOf = ({ encodings = {}, usual }: FormLayout, name: string, value: unknown) =>
  (Object.hasOwn(encodings, name) && encodings[name]) || usual(value)

const quoted = (text: string) => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`

/** By hand, because `FormData` changes a text's line endings and gives JSON no type. */
function multipart(fields: Record<string, unknown>, layout: FormLayout): EncodedBody {
  const boundary = `keywick-${randomUUID()}`
  const chunks: Buffer[] = []
  const add = (name: string, bytes: Buffer, type?: string, filename?: string) => {
    const file = filename === undefined ? '' : `; filename=${quoted(filename)}`
    const head = `content-disposition: form-data; name=${quoted(name)}${file}\r\n`
    const typeLine = type ? `content-type: ${type}\r\n` : ''
    chunks.push(Buffer.from(`--${boundary}\r\n${head}${typeLine}\r\n`), bytes, Buffer.from('\r\n'))
  }
  for (const [name, value] of Object.entries(fields)) {
    const items = [value].flat()
    const encoding = encodingOf(layout, name, value)
    const isUpload = (item: unknown) =>
      isFileValue(item) && ('base64' in item || 'filename' in item)
    if (layout.files?.includes(name) || items.some(isUpload)) {
      for (const item of items) {
        const file = isFileValue(item) ? item : {}
        const type = file.content_type ?? encoding.mediaType ?? 'application/octet-stream'
        if (!MEDIA_TYPE.test(type)) throw refused(`body.${name}.content_type is not a media type.`)
        add(name, bytesOf(item, `body.${name}`, type), type, file.filename ?? name)
      }
      continue
    }
    const isJson = encoding.style === 'json' || (encoding.style === 'form' && items.some(isRecord))
    const type = encoding.mediaType ?? (isJson ? 'application/json' : undefined)
    for (const [key, text] of pairs(name, value, encoding, verbatim))
      add(key, Buffer.from(wellFormed(text)), type)
  }
  chunks.push(Buffer.from(`--${boundary}--\r\n`))
  return { body: Buffer.concat(chunks), contentType: `multipart/form-data; boundary=${boundary}` }
}

/** A body that is not a JSON value: a form from its fields, or anything from text or base64. */
export function encodeBody(value: unknown, mediaType: string, layout: FormLayout): EncodedBody {
  const kind = kindOf(mediaType)
  if (kind === 'multipart' && isRecord(value) && !/boundary=/i.test(mediaType))
    return multipart(value, layout)
  if (kind === 'multipart' && !/boundary=/i.test(mediaType))
    throw refused('A multipart body is an object of fields and files.')
  if (kind !== 'form' || !isRecord(value))
    return { body: bytesOf(value, 'body', mediaType), contentType: mediaType }
  const fields = Object.entries(value).flatMap(([name, item]) =>
    pairs(name, item, encodingOf(layout, name, item)),
  )
  return { body: fields.map((pair) => pair.join('=')).join('&'), contentType: mediaType }
}

/** What a server makes of a text body, as far as that is a structure. */
export function structureOf(text: string, mediaType: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    const isForm = kindOf(mediaType) === 'form'
    return isForm ? Object.fromEntries(new URLSearchParams(text)) : text
  }
}

/** Many frameworks take it as the real method, which would get round that method's switch. */
export function setsMethod({ body, contentType }: EncodedBody): boolean {
  const text = typeof body === 'string' ? body : Buffer.from(body).toString('latin1')
  if (kindOf(contentType) === 'multipart') return /\bname="?_method\b/i.test(text)
  const fields = /method|[%\\]/.test(text) && structureOf(text, contentType)
  return isRecord(fields) && Object.hasOwn(fields, '_method')
}

export const methodOverride = () =>
  refused('A call cannot set _method. Use the operation for that method.')
