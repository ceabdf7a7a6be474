import { unescape as percentDecode } from 'node:querystring'
import { z } from 'zod'
import { ConnectorError } from '../errors.js'
import { nameOfPart, queryParts } from '../query-parts.js'
import { percentEncode } from './styles.js'

export const baseUrlSetting = z
  .url({ protocol: /^https?$/, error: 'Use an http:// or https:// address' })
  .refine(
    (url) => !/^[^/]*\/\/[^/]*@/.test(url),
    'Leave the password out: it has a secret setting of its own',
  )
  .describe('Calls can reach only what lies below this address.')

export const checkPathSetting = z
  .string()
  .max(2000)
  .optional()
  .describe('What "Test connection" asks for, such as /me. It should need the credential.')

export const CHECK_PATH_ADVICE = 'Set check_path to a path that needs it, such as /me.'

interface Base {
  origin: string
  root: string
  fixed: string[]
  fixedNames: string[]
}

const MAX_REMEMBERED = 1000
const bases = new Map<string, Base>()

function baseOf(baseUrl: string): Base {
  let base = bases.get(baseUrl)
  if (base) return base
  const { origin, pathname, search } = new URL(baseUrl)
  const fixed = queryParts(search)
  base = { origin, root: pathname.replace(/\/+$/, ''), fixed, fixedNames: fixed.map(nameOfPart) }
  if (bases.size >= MAX_REMEMBERED) bases.clear()
  bases.set(baseUrl, base)
  return base
}

const outside = () =>
  new ConnectorError(
    'invalid_input',
    'The path leads outside the base URL, so it was not followed.',
  )

/** Servers differ in how often they decode a path, so look at every stage. */
function climbs(path: string): boolean {
  if (!/[.%]/.test(path)) return false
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

export function isInside(url: URL, baseUrl: string): boolean {
  const { origin, root } = baseOf(baseUrl)
  const { pathname } = url
  const isBelow = `${pathname}/`.startsWith(`${root}/`)
  return url.origin === origin && isBelow && !url.username && !url.password && !climbs(pathname)
}

/** The names in the base URL's own query, which no call can change. */
export const fixedQueryNames = (baseUrl: string): readonly string[] => baseOf(baseUrl).fixedNames

/** Adds the base URL's own query and `more` to a URL's. */
export function completeQuery(url: URL, baseUrl: string, more: readonly string[] = []): URL {
  const { fixed, fixedNames } = baseOf(baseUrl)
  if (fixed.length === 0 && more.length === 0) return url
  const isFree = (part: string) => fixed.length === 0 || !fixedNames.includes(nameOfPart(part))
  url.search = `?${[...queryParts(url.search).filter(isFree), ...fixed, ...more.filter(isFree)].join('&')}`
  return url
}

/** The URL of a path below the base. A full URL is accepted if it lies there. */
export function urlBelow(baseUrl: string, path: string, query?: readonly string[]): URL {
  const { origin, root } = baseOf(baseUrl)
  const given = path.trim()
  const isAbsolute = /^([a-z][a-z\d+.-]*:)?[/\\]{2}/i.test(given)
  // A URL parser would drop or change these.
  const target = given.replace(/[\\\p{Cc}\p{Cs}]/gu, percentEncode)
  const relative = /^(\/|\?|$)/.test(target) ? target : `/${target}`
  const url = isAbsolute ? URL.parse(target, origin) : URL.parse(origin + root + relative)
  const isAstray = given.startsWith('\\\\') || climbs(given.split('?')[0] ?? '')
  if (!url || isAstray || !isInside(url, baseUrl)) throw outside()
  return completeQuery(url, baseUrl, query)
}

/** A URL's path below the base, as it is written. */
export const pathBelow = (url: URL, baseUrl: string): string =>
  url.pathname.slice(baseOf(baseUrl).root.length)

/** Many APIs give links from the host's root, which then get the base's path a second time. */
export function doubledRootAdvice(url: string, baseUrl: string): string {
  const { origin, root } = baseOf(baseUrl)
  const isDoubled = root !== '' && url.startsWith(`${origin}${root}${root}/`)
  return isDoubled ? `The base URL ends in ${root} already. Leave ${root} out of the path. ` : ''
}

/** The path below the base as the most lenient server would route it. */
export function normalPath(url: URL, baseUrl: string): string {
  let path = pathBelow(url, baseUrl)
  for (let round = 0; round < 5; round++) path = percentDecode(path)
  const segments = path.split(/[/\\]/).map((segment) => segment.replace(/;.*/s, '').trim())
  return `/${segments.filter((segment) => segment !== '' && segment !== '.').join('/')}`
}
