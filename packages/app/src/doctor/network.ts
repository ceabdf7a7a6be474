import { once } from 'node:events'
import { connect } from 'node:net'
import { errorCode, errorMessage } from '@keywick/support'
import type { Env } from '../options.js'
import type { Services } from '../services.js'
import { type Finding, findingsOf } from './finding.js'

const ANSWER_MS = 5000
const PROXY_PORTS: Record<string, number> = { 'http:': 80, 'https:': 443, 'socks5:': 1080 }

const isLoopback = (host: string) => /^(localhost|127\.[\d.]+|\[?::1\]?)$/.test(host)

export async function checkAppUrl(services: Services): Promise<Finding> {
  const { ok, warn } = findingsOf('APP_URL')
  const { environment, configs, upstream } = services
  const url = services.url()
  if (!environment.url && !configs.app.appUrl) {
    return isLoopback(environment.host) && environment.trustedProxies === 0
      ? ok(`It is not set, so links lead to ${url}, which suits this machine only.`)
      : warn(`It is not set, so links and sign-ins lead to ${url}. Set it to the public address.`)
  }
  const { protocol, hostname } = new URL(url)
  const problems =
    protocol === 'http:' && !isLoopback(hostname)
      ? [`${url} is plain HTTP, so tokens and passwords can be read on the way. Use https://.`]
      : []
  try {
    const options = { timeoutMs: ANSWER_MS, maxBytes: 1e6 }
    const response = await upstream.fetch(`${url}/health`, { redirect: 'manual' }, options)
    const answer = (await response.json().catch(() => ({}))) as { status?: string; reason?: string }
    if (answer?.reason) problems.push(`The server at ${url} is unhealthy. ${answer.reason}`)
    else if (answer?.status !== 'ok') {
      problems.push(
        `${url}/health answers HTTP ${response.status}, and not as this app does. Check the address, its path, and the reverse proxy.`,
      )
    }
  } catch (error) {
    problems.push(`${errorMessage(error)} Start the server, or correct APP_URL (${url}).`)
  }
  return problems.length > 0 ? warn(problems.join(' ')) : ok(`The app answers at ${url}.`)
}

export function checkReverseProxy(services: Services): Finding[] {
  if (services.environment.trustedProxies > 0 || !services.url().startsWith('https:')) return []
  return [
    findingsOf('proxy').warn(
      'APP_URL is https, so a proxy is in front, and every client is logged and limited under its address. Set TRUST_PROXY=1.',
    ),
  ]
}

export async function checkOutgoingProxy(env: Env): Promise<Finding[]> {
  const { ok, warn, fail } = findingsOf('proxy')
  const read = (name: string) => env[name.toLowerCase()]?.trim() || env[name]?.trim() || ''
  const names = ['HTTPS_PROXY', 'HTTP_PROXY'].filter(read)
  if (names.length === 0) return [ok('Requests go out directly.')]
  if (!/^(1|true)$/i.test(read('NODE_USE_ENV_PROXY')))
    return [warn(`${names[0]} is set but not used. Set NODE_USE_ENV_PROXY=1 to turn it on.`)]
  return Promise.all(
    names.map(async (name) => {
      const proxy = URL.parse(read(name).includes('://') ? read(name) : `http://${read(name)}`)
      const port =
        proxy && PROXY_PORTS[proxy.protocol] && (+proxy.port || PROXY_PORTS[proxy.protocol])
      if (!port) return fail(`${name} is not valid. Write it like http://proxy.example.com:3128.`)
      const socket = connect(port, proxy.hostname.replace(/^\[|\]$/g, ''))
      return once(socket, 'connect', { signal: AbortSignal.timeout(ANSWER_MS) })
        .then(
          () => ok(`${name}: ${proxy.host} takes connections.`),
          (error) =>
            fail(`${name}: ${proxy.host} cannot be reached (${errorCode(error)}). Correct it.`),
        )
        .finally(() => socket.destroy())
    }),
  )
}
