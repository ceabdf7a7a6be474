import type { IncomingMessage } from 'node:http'
import { type HeaderReader, isJson, MAX_BODY_BYTES } from './message.js'

const PLAIN_HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i

/** The headers of a POST of JSON that states its length, names no header twice, and is not a page's. */
export function ordinaryHeaders(incoming: IncomingMessage): HeaderReader | undefined {
  const { method, headers, rawHeaders } = incoming
  // Of two with one name, Node may keep only the first.
  if (method !== 'POST' || rawHeaders.length !== 2 * Object.keys(headers).length) return undefined
  const reader = { get: (name: string) => (headers[name] as string | undefined) ?? null }
  const isWithinLimit = Number(headers['content-length']) <= MAX_BODY_BYTES
  const isPlain = headers.origin === undefined && PLAIN_HOST.test(headers.host ?? '')
  return isWithinLimit && isPlain && isJson(reader) ? reader : undefined
}

/** `onBody` is never called if the client goes away first. */
export function readBody(incoming: IncomingMessage, onBody: (body: Buffer) => void): void {
  const chunks: Buffer[] = []
  incoming.on('data', (chunk) => chunks.push(chunk))
  incoming.on('end', () => {
    const body = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)
    chunks.length = 0
    onBody(body)
  })
}
