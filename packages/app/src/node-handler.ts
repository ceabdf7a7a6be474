import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { isRecord } from '@keywick/support'
import type { Connection } from './routes.js'

/** Takes Node's own request and response, Express's, or Fastify's request and reply. */
export type NodeHandler = (
  request: IncomingMessage | { raw: IncomingMessage },
  response: ServerResponse | { raw: ServerResponse; hijack(): unknown },
) => Promise<void>

/** A request as a framework's body parser leaves it. */
interface Parsed {
  body?: unknown
  rawBody?: unknown
}

const FASTIFY_HANDLER = 'tracing:fastify.request.handler:start'
const BODY_IS_GONE =
  'The host has read this request’s body in a way that cannot be undone. Mount Keywick before that parser.'

/** Fastify keeps the body on its own request, also when the handler is given only `raw`. */
const fastifyRequests = new WeakMap<object, Parsed>()

function remember(message: unknown): void {
  const { request } = message as { request: Parsed & { raw: object } }
  fastifyRequests.set(request.raw, request)
}

/** Returns the way to stop. */
export function followFastify(): () => void {
  subscribe(FASTIFY_HANDLER, remember)
  return () => void unsubscribe(FASTIFY_HANDLER, remember)
}

/** Undoes `qs` too, which makes an object of `a[b]=1`. */
function formEntries(name: string, value: unknown): [string, string][] {
  if (Array.isArray(value)) return value.flatMap((item) => formEntries(name, item))
  if (!isRecord(value)) return [[name, String(value ?? '')]]
  return Object.entries(value).flatMap(([key, item]) =>
    formEntries(name ? `${name}[${key}]` : key, item),
  )
}

function rebuilt({ body, rawBody }: Parsed, type: string): string | Uint8Array | undefined {
  if (typeof rawBody === 'string' || rawBody instanceof Uint8Array) return rawBody
  if (body === undefined || body instanceof Uint8Array) return body
  if (/^[^;]*[/+]json\b/i.test(type)) return JSON.stringify(body)
  if (typeof body === 'string') return body
  if (!/^application\/x-www-form-urlencoded/i.test(type)) return undefined
  return new URLSearchParams(formEntries('', body)).toString()
}

/** The platform's own `Request`: the adapter's stand-in works only if it may replace the host's globals. */
function requestOf(given: Request, incoming: IncomingMessage): Request | undefined {
  const { url, method, signal } = given
  const headers = new Headers(given.headers)
  if (method === 'GET' || method === 'HEAD') return new Request(url, { method, headers, signal })
  if (!incoming.readableEnded && !incoming.readableDidRead)
    return new Request(url, { method, headers, signal, body: given.body, duplex: 'half' })
  const own = incoming as Parsed
  const parsed = own.body === undefined ? (fastifyRequests.get(incoming) ?? own) : own
  const body = incoming.readableDidRead ? rebuilt(parsed, headers.get('content-type') ?? '') : ''
  if (body === undefined) return undefined
  headers.delete('content-encoding')
  headers.delete('transfer-encoding')
  headers.set('content-length', String(Buffer.byteLength(body)))
  return new Request(url, { method, headers, signal, body: Buffer.from(body) })
}

export function nodeHandler(
  answer: (request: Request, connection: Connection) => Promise<Response>,
): NodeHandler {
  let listener: ReturnType<typeof createListener> | undefined
  async function createListener() {
    const { getRequestListener } = await import('@hono/node-server')
    return getRequestListener(
      (given, connection) => {
        const request = requestOf(given, connection.incoming as IncomingMessage)
        if (request) return answer(request, connection)
        return Response.json({ error: BODY_IS_GONE }, { status: 500 })
      },
      { overrideGlobalObjects: false },
    )
  }
  return async (request, response) => {
    const incoming = 'raw' in request ? request.raw : request
    if (incoming !== request) fastifyRequests.set(incoming, request as Parsed)
    if ('hijack' in response) response.hijack()
    listener ??= createListener()
    await (await listener)(incoming, 'hijack' in response ? response.raw : response)
  }
}
