import { errorMessage, isRecord } from '@keywick/support'
import type { Upstream } from '@keywick/upstream'
import { ConnectorError } from '../../errors.js'
import { attachFixed, CONNECTOR_HEADER } from '../fixed.js'
import type { Home } from '../route.js'

/** Not the instance's own limit: giving up early on a renewal can lose the grant. */
const LIMITS = { timeoutMs: 30_000, maxBytes: 1024 * 1024 }

/** How to reach an instance's provider. */
export interface Way {
  home: Home
  upstream: Upstream
}

export interface ProviderAnswer {
  status: number
  headers: Headers
  /** Its JSON or form fields. Empty for anything else. */
  fields: Record<string, unknown>
}

export function fieldsOf(text: string): Record<string, unknown> {
  if (/^\w+=\S*$/.test(text.trim())) return Object.fromEntries(new URLSearchParams(text.trim()))
  try {
    const json: unknown = JSON.parse(text)
    return isRecord(json) ? json : {}
  } catch {
    return {}
  }
}

/** One request to a provider, with the instance's certificates. An outage is thrown as one. */
export async function askProvider(
  { home, upstream }: Way,
  url: string,
  init: RequestInit = {},
): Promise<ProviderAnswer> {
  const prepare = (to: URL, headers: Record<string, string>) => {
    const own = { ...headers, [CONNECTOR_HEADER]: '1' }
    // A gateway in front of the upstream guards its provider too.
    if (home.fixed && to.origin === home.origin) attachFixed(home.fixed, to, headers)
    delete headers.authorization
    Object.assign(headers, own)
  }
  const failed = (what: string) =>
    new ConnectorError('upstream_failed', `The OAuth provider is not available. ${what}`)
  let response: Response
  let text: string
  try {
    const redirect = init.body ? 'manual' : 'follow'
    const request = { headers: { accept: 'application/json' }, ...init, redirect } as const
    response = await upstream.fetch(url, request, { ...LIMITS, tls: home.tls, prepare })
    text = await response.text()
  } catch (error) {
    throw failed(errorMessage(error))
  }
  const { status, headers } = response
  if (status < 500 && status !== 429 && status !== 408)
    return { status, headers, fields: fieldsOf(text) }
  throw failed(`${new URL(url).host} answered HTTP ${status}. Try again later.`)
}

export const textOf = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined

export const textsOf = (value: unknown): string[] =>
  Array.isArray(value) ? value.flatMap((item) => textOf(item) ?? []) : []
