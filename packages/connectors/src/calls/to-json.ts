import { types } from 'node:util'
import { ConnectorError } from '../errors.js'
import { unreadBody } from '../json-body.js'
import type { Scrubber } from './scrubber.js'

/** Twice a response, because escaping makes text longer. */
const MAX_OUTPUT = 20 * 1024 * 1024
const MAX_DEPTH = 1000
/** As numbers, a byte takes up to four characters. */
const MAX_BYTES = MAX_OUTPUT / 2

type Fields = Record<string, unknown>

/** What a value is written for. */
export interface Output {
  scrubber?: Scrubber | undefined
  /** The files that were met in it, each with what is written in its place. */
  files?: Map<Blob, object> | undefined
}

function standIn(file: Blob, output: Output): object {
  output.files ??= new Map()
  const known = output.files.get(file) ?? {}
  output.files.set(file, known)
  return known
}

const tooLarge = () =>
  new ConnectorError('too_large', 'The result is larger than 20 MiB. Ask for less.')

const unfit = (what: string, fix: string) =>
  new ConnectorError(
    'invalid_result',
    `The operation ran, but its result holds ${what}, which JSON cannot hold. Its author must ${fix}.`,
  )

function fromBytes(value: ArrayBufferView | ArrayBufferLike, scrubber: Scrubber | undefined) {
  if (value.byteLength > MAX_BYTES) throw tooLarge()
  const bytes = ArrayBuffer.isView(value)
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    : Buffer.from(value)
  const scrubbed = scrubber?.bytes(bytes) ?? bytes
  if (!types.isTypedArray(value) || Buffer.isBuffer(value)) return scrubbed
  return scrubbed === bytes ? value : new Uint8Array(scrubbed)
}

/** What stands in JSON for an object that is neither a list nor a plain record. */
function convert(value: object): unknown {
  if ('toJSON' in value && typeof value.toJSON === 'function') return value.toJSON()
  if (types.isBoxedPrimitive(value)) return value.valueOf()
  if (value instanceof Set) return [...value]
  if (value instanceof Map || value instanceof Headers || value instanceof URLSearchParams) {
    const entries: [unknown, unknown][] = [...value]
    const record = entries.every(([key]) => typeof key !== 'object') && Object.fromEntries(entries)
    return record && Object.keys(record).length === entries.length ? record : entries
  }
  if (value instanceof Error) return { ...value, name: value.name, message: value.message }
  if (value instanceof RegExp) return String(value)
  if (value instanceof Response) throw unfit('a Response', 'return its json() or text()')
  if ('then' in value) throw unfit('a Promise', 'await it')
  const name = Reflect.get(value, Symbol.toStringTag) ?? value.constructor?.name
  if (Symbol.asyncIterator in value) throw unfit(`a stream (${name})`, 'read it first')
  if (Object.keys(value).length === 0) throw unfit(`a ${name}`, 'turn it into plain data')
  return { ...value }
}

/** A value that `JSON.stringify` writes whole. What is plain already is not copied. */
function toPlain(value: unknown, output: Output, depth: number): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value !== 'object' || value === null) return value
  if (depth > MAX_DEPTH) throw unfit(`a circle, or over ${MAX_DEPTH} levels`, 'return less')
  if (Array.isArray(value)) return plainList(value, output, depth + 1)
  const prototype = Object.getPrototypeOf(value)
  const isRecord = prototype === Object.prototype || prototype === null
  if (isRecord && typeof (value as Fields).toJSON !== 'function')
    return plainRecord(value as Fields, output, depth + 1)
  if (types.isBigInt64Array(value) || types.isBigUint64Array(value))
    return Array.from(value, String)
  if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value))
    return fromBytes(value, output.scrubber)
  if (value instanceof Blob) return standIn(value, output)
  return toPlain(convert(value), output, depth + 1)
}

function plainList(list: unknown[], output: Output, depth: number): unknown[] {
  let copy = list
  for (let at = 0; at < list.length; at++) {
    const item = list[at]
    const plain = mayChange(item) ? toPlain(item, output, depth) : item
    if (Object.is(plain, item)) continue
    if (copy === list) copy = [...list]
    copy[at] = plain
  }
  return copy
}

function plainRecord(record: Fields, output: Output, depth: number): object {
  // A Buffer that has been through JSON already, as in another service's answer.
  if (record.type === 'Buffer' && Array.isArray(record.data)) {
    const bytes = Buffer.from(record.data)
    const scrubbed = fromBytes(bytes, output.scrubber)
    if (Buffer.isBuffer(scrubbed) && !scrubbed.equals(bytes)) return scrubbed
  }
  let copy = record
  // Unlike `Object.keys`, it makes no list for each record.
  for (const key in record) {
    const item = record[key]
    const plain = mayChange(item) ? toPlain(item, output, depth) : item
    if (Object.is(plain, item)) continue
    if (copy === record) copy = { ...record }
    copy[key] = plain
  }
  return copy
}

const mayChange = (item: unknown) => typeof item === 'object' || typeof item === 'bigint'

function serialise(value: unknown, output: Output): string {
  if (typeof value === 'function') throw unfit('a function', 'call it')
  const unread = unreadBody(value)
  if (!unread) return JSON.stringify(toPlain(value, output, 0)) ?? 'null'
  return `${serialise(Object.assign(unread.rest, { body: 0 }), output).slice(0, -2)}${unread.json}}`
}

/** A result as JSON. Bytes are scrubbed here, while they are still bytes. */
export function toJson(value: unknown, output: Output): string {
  const json = serialise(value, output)
  if (json.length > MAX_OUTPUT) throw tooLarge()
  return json
}
