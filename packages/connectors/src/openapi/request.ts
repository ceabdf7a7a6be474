import { isRecord } from '@keywick/support'
import { ConnectorError } from '../errors.js'
import { urlBelow } from '../http/confined-request.js'
import type { Auth, Body, Endpoint } from './endpoint.js'
import type { Settings } from './settings.js'
import { inline, pairs, percentEncode } from './styles.js'

type Input = Readonly<Record<string, unknown>>

const verbatim = (text: string) => text
const joined = (list: [string, string][], separator: string) =>
  list.map((pair) => pair.join('=')).join(separator)
const refused = (message: string) => new ConnectorError('invalid_input', message)

function chooseAuth(
  { auth: ways }: Endpoint,
  { auth, authName, credential, username }: Settings,
): Auth | undefined {
  if (!credential && !username) return undefined
  if (auth !== 'auto')
    return auth === 'bearer' || auth === 'basic' ? { type: auth } : { type: auth, name: authName }
  if (!ways) return { type: username ? 'basic' : 'bearer' }
  return ways.find(({ type }) => (type === 'basic') === Boolean(username)) ?? ways[0]
}

/** A value must stay in its segment: an empty one or "." would lead to another operation. */
function fillPath({ path, parameters }: Endpoint, input: Input): string {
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

function encodeBody({ kind, encodings }: Body, value: unknown): string | FormData {
  if (kind === 'json') return JSON.stringify(value)
  if (kind === 'text') return String(value)
  const fields = Object.entries(isRecord(value) ? value : {}).flatMap(([name, item]) => {
    const isJson = kind === 'multipart' && isRecord(item)
    const usual = { style: isJson ? 'json' : 'form', explode: true }
    const encoding = Object.hasOwn(encodings, name) ? encodings[name] : undefined
    return pairs(name, item, encoding ?? usual, kind === 'form' ? percentEncode : verbatim)
  })
  if (kind === 'form') return joined(fields, '&')
  const form = new FormData()
  for (const field of fields) form.append(...field)
  return form
}

/** The request for a call. The credential is added last, so no parameter replaces it. */
export function buildRequest(
  endpoint: Endpoint,
  input: Input,
  settings: Settings,
): { url: URL; init: RequestInit & { method: string } } {
  const url = urlBelow(settings.baseUrl, fillPath(endpoint, input))
  const headers = new Headers({ accept: `${endpoint.accept ?? 'application/json'}, */*;q=0.5` })
  const setHeader = (name: string, value: string) => {
    if (/[^\t\x20-\x7e\xa0-\xff]/.test(value))
      throw refused(`The header ${name} takes one line of Latin-1 text.`)
    headers.set(name, value)
  }
  const lists: Record<'query' | 'cookie', [string, string][]> = { query: [], cookie: [] }
  for (const parameter of endpoint.parameters) {
    const { name, property, in: place } = parameter
    const value = Object.hasOwn(input, property) ? input[property] : undefined
    if (value === undefined || value === null || place === 'path') continue
    if (place === 'header') setHeader(name, inline(name, value, parameter, verbatim))
    else lists[place] = lists[place].concat(pairs(name, value, parameter))
  }
  // An exploded object brings names of its own. They must not override the admin's or the method.
  const isOwn = (name: string) =>
    name === '_method' && endpoint.parameters.some((each) => each.name === name)
  const fixed = [...url.searchParams.keys()].map(percentEncode)
  lists.query = lists.query.filter(([name]) => !fixed.includes(name))
  if (lists.query.some(([name]) => name === '_method' && !isOwn(name)))
    throw refused('A call cannot set _method.')

  const auth = chooseAuth(endpoint, settings)
  const { credential = '', username } = settings
  if (auth?.type === 'bearer')
    setHeader('authorization', `Bearer ${credential.trim().replace(/^bearer +/i, '')}`)
  else if (auth?.type === 'basic') {
    const pair =
      username || !credential.includes(':') ? `${username ?? ''}:${credential}` : credential
    setHeader('authorization', `Basic ${Buffer.from(pair).toString('base64')}`)
  } else if (auth?.type === 'header') setHeader(auth.name, credential)
  else if (auth?.type === 'query' || auth?.type === 'cookie') {
    const encode = auth.type === 'query' ? percentEncode : verbatim
    const name = encode(auth.name)
    lists[auth.type] = [
      ...lists[auth.type].filter(([other]) => other !== name),
      [name, encode(credential.trim())],
    ]
  }
  url.search = [url.search.slice(1), joined(lists.query, '&')].filter(Boolean).join('&')
  if (lists.cookie.length > 0) setHeader('cookie', joined(lists.cookie, '; '))

  const { method, body: spec } = endpoint
  const body = spec && input.body !== undefined ? encodeBody(spec, input.body) : undefined
  if (spec && typeof body === 'string') setHeader('content-type', spec.mediaType)
  return { url, init: { method, headers, body } }
}
