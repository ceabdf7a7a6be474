import { isIP } from 'node:net'

const isLoopback = (name: string) => /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/.test(name)

/**
 * Why a request must be refused, if it comes through a foreign name (DNS rebinding) or from a foreign
 * page. An address needs no listing as a `Host`, because only a name can be rebound.
 */
export function siteProblem(host: string, origin: string | null, trusted: readonly string[]) {
  const isTrusted = (name: string) => isLoopback(name) || trusted.includes(name)
  const name = host.replace(/:\d+$/, '').toLowerCase()
  if (!isTrusted(name) && !isIP(name.replace(/^\[|\]$/g, ''))) {
    return 'This host name is not allowed. Set APP_URL to the address that clients use.'
  }
  if (origin === null) return undefined
  const page = URL.parse(origin)
  if (page && (page.host === host || isTrusted(page.hostname))) return undefined
  return 'Requests from this origin are not allowed. An admin can add its host to ALLOWED_HOSTS.'
}
