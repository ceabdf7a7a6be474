import { readFileSync } from 'node:fs'
import { isIP, type LookupFunction } from 'node:net'
import type { SecureContext } from 'node:tls'
import type { Dispatcher } from 'undici'
import { reasonOf, UpstreamError } from './errors.js'
import type { RequestOptions, TlsOptions } from './options.js'

/** A request's own limit covers these. */
const NO_TIMEOUTS = { headersTimeout: 0, bodyTimeout: 0 }

function extraAuthorities(): string[] {
  try {
    return [readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8')]
  } catch {
    return []
  }
}

function secureContextOf({ ca, cert, key }: TlsOptions): SecureContext {
  const { createSecureContext, rootCertificates } = process.getBuiltinModule('node:tls')
  try {
    // Naming one authority makes Node forget all the others.
    const trusted = ca ? [...rootCertificates, ...extraAuthorities(), ca] : undefined
    return createSecureContext({ ca: trusted, cert, key })
  } catch (cause) {
    throw new UpstreamError(
      'upstream_failed',
      `The client certificate and its key cannot be used (${reasonOf(cause)}). Give both as PEM, the key without a passphrase.`,
    )
  }
}

function pinnedLookup(addresses: readonly string[]): LookupFunction {
  const entries = addresses.map((address) => ({ address, family: isIP(address) }))
  return (_host, { all }, done) =>
    process.nextTick(() =>
      all ? done(null, entries) : done(null, addresses[0] ?? '', entries[0]?.family),
    )
}

type Agents = typeof import('./agents.js')

const DIRECT = {}

/** Kept connections: a set for each proxy and each choice of certificates or addresses. */
export class Pools {
  readonly #agents: Agents
  readonly #byChoice = new WeakMap<object, Map<string | undefined, Dispatcher>>()
  readonly #open = new Set<Dispatcher>()
  readonly #unused = new FinalizationRegistry((dispatcher: Dispatcher) => {
    if (this.#open.delete(dispatcher)) dispatcher.close().catch(() => {})
  })

  constructor(agents: Agents) {
    this.#agents = agents
  }

  dispatcherFor(proxy: string | undefined, options: RequestOptions): Dispatcher {
    const choice = options.addresses ?? options.tls ?? DIRECT
    let byProxy = this.#byChoice.get(choice)
    if (!byProxy) {
      byProxy = new Map()
      this.#byChoice.set(choice, byProxy)
    }
    let dispatcher = byProxy.get(proxy)
    if (!dispatcher) {
      dispatcher = this.#create(proxy, options)
      byProxy.set(proxy, dispatcher)
      this.#open.add(dispatcher)
      if (choice !== DIRECT) this.#unused.register(choice, dispatcher)
    }
    return dispatcher
  }

  async close(): Promise<void> {
    const open = [...this.#open]
    this.#open.clear()
    await Promise.allSettled(open.map((dispatcher) => dispatcher.destroy()))
  }

  #create(proxy: string | undefined, { tls, addresses }: RequestOptions): Dispatcher {
    const { Agent, ProxyAgent } = this.#agents
    const secure = tls && { secureContext: secureContextOf(tls) }
    // Many proxies tunnel only to port 443, so plain HTTP is forwarded.
    if (proxy)
      return new ProxyAgent({ ...NO_TIMEOUTS, uri: proxy, proxyTunnel: false, requestTls: secure })
    const pinned = addresses && { lookup: pinnedLookup([...addresses]) }
    return new Agent({ ...NO_TIMEOUTS, connect: { ...secure, ...pinned } })
  }
}
