import type { Answer } from './answer.js'
import { dispatch } from './dispatch.js'
import type { RequestOptions } from './options.js'
import { isGlobalFetchChanged, sendThrough } from './other-fetch.js'
import { type FetchArguments, type Outgoing, readAny, readUsual } from './outgoing.js'
import { Pools } from './pools.js'
import { type Env, ProxyVariables } from './proxy.js'
import { MAX_REDIRECTS, redirected } from './redirects.js'
import { toResponse } from './response.js'
import { Transfer } from './transfer.js'

/** How an {@link Upstream} reaches the network. */
export interface UpstreamOptions {
  /** Where the proxy variables are read, once. Default: `process.env`. */
  env?: Env | undefined
  /** Sends the requests instead of the pools, within the same limits. */
  fetch?: typeof fetch | undefined
}

const NO_OPTIONS: RequestOptions = {}

/** The one way out to the network: kept connections, proxies, certificates and limits. */
export class Upstream {
  readonly #proxies: ProxyVariables
  readonly #ownFetch: typeof fetch | undefined
  #pools: Pools | undefined

  constructor(options: UpstreamOptions = {}) {
    this.#proxies = new ProxyVariables(options.env ?? process.env)
    this.#ownFetch = options.fetch
  }

  /**
   * A standard `fetch`, with a third argument. It fails with an `UpstreamError` that names the cause.
   * A global `fetch` that the program has replaced is still what sends the request.
   */
  readonly fetch = async (
    resource: FetchArguments[0],
    init?: RequestInit,
    options: RequestOptions = NO_OPTIONS,
  ): Promise<Response> => {
    const isRequest = typeof resource === 'object' && 'url' in resource
    const url = URL.parse(isRequest ? resource.url : String(resource))
    // The platform has the answer, or the error, for what is not plain HTTP.
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
      return (this.#ownFetch ?? fetch)(resource, init)
    const signal = init?.signal ?? (isRequest ? resource.signal : undefined)
    let request: Outgoing = readUsual(url, resource, init) ?? (await readAny(url, resource, init))
    if (!this.#pools) await this.#load()
    signal?.throwIfAborted()

    const transfer = new Transfer(url, options, this.#proxies, signal)
    try {
      for (let redirects = 0; ; redirects++) {
        const answer = await this.#send(request, init, transfer)
        options.onAnswer?.(request.url, answer.headers)
        if (answer.location === undefined) {
          if (!answer.body) transfer.finish()
          return toResponse(answer, request.url, redirects > 0)
        }
        const next =
          redirects < MAX_REDIRECTS
            ? redirected(request, answer.status, answer.location)
            : `it redirects more than ${MAX_REDIRECTS} times`
        if (typeof next === 'string') throw transfer.unreachable(new Error(next))
        request = next
        transfer.url = next.url
      }
    } catch (error) {
      transfer.abort(error)
      throw error
    }
  }

  /** Whether a request to `url` would go through a proxy. */
  isProxied(url: URL): boolean {
    return this.#proxies.proxyFor(url) !== undefined
  }

  /** What to try when a host cannot be reached, if a proxy variable has a bearing on it. */
  adviceFor(url: URL): string | undefined {
    return this.#proxies.adviceFor(url)
  }

  /** Ends the requests in flight and closes the connections. A later request opens new ones. */
  async close(): Promise<void> {
    const pools = this.#pools
    this.#pools = undefined
    await pools?.close()
  }

  async #load(): Promise<void> {
    const agents = await import('./agents.js')
    this.#pools ??= new Pools(agents)
  }

  #send(asked: Outgoing, init: RequestInit | undefined, transfer: Transfer): Promise<Answer> {
    const { options } = transfer
    const { prepare } = options
    const url = prepare ? new URL(asked.url) : asked.url
    const { method, body, redirect } = asked
    // Not by spreads: V8 would make new hidden classes for each request that gains a header.
    const request = { url, method, headers: Object.assign({}, asked.headers), body, redirect }
    prepare?.(url, request.headers)
    const proxy = this.#proxies.proxyFor(url)
    const pool = this.#pools?.dispatcherFor(proxy, options)
    if (!pool) throw transfer.unreachable(new Error('the server is stopping'))
    const needsPlatform = init?.dispatcher || init?.integrity || isGlobalFetchChanged()
    const other = this.#ownFetch ?? (needsPlatform ? fetch : undefined)
    if (!other) return dispatch(pool, request, transfer)
    // A `fetch` that wraps Node's passes this on, so the proxy and the certificates still hold.
    const isRouted = proxy || options.tls || options.addresses
    const routed = isRouted ? ({ dispatcher: pool, ...init } as RequestInit) : init
    return sendThrough(other, request, routed, transfer)
  }
}
