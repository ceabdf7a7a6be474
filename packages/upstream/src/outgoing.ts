export type FetchArguments = Parameters<typeof fetch>

/** One request, as it goes on the wire. Header names are in lower case. */
export interface Outgoing {
  url: URL
  method: string
  headers: Record<string, string>
  /** A stream can be sent only once. */
  body: string | Uint8Array | ReadableStream | null
  redirect: NonNullable<RequestInit['redirect']>
}

const USUAL_METHOD = /^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/
const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/

function plainHeaders(given: Record<string, unknown>): Record<string, string> | undefined {
  const headers: Record<string, string> = {}
  for (const name of Object.keys(given)) {
    const key = name.toLowerCase()
    const value = given[name]
    if (key in headers || typeof value !== 'string' || !HEADER_VALUE.test(value)) return undefined
    headers[key] = value.trim()
  }
  return headers
}

function headersOf(given: RequestInit['headers']): Record<string, string> {
  if (given === undefined) return {}
  const isRecord = Object.getPrototypeOf(given) === Object.prototype
  return (
    (isRecord && plainHeaders(given as Record<string, unknown>)) ||
    Object.fromEntries(new Headers(given))
  )
}

/** The usual request, read without the cost of a `Request`. */
export function readUsual(
  url: URL,
  resource: FetchArguments[0],
  init: RequestInit = {},
): Outgoing | undefined {
  const { method = 'GET', body = null, redirect = 'follow' } = init
  const isAddress = typeof resource === 'string' || resource instanceof URL
  if (!isAddress || !USUAL_METHOD.test(method)) return undefined
  if (body !== null && (typeof body !== 'string' || method === 'GET' || method === 'HEAD'))
    return undefined
  const headers = headersOf(init.headers)
  if (body !== null) headers['content-type'] ??= 'text/plain;charset=UTF-8'
  return { url, method, headers, body, redirect }
}

/** Any request that `fetch` takes, by the platform's own rules. */
export async function readAny(url: URL, ...[resource, init]: FetchArguments): Promise<Outgoing> {
  const request = new Request(resource, init)
  const isStream = Symbol.asyncIterator in Object(init?.body)
  const { method, redirect } = request
  const body =
    isStream || !request.body ? request.body : new Uint8Array(await request.arrayBuffer())
  return { url, method, headers: Object.fromEntries(request.headers), body, redirect }
}
