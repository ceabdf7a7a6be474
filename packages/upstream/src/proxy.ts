import { BlockList, isIP } from 'node:net'
import { UpstreamError } from './errors.js'

export type Env = Readonly<Record<string, string | undefined>>

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4')
const unbracketed = (host: string) => host.replace(/^\[|\]$/g, '')

/** One entry of NO_PROXY: `*`, a domain, an address, a subnet or a range, with or without a port. */
function toMatcher(entry: string): (host: string, port: string) => boolean {
  if (entry === '*') return () => true
  const [, withoutPort = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? []
  const name = unbracketed(withoutPort)
  const [first = '', rest = ''] = name.split(/[/-]/)
  const isPort = (port: string) => !onlyPort || port === onlyPort
  if (!isIP(first)) {
    const domain = name.replace(/^\*?\.|\.$/g, '')
    return (host, port) => isPort(port) && (host === domain || host.endsWith(`.${domain}`))
  }
  const addresses = new BlockList()
  try {
    if (name.includes('/')) addresses.addSubnet(first, Number(rest), familyOf(first))
    else addresses.addRange(first, rest || first, familyOf(first))
  } catch {
    // Like curl, pass over an entry that makes no sense.
  }
  return (host, port) => isPort(port) && isIP(host) > 0 && addresses.check(host, familyOf(host))
}

/** The proxy variables. As in newer Node, they hold only with `NODE_USE_ENV_PROXY=1`. */
export class ProxyVariables {
  readonly isOn: boolean
  readonly #http: { name: string; value: string } | undefined
  readonly #https: { name: string; value: string } | undefined
  readonly #exceptions: ReturnType<typeof toMatcher>[]

  constructor(env: Env) {
    const read = (name: string) => {
      const value = env[name.toLowerCase()]?.trim() || env[name]?.trim()
      return value ? { name, value } : undefined
    }
    this.isOn = /^(1|true)$/i.test(read('NODE_USE_ENV_PROXY')?.value ?? '')
    this.#http = read('HTTP_PROXY')
    this.#https = read('HTTPS_PROXY') ?? this.#http
    const entries =
      read('NO_PROXY')
        ?.value.toLowerCase()
        .split(/[\s,;]+/) ?? []
    this.#exceptions = entries.filter(Boolean).map(toMatcher)
  }

  /** The proxy's URL, which may hold a password, or nothing to connect directly. */
  proxyFor(url: URL): string | undefined {
    const variable = this.isOn ? this.#variableFor(url) : undefined
    if (!variable) return undefined
    const { name, value } = variable
    const proxy = URL.parse(value.includes('://') ? value : `http://${value}`)
    if (proxy && /^(https?|socks5):$/.test(proxy.protocol)) return proxy.href
    throw new UpstreamError(
      'upstream_failed',
      `${name} is not valid. Write it like http://proxy.example.com:3128.`,
    )
  }

  /** What to try when a connection to `url` has failed. */
  adviceFor(url: URL): string | undefined {
    const name = this.#variableFor(url)?.name
    if (!name) return undefined
    return this.isOn
      ? `The request went through the proxy in ${name}; a host in NO_PROXY is reached directly.`
      : `${name} is set but was not used. Set NODE_USE_ENV_PROXY=1 to turn the proxy on.`
  }

  #variableFor({ protocol, hostname, port }: URL) {
    const isSecure = protocol === 'https:'
    const host = unbracketed(hostname).replace(/\.$/, '')
    const usedPort = port || (isSecure ? '443' : '80')
    if (this.#exceptions.some((matches) => matches(host, usedPort))) return undefined
    return isSecure ? this.#https : this.#http
  }
}
