import { errorCode, readUpTo } from '@keywick/support'
import { secureUrl } from './config.js'
import { OidcError } from './errors.js'

/** The part of `fetch` that is used to reach providers. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>

const MAX_RESPONSE_BYTES = 1024 * 1024

/** A body's text, or `undefined` as soon as it passes the limit. */
export async function readBody(message: Request | Response, maxBytes: number) {
  return (await readUpTo(message.body, maxBytes))?.toString()
}

/** A `fetch` may say what to change, as that of `@keywick/upstream` does. */
function adviceOf(error: unknown): string | undefined {
  const { advice } = Object(error)
  return typeof advice === 'string' ? advice : undefined
}

/** Adds limits of time and size, follows no redirect, and reports an outage as one. */
export function guardFetch(fetcher: Fetch, timeoutMs: number, allowHttp = false): Fetch {
  return async (url, init) => {
    const { host } = secureUrl(url, "Each of the provider's endpoints", allowHttp)
    const unavailable = (what: string, advice = 'Try again later.') =>
      new OidcError('provider_unavailable', `The provider at ${host} ${what}. ${advice}`)
    const limit = new AbortController()
    const timer = setTimeout(() => limit.abort(), timeoutMs)
    const signal = AbortSignal.any(init.signal ? [limit.signal, init.signal] : [limit.signal])
    try {
      const response = await fetcher(url, { ...init, signal, redirect: 'manual' })
      const { status, headers } = response
      const body = await readBody(response, MAX_RESPONSE_BYTES)
      if (body === undefined) throw unavailable('sent more than 1 MiB')
      if (status >= 500 || status === 429) throw unavailable(`answered HTTP ${status}`)
      return new Response(body || null, { status, headers })
    } catch (error) {
      if (error instanceof OidcError) throw error
      if (limit.signal.aborted || errorCode(error) === 'timeout')
        throw unavailable(`did not answer within ${timeoutMs / 1000} s`, adviceOf(error))
      const code = errorCode(error instanceof Error ? error.cause : undefined)
      throw unavailable(code ? `cannot be reached (${code})` : 'cannot be reached', adviceOf(error))
    } finally {
      clearTimeout(timer)
    }
  }
}

/** The error of ours that a library has wrapped in its own. */
export function findOidcError(error: unknown): OidcError | undefined {
  if (error instanceof OidcError) return error
  return error instanceof Error ? findOidcError(error.cause) : undefined
}
