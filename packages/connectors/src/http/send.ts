import { STATUS_CODES } from 'node:http'
import { readBuffer, readHeaders } from '@keywick/upstream'
import { ConnectorError, RetryLaterError } from '../errors.js'
import { withJsonBody } from '../json-body.js'
import { compactJson } from './compact-json.js'
import { completeQuery, doubledRootAdvice, isInside } from './confined-request.js'
import { decodeText } from './decode.js'
import { type HeaderMap, retryAfterSeconds, shownHeaders } from './response-headers.js'

const MAX_REDIRECTS = 5
const REDIRECTS = [301, 302, 303, 307, 308]
const UNCONNECTED =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UNREACH|CONNECT_TIMEOUT|CERT|UNABLE_TO_|WRONG_VERSION/

/** One request below a base URL. Header names are in lower case. */
export interface HttpRequest {
  url: URL
  method: string
  headers: Record<string, string>
  body?: string | Uint8Array | undefined
}

export interface Sender {
  fetch: typeof fetch
  baseUrl: string
  /** Response headers to show beside those that every caller needs. */
  shownHeaders?: readonly string[]
}

const isRead = (method: string) => method === 'GET' || method === 'HEAD'
const failed = (message: string) => new ConnectorError('upstream_failed', message)

/** The status and the headers of a result. */
function headOf(status: number, headers: HeaderMap, sender: Sender) {
  const shown = shownHeaders(headers, sender.shownHeaders)
  return shown ? { status, headers: shown } : { status }
}

function fileOf(bytes: Buffer, headers: HeaderMap): File {
  const name = /filename="?([^";]*)/i.exec(headers.get('content-disposition') ?? '')?.[1] ?? ''
  return new File([bytes], name, { type: headers.get('content-type') ?? '' })
}

/** The result for a caller. A status outside 2xx and 304 is an error that carries the body. */
function resultOf(response: Response, bytes: Buffer, sender: Sender): object {
  const { status } = response
  const headers = readHeaders(response)
  const type = headers.get('content-type') ?? ''
  const text = bytes.length === 0 ? '' : decodeText(bytes, type)
  const shown = text ?? `[${bytes.length} bytes of ${type || 'binary data'}]`
  if (!response.ok && status !== 304) {
    const wait = retryAfterSeconds(headers)
    // Whole, because cutting it here could split a secret before it is redacted.
    const reason = shown || (STATUS_CODES[status] ?? 'no reason given')
    const advice = status === 404 ? doubledRootAdvice(response.url, sender.baseUrl) : ''
    const message = `HTTP ${status}: ${advice}${reason}`
    throw wait === undefined
      ? failed(message)
      : new RetryLaterError('upstream_failed', message, wait)
  }
  const head = headOf(status, headers, sender)
  if (text === undefined) return { ...head, body: shown, file: fileOf(bytes, headers) }
  const json = text && /json/i.test(type) ? compactJson(text, bytes) : undefined
  return json ? withJsonBody(head, json) : Object.assign(head, { body: shown || null })
}

function neverLeft(cause: unknown): boolean {
  if (!(cause instanceof Error)) return false
  const { code = '', syscall } = cause as NodeJS.ErrnoException
  return syscall === 'connect' || UNCONNECTED.test(code) || neverLeft(cause.cause)
}

/** A failure around a write must not invite a second one. */
function warnOfEffect(error: unknown, status: number | undefined): unknown {
  if (!(error instanceof ConnectorError) || error instanceof RetryLaterError) return error
  const isUnsent = /credential_refused|not_connected/.test(error.code) || neverLeft(error.cause)
  if (status === undefined ? isUnsent : status >= 300) return error
  const warning = status
    ? `The request itself succeeded with HTTP ${status}: do not repeat it.`
    : 'The request may have taken effect: check before you repeat it.'
  return new ConnectorError(error.code, `${error.message} ${warning}`, { cause: error.cause })
}

/** What follows a redirect: the next request, or the result if the write is done. */
async function follow(request: HttpRequest, response: Response, sender: Sender, hop: number) {
  const { status } = response
  const { method } = request
  const next = URL.parse(response.headers.get('location') ?? '', request.url.href)
  const url = next && isInside(next, sender.baseUrl) && completeQuery(next, sender.baseUrl)
  const isDone = !isRead(method) && (status === 302 || status === 303)
  if (isDone) {
    const done = { ...headOf(status, readHeaders(response), sender), body: null }
    // After a 302, only a POST's client goes on with a GET.
    if (!url || (status === 302 && method !== 'POST')) return done
    const { 'content-type': _, ...headers } = request.headers
    return send({ url, method: 'GET', headers }, sender, hop + 1).catch(() => done)
  }
  if (!url) {
    // Without the query, which may be a signed link's.
    const place = next ? ` to ${next.origin}${next.pathname}` : ''
    throw failed(
      `HTTP ${status}: a redirect${place} leads outside the base URL, so it was not followed.`,
    )
  }
  // A browser would go on with a GET, whose success would pass for the POST's.
  if (status === 301 && method === 'POST')
    throw failed(`HTTP 301: the address has moved to ${url.pathname}. Nothing was sent there.`)
  if (hop >= MAX_REDIRECTS) throw failed(`The server redirected more than ${MAX_REDIRECTS} times.`)
  return send({ ...request, url }, sender, hop + 1)
}

/** Sends a request and follows its redirects, but never out of the base URL. */
export async function send(request: HttpRequest, sender: Sender, hop = 0): Promise<object> {
  const { url, method, headers, body } = request
  let response: Response | undefined
  try {
    response = await sender.fetch(url, { method, headers, body, redirect: 'manual' })
    if (!REDIRECTS.includes(response.status) || !response.headers.has('location'))
      return resultOf(response, await readBuffer(response), sender)
  } catch (error) {
    throw isRead(method) ? error : warnOfEffect(error, response?.status)
  }
  await response.body?.cancel().catch(() => {})
  return follow(request, response, sender, hop)
}
