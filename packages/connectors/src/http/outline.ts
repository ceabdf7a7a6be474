import type { RequestOutline } from '../connector.js'
import { fixedQueryNames, normalPath } from './confined-request.js'
import { bytesOf, isFileValue, kindOf, structureOf } from './request-body.js'

/** A body as the upstream will read it, however the caller spelt it. */
function readingOf(body: unknown, mediaType: string): unknown {
  if (typeof body === 'string') return structureOf(body, mediaType)
  const isBytes = /text|binary/.test(kindOf(mediaType)) && isFileValue(body)
  const reading = isBytes && structureOf(bytesOf(body, 'body', mediaType).toString(), mediaType)
  return typeof reading === 'object' ? reading : body
}

/** What rules judge of a request. */
export function outlineOf(
  request: { method: string; url: URL; body: unknown; mediaType: string | undefined },
  baseUrl: string,
): RequestOutline {
  const { method, url, body, mediaType = 'application/json' } = request
  const fixed = fixedQueryNames(baseUrl)
  const query = new Map<string, string | string[]>()
  for (const [name, value] of url.searchParams) {
    const earlier = query.get(name)
    if (!fixed.includes(name))
      query.set(name, earlier === undefined ? value : [earlier, value].flat())
  }
  const path = normalPath(url, baseUrl)
  return { method, path, query: Object.fromEntries(query), body: readingOf(body, mediaType) }
}
