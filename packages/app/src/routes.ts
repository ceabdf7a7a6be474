import type { ConsoleHandler } from '@keywick/console'
import { catchUp } from '@keywick/db'
import { createMcpHandler } from '@keywick/mcp'
import { Hono } from 'hono'
import { getPath } from 'hono/utils/url'
import { createHealth } from './health.js'
import { createMetrics } from './metrics.js'
import type { Services } from './services.js'

/** What a server knows of a connection: `ip`, or the two messages that @hono/node-server passes. */
export interface Connection {
  ip?: string
  incoming?: { socket: { remoteAddress?: string | undefined } }
  outgoing?: { readonly destroyed: boolean; on(event: 'close', listener: () => void): unknown }
}

export interface Routes {
  fetch(request: Request, connection?: Connection): Response | Promise<Response>
  close(): Promise<void>
}

/** Each trusted proxy appends the address that it saw; what stands before those is the client's claim. */
function clientIp(request: Request, connection: Connection | undefined, trustedProxies: number) {
  const peer = connection?.ip ?? connection?.incoming?.socket.remoteAddress
  const forwarded = trustedProxies > 0 ? request.headers.get('x-forwarded-for') : null
  return forwarded?.split(',').at(-trustedProxies)?.trim() || peer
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
  function pathOf(request: Request): string {
    const url = services.url()
    const start = url.indexOf('/', 'https://'.length)
    const path = getPath(request)
    if (start < 0) return path
    const prefix = decodeURI(url.slice(start))
    return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path
  }

  const hono = new Hono<{ Bindings: Connection }>({ getPath: pathOf })
  const ipOf = (request: Request, connection?: Connection) =>
    clientIp(request, connection, environment.trustedProxies)
  const answerMcp = (request: Request, connection?: Connection) =>
    mcp.fetch(request, { ip: ipOf(request, connection), outgoing: connection?.outgoing })
  hono.on('ALL', ['/mcp', '/mcp/'], (c) => {
    // Before the token is checked. If this fails, the call's own check refuses it.
    const waiting = catchUp(services.db)?.catch(() => {})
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
    close: () => mcp.close().finally(metrics.close),
  }
}
