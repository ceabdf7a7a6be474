import { isRecord, parseExactJson, readUpTo } from '@keywick/support'

export const MAX_BODY_BYTES = 4 * 1024 * 1024
/** It refuses other bytes, which would go on as U+FFFD. */
const UTF8 = new TextDecoder('utf-8', { fatal: true })
const MAX_DEPTH = 64
/** Most requests have too few brackets to be too deep, and a pattern finds that sooner. */
const MANY_BRACKETS = new RegExp(`^(?:[^[{]*[[{]){${MAX_DEPTH + 1}}`)

/** A request that is answered with an HTTP error before the protocol sees it. */
export function refusal(
  status: number,
  message: string,
  headers?: Record<string, string>,
): Response {
  const code = status === 400 ? -32700 : -32000
  return Response.json({ jsonrpc: '2.0', error: { code, message }, id: null }, { status, headers })
}

/** A request's headers, by their names in lower case. */
export type HeaderReader = Pick<Headers, 'get'>

export const bearerToken = (headers: HeaderReader) =>
  /^bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1]
export const isJson = (headers: HeaderReader) =>
  /^\s*application\/json\s*(;|$)/i.test(headers.get('content-type') ?? '')
export const acceptsStream = (headers: HeaderReader) =>
  /text\/event-stream/i.test(headers.get('accept') ?? '')
export const acceptsJson = (headers: HeaderReader) =>
  /application\/(json|\*)|\*\/\*/i.test(headers.get('accept') || '*/*')

function isTooDeep(json: string): boolean {
  if (!MANY_BRACKETS.test(json)) return false
  let depth = 0
  let inString = false
  for (let index = 0; index < json.length; index++) {
    const character = json[index]
    if (inString) {
      if (character === '\\') index++
      else if (character === '"') inString = false
    } else if (character === '"') inString = true
    else if (character === '}' || character === ']') depth--
    else if ((character === '{' || character === '[') && ++depth > MAX_DEPTH) return true
  }
  return false
}

async function readBytes(request: Request): Promise<Uint8Array | undefined> {
  const declared = request.headers.get('content-length')
  if (declared === null)
    return readUpTo(request.body?.values({ preventCancel: true }), MAX_BODY_BYTES)
  const bytes = Number(declared) <= MAX_BODY_BYTES ? await request.arrayBuffer() : undefined
  return bytes && bytes.byteLength <= MAX_BODY_BYTES ? new Uint8Array(bytes) : undefined
}

/** Some clients send a call's `arguments` as a string of JSON. */
export function parseStringArguments(message: unknown): void {
  const params = isRecord(message) && message.method === 'tools/call' ? message.params : undefined
  if (!isRecord(params) || typeof params.arguments !== 'string') return
  try {
    params.arguments = parseExactJson(params.arguments || '{}')
  } catch {
    // The SDK refuses it as invalid.
  }
}

const notJson = () => refusal(400, 'The request is not valid JSON in UTF-8.')

/** A body's JSON, or the reason to refuse it. */
export function parseMessage(bytes: Uint8Array): { message: unknown } | Response {
  try {
    const text = UTF8.decode(bytes)
    if (isTooDeep(text))
      return refusal(400, `The request is nested deeper than ${MAX_DEPTH} levels.`)
    const message: unknown = parseExactJson(text)
    parseStringArguments(message)
    return { message }
  } catch {
    return notJson()
  }
}

/** The request's JSON, or the reason to refuse it. */
export function readMessage(request: Request): Promise<{ message: unknown } | Response> {
  if (!isJson(request.headers))
    return Promise.resolve(refusal(415, 'Send the header "Content-Type: application/json".'))
  return readBytes(request).then(
    (bytes) =>
      bytes === undefined
        ? refusal(413, 'The request is larger than the limit of 4 MiB.')
        : parseMessage(bytes),
    notJson,
  )
}
