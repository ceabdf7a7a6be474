import type { Outgoing } from './outgoing.js'

export const MAX_REDIRECTS = 20
const REDIRECTS = [301, 302, 303, 307, 308]
const BODY_HEADERS = /^content-(encoding|language|length|location|type)$/
const CREDENTIALS = /^(authorization|cookie|proxy-authorization)$/

export const isRedirect = (status: number): boolean => REDIRECTS.includes(status)

/** The request that follows a redirect, by the Fetch Standard, or why there is none. */
export function redirected(request: Outgoing, status: number, location: string): Outgoing | string {
  if (request.redirect === 'error') return 'unexpected redirect'
  // Servers put raw UTF-8 there, and headers are read as Latin-1.
  const url = URL.parse(Buffer.from(location, 'latin1').toString(), request.url.href)
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    return 'it redirects to an address that is not plain HTTP'
  const { method } = request
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST'
  if (!becomesGet && request.body instanceof ReadableStream)
    return 'it redirects, and a streamed body cannot be sent again'
  const leavesOrigin = url.origin !== request.url.origin
  const kept = Object.entries(request.headers).filter(
    ([name]) =>
      !(becomesGet && BODY_HEADERS.test(name)) && !(leavesOrigin && CREDENTIALS.test(name)),
  )
  const next = { ...request, url, headers: Object.fromEntries(kept) }
  return becomesGet ? { ...next, method: 'GET', body: null } : next
}
