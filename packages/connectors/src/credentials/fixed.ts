import { nameOfPart, queryParts } from '../query-parts.js'
import type { UpstreamSettings } from './upstream-settings.js'

/**
 * On every request that an operation sends. A server refuses it wherever a person must act, so that
 * a connector pointed at its own app cannot approve a call, whatever credential it holds.
 */
export const CONNECTOR_HEADER = 'x-wick-connector'

type Headers = Record<string, string>

export function markAsConnector(_url: URL, headers: Headers): void {
  headers[CONNECTOR_HEADER] = '1'
}

/** The values that an admin has fixed for every request. */
export interface Fixed {
  headers: readonly [name: string, value: string][]
  cookies: ReadonlyMap<string, string>
  /** Encoded, without the question mark. */
  query: string
  /** In lower case, because many servers ignore it. */
  queryNames: ReadonlySet<string>
}

function parseCookies(header = ''): [string, string][] {
  return header.split(';').flatMap((pair): [string, string][] => {
    const at = pair.indexOf('=')
    return at > 0 ? [[pair.slice(0, at).trim(), pair.slice(at + 1).trim()]] : []
  })
}

export function fixedOf(settings: Partial<UpstreamSettings>): Fixed | undefined {
  const { headers: plain, secretHeaders, secretQuery = {} } = settings
  const { cookie: _, ...headers } = { ...plain, ...secretHeaders }
  const cookies = new Map([plain?.cookie, secretHeaders?.cookie].flatMap(parseCookies))
  // A shared credential that was left behind must not stand in for a user's own.
  if (settings.identity === 'personal') delete headers.authorization
  const query = Object.entries(secretQuery)
  if (Object.keys(headers).length + cookies.size + query.length === 0) return undefined
  return {
    headers: Object.entries(headers),
    cookies,
    query: query.map((pair) => pair.map(encodeURIComponent).join('=')).join('&'),
    queryNames: new Set(query.map(([name]) => name.toLowerCase())),
  }
}

/** Also `key[]` and `key[0]`, which many frameworks read as `key`. */
function isFixedQuery({ queryNames }: Fixed, name: string): boolean {
  const folded = name.trim().toLowerCase()
  return queryNames.has(folded) || queryNames.has(folded.replace(/\[.*/s, ''))
}

/** Whether a value that a caller gave for this parameter would be replaced. */
export function isFixed(fixed: Fixed, place: string, name: string): boolean {
  if (place === 'query') return isFixedQuery(fixed, name)
  if (place === 'cookie') return fixed.cookies.has(name)
  return place === 'header' && fixed.headers.some(([header]) => header === name.toLowerCase())
}

/** Adds cookies to a request, in place of any with the same names. */
export function setCookies(headers: Headers, cookies: ReadonlyMap<string, string>): void {
  if (cookies.size === 0) return
  const others = parseCookies(headers.cookie).filter(([name]) => !cookies.has(name))
  headers.cookie = [...others, ...cookies].map((pair) => pair.join('=')).join('; ')
}

/** Takes out what a caller gave for fixed parameters. The rest stays exactly as it was written. */
export function dropFixedQuery(fixed: Fixed, url: URL): void {
  const parts = fixed.query ? queryParts(url.search) : []
  const kept = parts.filter((part) => !isFixedQuery(fixed, nameOfPart(part)))
  if (kept.length < parts.length) url.search = kept.join('&')
}

/** Puts the fixed values on a request. Only a header that holds the user's `ownKey` stays. */
export function attachFixed(fixed: Fixed, url: URL, headers: Headers, ownKey?: string): void {
  for (const [name, value] of fixed.headers) {
    if (ownKey === undefined || !headers[name]?.endsWith(ownKey)) headers[name] = value
  }
  setCookies(headers, fixed.cookies)
  if (!fixed.query) return
  dropFixedQuery(fixed, url)
  url.search = url.search ? `${url.search}&${fixed.query}` : fixed.query
}
