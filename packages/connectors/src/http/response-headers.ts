import { isUtf8 } from 'node:buffer'

/** What a caller needs to page on, to wait, or to find what it has made. */
const NEEDED =
  /^(link|retry-after|content-(range|disposition)|deprecation|sunset|azure-asyncoperation|odata-entityid)$|location$|(^|-)(cursor|pages?|pagination|total(pages|count)?|count|next(page)?(token)?|scroll|continuation|offset|marker|locator|after|before|more)(-|$)|rate-?limit.*(remaining|reset)|^ratelimit$/
const PRIVATE = /cookie|auth|secret|session|key|csrf|xsrf|password|credential|signature|jwt|token/
const TIMING = /(total|page)-(time|speed|duration)/
/** Names that only sound private. */
const HARMLESS =
  /(next|page|continuation|cursor|sync|delta)-?(page-?)?token$|^x-ms-continuation|^(x-)?(idempotency-key|author|keywords?)$/
const MAX_RETRY_SECONDS = 7 * 86_400

export type HeaderMap = ReadonlyMap<string, string>

/** Headers arrive as Latin-1, but some servers write UTF-8 into them. */
function asWritten(value: string): string {
  const bytes = Buffer.from(value, 'latin1')
  return isUtf8(bytes) ? bytes.toString() : value
}

/** A response's headers that are fit to show, or nothing. `also` names more that are wanted. */
export function shownHeaders(
  headers: HeaderMap,
  also: readonly string[] = [],
): Record<string, string> | undefined {
  let shown: Record<string, string> | undefined
  for (const [name, value] of headers) {
    // Frameworks put a weak ETag on every answer, and no conditional write takes one.
    const isNeeded =
      name === 'etag' ? !value.startsWith('W/') : NEEDED.test(name) && !TIMING.test(name)
    if (!isNeeded && !also.includes(name)) continue
    if (PRIVATE.test(name) && !HARMLESS.test(name)) continue
    shown ??= {}
    shown[name] = asWritten(value)
  }
  return shown
}

/** `RateLimit` as `"minute";r=0;t=30`, or in its earlier form `remaining=0, reset=30`. */
function spentLimitSeconds(header: string): string | undefined {
  const spent = header.split(/,\s*(?=")/).findLast((each) => /\b(r|remaining)=0\b/.test(each))
  return /\b(?:t|reset)=(\d+)/.exec(spent ?? '')?.[1]
}

/** How long a refusal asks the caller to wait. */
export function retryAfterSeconds(headers: HeaderMap): number | undefined {
  const now = (Date.parse(headers.get('date') ?? '') || Date.now()) / 1000
  const limit = (part: string) =>
    headers.get(`ratelimit-${part}`) ??
    headers.get(`x-ratelimit-${part}`) ??
    headers.get(`x-rate-limit-${part}`)
  const ms = headers.get('retry-after-ms') ?? headers.get('x-ms-retry-after-ms')
  const given =
    headers.get('retry-after') ??
    (ms && String(Number(ms) / 1000)) ??
    (limit('remaining') === '0'
      ? limit('reset')
      : spentLimitSeconds(headers.get('ratelimit') ?? ''))
  if (!given) return undefined
  // A proxy may have added a second one.
  const isNumbers = /^[\d., ]+$/.test(given)
  const number = isNumbers ? Math.max(...given.split(',').map(Number)) : Date.parse(given) / 1000
  // A wait, or a time in seconds or in milliseconds.
  const seconds = number > 1e12 ? number / 1000 - now : number > 5e8 ? number - now : number
  if (Number.isNaN(seconds)) return undefined
  return Math.min(Math.max(Math.ceil(seconds), 0), MAX_RETRY_SECONDS)
}
