import { isRecord, parseExactJson, readUpTo } from '@keywick/support'

export const MAX_BODY_BYTES = 4 * 1024 * 1024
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

export const acceptsStream = (headers: Headers) =>
  /text\/event-stream/i.test(headers.get('accept') ?? '')
export const acceptsJson = (headers: Headers) =>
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

async function readText(request: Request): Promise<string | undefined> {
  const declared = request.headers.get('content-length')
  if (declared !== null) {
    const text = Number(declared) <= MAX_BODY_BYTES ? await request.text() : undefined
    return text !== undefined && text.length <= MAX_BODY_BYTES ? text : undefined
  }
  const bytes = await readUpTo(request.body?.values({ preventCancel: true }), MAX_BODY_BYTES)
  return bytes && new TextDecoder().decode(bytes)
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

/** The request's JSON, or the reason to refuse it. */
export async function readMessage(request: Request): Promise<{ message: unknown } | Response> {
  if (!/^\s*application\/json\s*(;|$)/i.test(request.headers.get('content-type') ?? '')) {
    return refusal(415, 'Send the header "Content-Type: application/json".')
  }
  try {
    const text = await readText(request)
    if (text === undefined) return refusal(413, 'The request is larger than the limit of 4 MiB.')
    if (isTooDeep(text))
      return refusal(400, `The request is nested deeper than ${MAX_DEPTH} levels.`)
    const message: unknown = parseExactJson(text)
    parseStringArguments(message)
    return { message }
  } catch {
    return refusal(400, 'The request is not valid JSON in UTF-8.')
  }
}
