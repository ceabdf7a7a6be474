import type { IncomingMessage, ServerResponse } from 'node:http'
import type { ConsoleHandler } from '@keywick/console'
import { catchUp } from '@keywick/db'
import { createMcpHandler } from '@keywick/mcp'
import { Hono } from 'hono'
import { getPath } from 'hono/utils/url'
import { createHealth } from './health.js'
import { createMetrics } from './metrics.js'
import type { Services } from './services.js'

const MCP_PATHS = ['/mcp', '/mcp/']

/** What a server knows of a connection: `ip`, or the two messages that @hono/node-server passes. */
export interface Connection {
  ip?: string
  incoming?: { socket: { remoteAddress?: string | undefined } }
  outgoing?: { readonly destroyed: boolean; on(event: 'close', listener: () => void): unknown }
}

export interface Routes {
  fetch(request: Request, connection?: Connection): Response | Promise<Response>
  /** Answers an ordinary MCP call on Node's own server. `otherwise` must pass the rest to `fetch`. */
  shortcut(
    incoming: IncomingMessage,
    outgoing: ServerResponse,
    otherwise: (body?: Buffer) => void,
  ): void
  close(): Promise<void>
}

/** Each trusted proxy appends the address that it saw; what stands before those is the client's claim. */
function clientIp(
  peer: string | undefined,
  forwarded: string | null | undefined,
  trustedProxies: number,
) {
  const entry = trustedProxies > 0 && forwarded?.split(',').at(-trustedProxies)?.trim()
  // Some proxies add the client's port, which would make each connection another client.
  return entry ? entry.replace(/^(?:\[(.*)\]|([\d.]+))(?::\d+)?$/, '$1$2') : peer
}

/** The app's HTTP surface. */
export function createRoutes(services: Services): Routes {
  const { environment, accounts } = services
  services.connectors.discoverInBackground()
  const mcp = createMcpHandler({
    ...services.mcpOptions,
    authenticate: (token) => accounts.authenticate(token),
    lookUp: (token) => accounts.lookUp(token),
    resourceMetadataUrl: (request) => services.oauth.resourceMetadataUrl(request),
    allowedHosts: environment.allowedHosts,
  })

  /** A proxy may pass the public prefix on or strip it. Routes see the path without it. */
  function withoutPrefix(path: string): string {
    const url = services.url()
    const start = url.indexOf('/', 'https://'.length)
    if (start < 0) return path
    const prefix = decodeURI(url.slice(start))
    return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path
  }

  const hono = new Hono<{ Bindings: Connection }>({
    getPath: (request) => withoutPrefix(getPath(request)),
  })
  const ipOf = (request: Request, connection?: Connection) =>
    clientIp(
      connection?.ip ?? connection?.incoming?.socket.remoteAddress,
      request.headers.get('x-forwarded-for'),
      environment.trustedProxies,
    )
  const answerMcp = (request: Request, connection?: Connection) =>
    mcp.fetch(request, { ip: ipOf(request, connection), outgoing: connection?.outgoing })
  /** Before a token is checked. If this fails, the call's own check refuses it. */
  const catchingUp = () => catchUp(services.db)?.catch(() => {})
  hono.on('ALL', MCP_PATHS, (c) => {
    const waiting = catchingUp()
    return waiting ? waiting.then(() => answerMcp(c.req.raw, c.env)) : answerMcp(c.req.raw, c.env)
  })
  hono.on('ALL', ['/oauth/*', '/.well-known/*', '/mcp/.well-known/*'], async (c) => {
    const { raw, path } = c.req
    const response = await services.oauth.fetch(raw, { path, ip: ipOf(raw, c.env) })
    // A client that probes for a document must get a 404, not the sign-in page.
    return (
      response ??
      (path === '/oauth/authorize' ? c.notFound() : c.json({ error: 'Not found.' }, 404))
    )
  })
  hono.get('/health', createHealth(services))
  hono.get('/livez', (c) => c.json({ status: 'ok' }, 200, { 'cache-control': 'no-store' }))
  const metrics = createMetrics(services)
  hono.get('/metrics', (c) => metrics.fetch(c.req.raw))
  // Loaded by the first visitor, so that a server that only speaks MCP never pays for the pages.
  let pages: Promise<ConsoleHandler> | undefined
  hono.notFound(async (c) => {
    pages ??= import('./pages.js').then(({ createPages }) => createPages(services))
    return (await pages).fetch(c.req.raw, { path: c.req.path, ip: ipOf(c.req.raw, c.env) })
  })
  hono.onError((error, c) => {
    services.reporter('A request failed.')(error)
    return c.json({ error: 'The server failed unexpectedly. Its log has the cause.' }, 500)
  })
  return {
    fetch: (request, connection) => hono.fetch(request, connection),
    shortcut(incoming, outgoing, otherwise) {
      try {
        if (!MCP_PATHS.includes(withoutPrefix(incoming.url ?? '')) || catchingUp())
          return otherwise()
        const forwarded = incoming.headers['x-forwarded-for'] as string | undefined
        const ip = clientIp(incoming.socket.remoteAddress, forwarded, environment.trustedProxies)
        mcp.shortcut(incoming, outgoing, { ip, otherwise })
      } catch {
        // The long way meets the same fault, and reports it.
        otherwise()
      }
    },
    close: () => mcp.close().finally(metrics.close),
  }
}
