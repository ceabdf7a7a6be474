import { InFlight, isRecord } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { Cancellation, type Outgoing } from './cancellation.js'
import { allowOrigin, preflight } from './cors.js'
import { type DirectCall, MODERN, recogniseCall, SERVER_INFO } from './direct-call.js'
import { elicitingReply } from './elicitation.js'
import { acceptsStream, readMessage, refusal } from './message.js'
import type { McpOptions } from './options.js'
import { progressNotifier } from './progress.js'
import { Reply } from './reply.js'
import type { createSdkHttp } from './sdk-http.js'
import { siteProblem } from './site-check.js'
import { callTool } from './tools/call-tool.js'
import { onlyReads } from './tools/execute.js'
import { traceField } from './trace-context.js'

/** {@link McpOptions}, and who may connect over HTTP. */
export interface McpHandlerOptions extends McpOptions {
  /** The user behind a bearer token. */
  authenticate(token: string): Actor | undefined
  /** Asked about a token that `authenticate` refuses: another node may just have issued it. */
  lookUp?(token: string): Promise<Actor | undefined>
  /** Host names to accept beside the one in `url`, `localhost` and addresses. */
  allowedHosts?: readonly string[]
  /** Where a client without a token learns how to get one, for the 401 challenge. */
  resourceMetadataUrl?(request: Request): string
}

interface McpConnection {
  /** The client's address, for the audit log. */
  ip?: string
  /** On Node's HTTP server, the response: it tells of a lost connection more cheaply than the request. */
  outgoing?: Outgoing | undefined
}

/** MCP's Streamable HTTP transport, for one route of any web-standard server. */
export interface McpHandler {
  fetch(request: Request, connection?: McpConnection): Promise<Response>
  /** Ends the open streams. */
  close(): Promise<void>
}

/** Serves revision 2026-07-28 and the 2025 revisions, without keeping sessions. */
export function createMcpHandler(options: McpHandlerOptions): McpHandler {
  const serverInfo = { [SERVER_INFO]: { name: options.name, version: options.version } }
  const allowedHosts = options.allowedHosts?.map((host) => host.toLowerCase()) ?? []
  /** The 2025 revisions cancel a call with a second request. */
  const cancellable = new InFlight<{
    userId: string
    session: string
    id: unknown
    cancel(): void
  }>()
  let site = { url: '', hosts: allowedHosts }
  let sdk: Promise<ReturnType<typeof createSdkHttp>> | undefined

  function trustedHosts(): string[] {
    const url = options.url()
    if (url !== site.url) site = { url, hosts: [new URL(url).hostname, ...allowedHosts] }
    return site.hosts
  }

  function challenge(request: Request, hadToken: boolean): Response {
    const metadata = options.resourceMetadataUrl?.(request)
    const parameters = [
      'realm="mcp"',
      hadToken && 'error="invalid_token"',
      metadata && `resource_metadata="${metadata}"`,
    ]
    const message = hadToken
      ? 'The token is unknown, expired or revoked, or its user is disabled.'
      : 'Send the header "Authorization: Bearer <token>".'
    return refusal(401, message, {
      'www-authenticate': `Bearer ${parameters.filter(Boolean).join(', ')}`,
    })
  }

  function cancelCall(request: Request, user: Actor, id: unknown): void {
    const session = request.headers.get('mcp-session-id')
    for (const call of cancellable.list()) {
      if (call.userId === user.id && call.session === session && call.id === id) call.cancel()
    }
  }

  function answerDirectly(
    request: Request,
    call: DirectCall,
    user: Actor,
    token: string,
    { ip, outgoing }: McpConnection,
  ) {
    const { id, name, args, progressToken, isModern, meta } = call
    // In the 2025 revisions a lost connection is no cancellation. Only a read is dropped with it.
    const cancellation = new Cancellation(
      request,
      outgoing,
      () => isModern || onlyReads(options, name, args),
    )
    const { cancel } = cancellation
    const session = request.headers.get('mcp-session-id')
    const slot = session ? cancellable.add({ userId: user.id, session, id, cancel }) : undefined

    const reply = new Reply(acceptsStream(request.headers), cancellation.disconnect)
    const notify = (notice: object) => reply.notify(JSON.stringify({ jsonrpc: '2.0', ...notice }))
    void callTool(options, name, args, {
      user,
      ip,
      userAgent: request.headers.get('user-agent') ?? '',
      traceparent: traceField('traceparent', meta, request.headers),
      tracestate: traceField('tracestate', meta, request.headers),
      current: args.calls ? () => options.authenticate(token) : undefined,
      signal: cancellation,
      onProgress: progressToken === undefined ? undefined : progressNotifier(progressToken, notify),
    }).then((plain) => {
      cancellation.dispose()
      if (slot !== undefined) cancellable.release(slot)
      // Not a spread, for which V8 would make a new hidden class on every call.
      const { content, isError } = plain
      const result = isModern
        ? { content, isError, resultType: 'complete', _meta: serverInfo }
        : plain
      const asking = isError && elicitingReply(plain, call, request.headers)
      reply.finish(
        JSON.stringify(asking ? { ...asking, jsonrpc: '2.0', id } : { result, jsonrpc: '2.0', id }),
      )
    })
    return reply.response
  }

  async function answer(request: Request, connection: McpConnection): Promise<Response> {
    const { headers } = request
    const token = /^bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1]
    if (!token) return challenge(request, false)
    if (!options.authenticate(token) && !(await options.lookUp?.(token)))
      return challenge(request, true)
    if (request.method !== 'POST') return refusal(405, 'Use POST.', { allow: 'POST' })

    const read = await readMessage(request)
    if (!('message' in read)) return read
    // Again, because a client can take its time over the body.
    const user = options.authenticate(token)
    if (!user) return challenge(request, true)
    const { message } = read
    const call = recogniseCall(headers, message)
    if (call) return answerDirectly(request, call, user, token, connection)

    if (
      isRecord(message) &&
      message.method === 'notifications/cancelled' &&
      isRecord(message.params)
    ) {
      cancelCall(request, user, message.params.requestId)
    }
    sdk ??= import('./sdk-http.js').then(({ createSdkHttp }) => createSdkHttp(options))
    const userAgent = headers.get('user-agent') ?? ''
    const outlivesConnection = headers.get('mcp-protocol-version') !== MODERN
    const origin = {
      user,
      ip: connection.ip,
      userAgent,
      headers,
      signal: request.signal,
      outlivesConnection,
      current: () => options.authenticate(token),
    }
    return (await sdk).fetch(request, message, origin)
  }

  return {
    fetch(request, connection = {}) {
      const { headers } = request
      const host = headers.get('host') ?? new URL(request.url).host
      const origin = headers.get('origin')
      const problem = siteProblem(host, origin, trustedHosts())
      if (problem) return Promise.resolve(refusal(403, problem))
      if (origin === null) return answer(request, connection)
      const answering =
        request.method === 'OPTIONS'
          ? Promise.resolve(preflight(request))
          : answer(request, connection)
      return answering.then((response) => allowOrigin(response, origin))
    },
    async close() {
      const closing = sdk
      sdk = undefined
      await (await closing)?.close()
    },
  }
}
