import { exactNumber, isInexact, isRecord, stringifyExact } from '@keywick/support'
import { HEADER_VALUE } from '../credentials/lines.js'
import { ConnectorError } from '../errors.js'
import { urlBelow } from '../http/confined-request.js'
import { type EncodedBody, encodeBody, methodOverride, setsMethod } from '../http/request-body.js'
import type { HttpRequest } from '../http/send.js'
import { inline, pairs, percentEncode, plain, verbatim } from '../http/styles.js'
import { nameOfPart, queryParts } from '../query-parts.js'
import { childPlace, fieldsAt, mapBySchema, rootPlace, wantsNumber } from '../schema-nodes.js'
import { addCredential } from './credential.js'
import type { Body, Endpoint, Parameter } from './endpoint.js'
import { followsLinks, NEXT_URL } from './next-url.js'
import type { Settings } from './settings.js'
import { recordOf } from './values.js'

type Input = Readonly<Record<string, unknown>>

const USUAL = { style: 'form', explode: true }

const refused = (message: string) => new ConnectorError('invalid_input', message)
const asParts = (list: [string, string][]) => list.map((pair) => pair.join('='))

/** A value must stay in its segment: an empty one or "." would lead to another operation. */
export function fillPath({ path, parameters }: Endpoint, input: Input): string {
  const fill = (whole: string, name: string) => {
    const parameter = parameters.find((each) => each.in === 'path' && each.name === name)
    if (!parameter) return whole
    const text = inline(name, input[parameter.property], parameter, percentEncode)
    if (/^\.{0,2}$/.test(text)) throw refused(`${parameter.property} cannot be empty, "." or "..".`)
    return text
  }
  // Some documents tell operations on one path apart by a fragment.
  return path.replace(/#.*/s, '').replace(/\{([^{}]+)\}/g, fill)
}

function* given({ parameters }: Endpoint, input: Input, place: Parameter['in']) {
  for (const parameter of parameters) {
    if (parameter.in !== place || !Object.hasOwn(input, parameter.property)) continue
    const value = input[parameter.property]
    if (value !== undefined && value !== null) yield [parameter, value] as const
  }
}

/** The rest of a link, and with `check_inputs` off, the keys that the document does not have. */
function undeclaredQuery(endpoint: Endpoint, input: Input): string[] {
  const properties = recordOf(endpoint.inputSchema.properties)
  return Object.entries(input).flatMap(([key, value]) => {
    if (Object.hasOwn(properties, key) || value === undefined || value === null) return []
    const isLink = key === NEXT_URL && followsLinks(endpoint)
    return isLink ? queryParts(String(value)) : asParts(pairs(key, value, USUAL))
  })
}

export function urlOf(endpoint: Endpoint, input: Input, baseUrl: string): URL {
  const query = undeclaredQuery(endpoint, input)
  for (const [parameter, value] of given(endpoint, input, 'query')) {
    if (parameter.style === 'whole') query.push(percentEncode(plain(value)))
    else query.push(...asParts(pairs(parameter.name, value, parameter)))
  }
  // An exploded object brings names of its own. They must not override the method.
  const declaresMethod = () => endpoint.parameters.some(({ name }) => name === '_method')
  if (query.some((part) => nameOfPart(part) === '_method') && !declaresMethod())
    throw methodOverride()
  return urlBelow(baseUrl, fillPath(endpoint, input), query)
}

function headersOf(endpoint: Endpoint, input: Input): HttpRequest['headers'] {
  const chosen = input[endpoint.choices?.accept ?? '']
  const accept = chosen ? String(chosen) : `${endpoint.accept ?? 'application/json'}, */*;q=0.5`
  const headers: HttpRequest['headers'] = { accept }
  for (const [parameter, value] of given(endpoint, input, 'header'))
    headers[parameter.name.toLowerCase()] = inline(parameter.name, value, parameter, verbatim)
  const cookies = [...given(endpoint, input, 'cookie')].flatMap(([parameter, value]) => {
    const isRaw = parameter.style === 'cookie'
    const encode = isRaw ? (text: string) => text.replace(/[;\s]/g, percentEncode) : percentEncode
    return asParts(pairs(parameter.name, value, parameter, encode))
  })
  if (cookies.length > 0) headers.cookie = cookies.join('; ')
  return headers
}

function bodyOf({ inputSchema }: Endpoint, spec: Body, value: unknown): EncodedBody {
  const { kind, mediaType, encodings, files } = spec
  const place = childPlace(rootPlace(inputSchema), 'body', inputSchema)
  const usual = (item: unknown) =>
    kind === 'multipart' && isRecord(item) ? { style: 'json', explode: true } : USUAL
  // A number of many digits travels as text, and is a number again where the document has one.
  const withNumbers = () =>
    mapBySchema(value, place, inputSchema, (leaf, at) =>
      typeof leaf === 'string' && isInexact(leaf) && wantsNumber(at) ? exactNumber(leaf) : leaf,
    )
  const encoded =
    kind === 'json'
      ? { body: stringifyExact(withNumbers()), contentType: mediaType }
      : encodeBody(kind === 'text' ? plain(value) : value, mediaType, { encodings, files, usual })
  if (setsMethod(encoded) && !fieldsAt(place).includes('_method')) throw methodOverride()
  return encoded
}

/** The request for a call. The credential is added last, so no parameter replaces it. */
export function buildRequest(
  endpoint: Endpoint,
  input: Input,
  spec: Body | undefined,
  settings: Settings,
): HttpRequest {
  const url = urlOf(endpoint, input, settings.baseUrl)
  const headers = headersOf(endpoint, input)
  const encoded = spec && input.body !== undefined ? bodyOf(endpoint, spec, input.body) : undefined
  if (encoded) headers['content-type'] = encoded.contentType
  addCredential({ url, headers }, endpoint.auth, settings)
  for (const name in headers) {
    if (!HEADER_VALUE.test(headers[name] ?? ''))
      throw refused(`The header ${name} takes one line of Latin-1 text.`)
  }
  return { url, method: endpoint.method, headers, body: encoded?.body }
}
