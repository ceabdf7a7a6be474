import { isRecord } from '@keywick/support'
import type { z } from 'zod'
import { type Fixed, isFixed } from '../credentials/fixed.js'
import { ConnectorError } from '../errors.js'
import { nameOfPart, queryParts } from '../query-parts.js'
import { fixedQueryNames, urlBelow } from './confined-request.js'
import type { writeInput } from './input.js'
import {
  type EncodedBody,
  encodeBody,
  type FormLayout,
  kindOf,
  methodOverride,
  setsMethod,
  structureOf,
} from './request-body.js'
import type { HttpRequest } from './send.js'
import { percentEncode } from './styles.js'

type Input = z.output<typeof writeInput>

export const ACCEPT = 'application/json, text/*;q=0.9, */*;q=0.5'

const isNested = (value: unknown) => [value].flat().some((item) => typeof item === 'object' && item)

/** Nested fields go in brackets, which is what the frameworks that take them read. */
const FORM: FormLayout = {
  usual: (value) => ({ style: isNested(value) ? 'deepObject' : 'form', explode: true }),
}
const MULTIPART: FormLayout = {
  usual: (value) => ({ style: isRecord(value) ? 'json' : 'form', explode: true }),
}

export function urlOf({ path, query = {} }: Input, method: string, baseUrl: string): URL {
  const parts: string[] = []
  for (const [name, values] of Object.entries(query)) {
    for (const value of Array.isArray(values) ? values : [values])
      parts.push(`${percentEncode(name)}=${percentEncode(String(value))}`)
  }
  const url = urlBelow(baseUrl, path, parts)
  if (method !== 'GET' && path.includes('#')) {
    throw new ConnectorError(
      'invalid_input',
      'A "#" and what follows it in the path would not be sent. Write it as %23.',
    )
  }
  if (/method|%/.test(url.search) && url.searchParams.has('_method')) throw methodOverride()
  return url
}

function bodyOf({ body, content_type: given }: Input): EncodedBody {
  const isText = typeof body === 'string'
  const isPlainText = isText && typeof structureOf(body, '') !== 'object'
  const type = given ?? (isPlainText ? 'text/plain; charset=utf-8' : 'application/json')
  const kind = kindOf(type)
  if (kind === 'json' && !isText) return { body: JSON.stringify(body), contentType: type }
  return encodeBody(body, type, kind === 'form' ? FORM : MULTIPART)
}

/** The request for a call, without its credential. */
export function buildRequest(method: string, input: Input, baseUrl: string): HttpRequest {
  const url = urlOf(input, method, baseUrl)
  const headers: HttpRequest['headers'] = { accept: input.accept ?? ACCEPT }
  if (input.body === undefined) {
    if (input.content_type) headers['content-type'] = input.content_type
    return { url, method, headers }
  }
  const encoded = bodyOf(input)
  if (setsMethod(encoded)) throw methodOverride()
  headers['content-type'] = encoded.contentType
  return { url, method, headers, body: encoded.body }
}

/** The parts of an input that cannot reach the upstream, in words for the caller. */
export function unsentParts(
  input: Record<string, unknown>,
  baseUrl: string,
  fixed: Fixed | undefined,
): string[] {
  const { path, query } = input
  const text = typeof path === 'string' ? path : ''
  const notes = text.includes('#') ? ['A "#" and what follows it in the path was not sent.'] : []
  const inBase = fixedQueryNames(baseUrl)
  if (inBase.length === 0 && !fixed) return notes
  const inPath = queryParts(/\?[^#]*/.exec(text)?.[0] ?? '').map(nameOfPart)
  const names = new Set([...inPath, ...Object.keys(isRecord(query) ? query : {})])
  for (const name of names) {
    if (inBase.includes(name) || (fixed && isFixed(fixed, 'query', name)))
      notes.push(`The query parameter "${name}" is set by an admin.`)
  }
  for (const [key, header] of [
    ['accept', 'Accept'],
    ['content_type', 'Content-Type'],
  ] as const) {
    if (input[key] !== undefined && fixed && isFixed(fixed, 'header', header))
      notes.push(`The header ${header} is set by an admin.`)
  }
  return notes
}
