import { isRecord } from '@keywick/support'
import {
  type AuthInfo,
  createMcpHandler,
  type McpServerFactory,
} from '@modelcontextprotocol/server'
import { newSessionId } from './elicitation.js'
import { acceptsJson, acceptsStream } from './message.js'
import type { McpOptions } from './options.js'
import { HEARTBEAT_MS } from './reply.js'
import { createSdkServer, type SdkOrigin } from './sdk-server.js'

async function streamAsJson(response: Response, isBatch: boolean): Promise<Response> {
  const replies = (await response.text())
    .split('\n')
    .filter((line) => line.startsWith('data: {'))
    .map((line): object => JSON.parse(line.slice('data: '.length)))
    .filter((message) => !('method' in message))
  return Response.json(isBatch ? replies : (replies[0] ?? null))
}

/** Everything that is not answered directly goes to the SDK, which is loaded with this module. */
export function createSdkHttp(options: McpOptions) {
  const factory: McpServerFactory = ({ authInfo }) =>
    createSdkServer(options, () => authInfo?.extra?.origin as SdkOrigin | undefined)
  const general = createMcpHandler(factory, { keepAliveMs: HEARTBEAT_MS })
  // Only a stream carries heartbeats, and the SDK would not open one for a silent call.
  const forCalls = createMcpHandler(factory, { keepAliveMs: HEARTBEAT_MS, responseMode: 'sse' })

  return {
    async fetch(request: Request, message: unknown, origin: SdkOrigin): Promise<Response> {
      const method = isRecord(message) ? message.method : undefined
      const headers = new Headers(request.headers)
      const needsJson =
        acceptsJson(headers) && !acceptsStream(headers) && method !== 'subscriptions/listen'
      if (needsJson) headers.set('accept', 'application/json, text/event-stream')
      const authInfo: AuthInfo = {
        token: '',
        clientId: origin.user.id,
        scopes: [],
        extra: { origin },
      }
      const handler = method === 'tools/call' && !needsJson ? forCalls : general
      let response = await handler.fetch(
        new Request(request.url, { method: 'POST', headers, signal: request.signal }),
        { authInfo, parsedBody: message },
      )
      if (needsJson && response.headers.get('content-type')?.startsWith('text/event-stream')) {
        response = await streamAsJson(response, Array.isArray(message))
      }
      // No process keeps state for it. It tells one client's cancellations from another's.
      if (method === 'initialize' && response.ok) {
        const { params } = message as { params?: { capabilities?: unknown } }
        response.headers.set('mcp-session-id', newSessionId(params?.capabilities))
      }
      return response
    },
    async close(): Promise<void> {
      await Promise.all([general.close(), forCalls.close()])
    },
  }
}
