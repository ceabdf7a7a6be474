import type { IncomingMessage, ServerResponse } from 'node:http'
import { isRecord } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import type { Outgoing } from './cancellation.js'
import { NodeChannel, WebChannel } from './channels.js'
import { allowOrigin, preflight } from './cors.js'
import { DirectAnswers } from './direct-answers.js'
import { MODERN, recogniseCall } from './direct-call.js'
import { answerHandshake } from './handshake.js'
import { bearerToken, parseMessage, readMessage, refusal } from './message.js'
import { ordinaryHeaders, readBody } from './node-request.js'
import type { McpOptions } from './options.js'
import type { createSdkHttp } from './sdk-http.js'
import { siteProblem } from './site-check.js'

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

/** What `createMcpHandler` gives. */
export interface NodeMcpHandler extends McpHandler {
  /**
   * For a `node:http` server: answers an ordinary tool call, which is quicker without a `Request` and
   * a `Response`. For all else it calls `otherwise`, which must pass the request to `fetch`, with
   * `body` if that has been read.
   */
  shortcut(
    incoming: IncomingMessage,
    outgoing: ServerResponse,
    connection: { ip?: string | undefined; otherwise(body?: Buffer): void },
  ): void
}

/** Serves revision 2026-07-28 and the 2025 revisions, without keeping sessions. */
export function createMcpHandler(options: McpHandlerOptions): NodeMcpHandler {
  const direct = new DirectAnswers(options)
  const allowedHosts = options.allowedHosts?.map((host) => host.toLowerCase()) ?? []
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

  async function answer(request: Request, connection: McpConnection): Promise<Response> {
    const { headers } = request
    const token = bearerToken(headers)
    if (!token) return challenge(request, false)
    if (!options.authenticate(token) && !(await options.lookUp?.(token)))
      return challenge(request, true)
    if (request.method !== 'POST') return refusal(405, 'Use POST.', { allow: 'POST' })

    const read = await readMessage(request)
    if (!('message' in read)) return read
    // Again, because a client can take its time over the body.
    const current = () => options.authenticate(token)
    const user = current()
    if (!user) return challenge(request, true)
    const { message } = read
    const call = recogniseCall(headers, message)
    const { ip, outgoing } = connection
    if (call) {
      return new Promise((respond) => {
        const connection = outgoing ? { outgoing } : { request }
        const channel = new WebChannel(respond)
        direct.answer(call, { user, current, ip, headers, connection, channel })
      })
    }

    if (
      isRecord(message) &&
      message.method === 'notifications/cancelled' &&
      isRecord(message.params)
    ) {
      direct.cancel(user, headers.get('mcp-session-id'), message.params.requestId)
    }
    const handshake = answerHandshake(options, headers, message)
    if (handshake) return handshake
    sdk ??= import('./sdk-http.js').then(({ createSdkHttp }) => createSdkHttp(options))
    const userAgent = headers.get('user-agent') ?? ''
    const outlivesConnection = headers.get('mcp-protocol-version') !== MODERN
    const origin = {
      user,
      ip,
      userAgent,
      headers,
      signal: request.signal,
      outlivesConnection,
      current,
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
    shortcut(incoming, outgoing, { ip, otherwise }) {
      const headers = ordinaryHeaders(incoming)
      const token = headers && bearerToken(headers)
      if (!token || siteProblem(headers.get('host') ?? '', null, trustedHosts())) return otherwise()
      const current = () => options.authenticate(token)
      // The long way meets the same fault, and reports it.
      const userNow = () => {
        try {
          return current()
        } catch {
          return undefined
        }
      }
      if (!userNow()) return otherwise()
      readBody(incoming, (body) => {
        const user = userNow()
        const read = user && parseMessage(body)
        const call = read && 'message' in read && recogniseCall(headers, read.message)
        if (!call) return otherwise(body)
        const channel = new NodeChannel(outgoing)
        direct.answer(call, { user, current, ip, headers, connection: { outgoing }, channel })
      })
    },
    async close() {
      const closing = sdk
      sdk = undefined
      await (await closing)?.close()
    },
  }
}
