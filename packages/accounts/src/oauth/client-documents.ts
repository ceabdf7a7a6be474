import { isIP } from 'node:net'
import { errorCode } from '@keywick/support'
import { Upstream } from '@keywick/upstream'
import { type Client, readClientMetadata } from './client-metadata.js'
import { OAuthError } from './errors.js'
import { jsonObject, readBody } from './messages.js'
import { type DocumentNetwork, systemNetwork } from './pinned-fetch.js'

const TIMEOUT_MS = 5000
const MAX_CACHED = 500
const DEFAULT_CACHE_SECONDS = 300
const MAX_CACHE_SECONDS = 86_400
/** How long after it has expired a copy still stands in for a document that cannot be fetched. */
const STALE_MS = 7 * 86_400_000

const unusable = (problem: string) =>
  new OAuthError('invalid_client', `The app's metadata document ${problem}.`)

/** The document may be fine: the way to it is not. */
class UnreachableError extends OAuthError {
  constructor(problem: string, advice = 'Try again later.') {
    super(
      'invalid_client',
      `The app's metadata document ${problem}. ${advice} If this server has no way out to the internet, an admin can turn off the setting oauth_client_documents, so that apps register instead.`,
    )
  }
}

function codeOf(error: unknown): string {
  const code = errorCode((error as Error | undefined)?.cause) ?? errorCode(error)
  return code ? ` (${code})` : ''
}

export const isDocumentUrl = (clientId: string): boolean => /^https?:\/\//i.test(clientId)

async function arePublic(addresses: string[]): Promise<boolean> {
  const { default: ipaddr } = await import('ipaddr.js')
  return addresses.every((text) => {
    if (!isIP(text)) return false
    const address = ipaddr.parse(text)
    // Outside 2000::/3 lie the forms that wrap an IPv4 address.
    const isGlobal = address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR('2000::/3'))
    return isGlobal && address.range() === 'unicast'
  })
}

function cacheSeconds(control: string): number {
  if (/no-store|no-cache/i.test(control)) return 0
  const seconds = /\bmax-age=(\d+)/i.exec(control)?.[1] ?? DEFAULT_CACHE_SECONDS
  return Math.min(Number(seconds), MAX_CACHE_SECONDS)
}

function readDocument(id: string, text: string): Client {
  const document = jsonObject(text)
  if (document.client_id !== id) throw unusable('names another client_id than its own address')
  const { token_endpoint_auth_method: method = 'none' } = document
  const methods = [method, document.token_endpoint_auth_methods_supported].flat()
  if (!methods.includes('none') || 'client_secret' in document) {
    throw unusable('must allow the token_endpoint_auth_method "none", and hold no secret')
  }
  if (typeof document.client_name !== 'string') throw unusable('has no client_name')
  return { id, ...readClientMetadata(document) }
}

/** Clients whose ID is the address of their metadata. */
export class ClientDocuments {
  readonly #network: DocumentNetwork
  readonly #cache = new Map<string, { client: Client; expiresAt: number }>()

  readonly #upstream: Upstream | undefined

  constructor(network?: DocumentNetwork, upstream = new Upstream()) {
    this.#network = network ?? systemNetwork(upstream)
    this.#upstream = network ? undefined : upstream
  }

  cached(id: string): Client | undefined {
    const entry = this.#cache.get(id)
    return entry && entry.expiresAt > Date.now() ? entry.client : undefined
  }

  lastGood(id: string): Client | undefined {
    const entry = this.#cache.get(id)
    return entry && entry.expiresAt + STALE_MS > Date.now() ? entry.client : undefined
  }

  async fetch(id: string): Promise<Client> {
    const url = URL.parse(id)
    // Comparing with the parsed form rules out dot segments, a password and a fragment.
    const isPlain = url && id === url.origin + url.pathname + url.search
    if (!isPlain || url.protocol !== 'https:' || url.pathname === '/') {
      throw unusable('needs a plain https address with a path')
    }
    const limit = new AbortController()
    const timer = setTimeout(() => limit.abort(), TIMEOUT_MS)
    // A name lookup cannot be cancelled, only abandoned.
    const late = new Promise<never>((_, reject) => limit.signal.addEventListener('abort', reject))
    try {
      const { text, seconds } = await Promise.race([this.#download(url, limit.signal), late])
      const client = readDocument(id, text)
      this.#cache.delete(id)
      const [oldest = ''] = this.#cache.keys()
      if (this.#cache.size >= MAX_CACHED) this.#cache.delete(oldest)
      this.#cache.set(id, { client, expiresAt: Date.now() + seconds * 1000 })
      return client
    } catch (error) {
      const fault =
        error instanceof OAuthError
          ? error
          : new UnreachableError(`did not arrive within ${TIMEOUT_MS / 1000} s`)
      // A publisher who has withdrawn or broken the document is not overruled by an old copy.
      if (!(fault instanceof UnreachableError)) this.#cache.delete(id)
      const kept = this.lastGood(id)
      if (kept) return kept
      throw fault
    } finally {
      clearTimeout(timer)
      limit.abort()
    }
  }

  async #resolve(host: string, url: URL): Promise<string[]> {
    const failed = (error?: unknown) =>
      new UnreachableError(
        `cannot be fetched: this server cannot look up the name ${host}${codeOf(error)}`,
        this.#upstream?.adviceFor(url),
      )
    const addresses = await this.#network
      .resolve(host)
      .catch((error) => Promise.reject(failed(error)))
    if (addresses.length === 0) throw failed()
    return addresses
  }

  async #download(url: URL, signal: AbortSignal) {
    const host = url.hostname.replace(/^\[|\]$/g, '')
    const addresses = isIP(host)
      ? [host]
      : await this.#resolve(host, url).catch((error) => {
          // Behind a proxy, only the proxy may know outside names. An inside one would have resolved here.
          if (this.#upstream?.isProxied(url)) return []
          throw error
        })
    if (!(await arePublic(addresses))) throw new UnreachableError('is not at a public address')
    signal.throwIfAborted()
    const response = await this.#network.fetch(url.href, { addresses, signal }).catch((error) => {
      throw new UnreachableError(
        `cannot be fetched: this server cannot connect to ${url.host}${codeOf(error)}`,
        this.#upstream?.adviceFor(url),
      )
    })
    const { status } = response
    if (status !== 200) {
      await response.body?.cancel()
      const problem = `cannot be fetched from ${url.host}${status ? ` (HTTP ${status})` : ''}`
      throw status === 404 || status === 410 ? unusable(problem) : new UnreachableError(problem)
    }
    const text = await readBody(response)
    if (text === undefined) throw unusable('is larger than 16 KiB')
    return { text, seconds: cacheSeconds(response.headers.get('cache-control') ?? '') }
  }
}
