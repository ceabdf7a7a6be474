import { z } from 'zod'
import { ConnectorError } from '../errors.js'

const MAX_REDIRECTS = 5
const REDIRECTS = [301, 302, 303, 307, 308]

export const baseUrlSetting = z
  .url({ protocol: /^https?$/, error: 'Use an http:// or https:// address' })
  .refine(
    (url) => !/^[^/]*\/\/[^/]*@/.test(url),
    'Leave the password out: it has a secret setting of its own',
  )
  .describe('Calls can reach only what lies below this address.')

const outside = (what: string) =>
  new ConnectorError('invalid_input', `${what} leads outside the base URL, so it was not followed.`)

/** Servers differ in how often they decode a path, so look at every stage. */
function climbs(path: string): boolean {
  let stage = path
  for (let round = 0; round < 5; round++) {
    if (/(^|[/\\])\.[.\s]*\.\s*([/\\;?#\0]|$)/.test(stage.replace(/[\t\r\n]/g, ''))) return true
    const decoded = stage.replace(/%([\da-f]{2})/gi, (_, hex) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    )
    if (decoded === stage) return false
    stage = decoded
  }
  return true
}

const rootOf = (base: URL) => base.pathname.replace(/\/+$/, '')

function isInside(url: URL, base: URL): boolean {
  const isBelow = `${url.pathname}/`.startsWith(`${rootOf(base)}/`)
  return url.origin === base.origin && isBelow && !url.username && !climbs(url.pathname)
}

/** The URL of a path below the base. A full URL is accepted if it lies there. */
export function urlBelow(baseUrl: string, path: string): URL {
  const base = new URL(baseUrl)
  const target = path.trim()
  const isAbsolute = /^([a-z][a-z\d+.-]*:)?[/\\]{2}/i.test(target)
  const relative = /^(\/|\?|$)/.test(target) ? target : `/${target}`
  const url = URL.parse(isAbsolute ? target : `${base.origin}${rootOf(base)}${relative}`, base.href)
  if (!url || climbs(target.split('?')[0] ?? '') || !isInside(url, base)) throw outside('The path')
  for (const [name, value] of base.searchParams) url.searchParams.set(name, value)
  return url
}

/** Sends a request and follows its redirects, but never out of the base URL. */
export async function confinedFetch(
  send: typeof fetch,
  baseUrl: string,
  url: URL,
  init: RequestInit & { method: string },
): Promise<Response> {
  let request = { url, init }
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await send(request.url, { ...request.init, redirect: 'manual' })
    const location = response.headers.get('location')
    if (!REDIRECTS.includes(response.status) || location === null) return response
    await response.body?.cancel()
    const next = URL.parse(location, request.url.href)
    if (!next || !isInside(next, new URL(baseUrl))) throw outside('A redirect')
    const becomesGet = response.status === 303 || (response.status < 303 && init.method === 'POST')
    request = {
      url: next,
      init: becomesGet ? { ...init, method: 'GET', body: null } : request.init,
    }
  }
  throw new ConnectorError(
    'upstream_failed',
    `The server redirected more than ${MAX_REDIRECTS} times.`,
  )
}

/** An id beyond 2^53 would silently change, so it becomes a string. */
function quoteLongIntegers(json: string): string {
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token,
  )
}

/** A response's JSON or text. A status outside 2xx is an error that carries the body. */
export async function readBody(response: Response): Promise<unknown> {
  const bytes = new Uint8Array(await response.arrayBuffer())
  const type = response.headers.get('content-type') ?? ''
  let text: string
  try {
    text = new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1]).decode(bytes)
  } catch {
    text = new TextDecoder().decode(bytes)
  }
  // Whole, because cutting it here could split a secret before it is redacted.
  if (!response.ok) throw new ConnectorError('upstream_failed', `HTTP ${response.status}: ${text}`)
  if (text.includes('\0')) return `[${bytes.length} bytes of ${type || 'binary data'}]`
  if (text === '') return null
  try {
    if (!/json/i.test(type)) return text
    const value: unknown = JSON.parse(text)
    return /\d{16}/.test(text) ? JSON.parse(quoteLongIntegers(text)) : value
  } catch {
    return text
  }
}
