import {
  hasOnly,
  isCapabilities,
  isClientInfo,
  LEGACY,
  MODERN,
  type Ordinary,
  recognise,
  SERVER_INFO,
} from './direct-call.js'
import { newSessionId } from './elicitation.js'
import { acceptsStream } from './message.js'
import type { McpOptions } from './options.js'
import { EVENT_HEADERS, event } from './reply.js'
import { OFFER, TOOLS } from './tools/list.js'

const NOTICES = ['notifications/initialized', 'notifications/cancelled']

function resultOf({ name, version }: McpOptions, { method, params, isModern }: Ordinary) {
  const serverInfo = { name, version }
  if (method === 'initialize' && !isModern) {
    const { protocolVersion, capabilities, clientInfo } = params
    const isUsual =
      LEGACY.includes(protocolVersion) && isCapabilities(capabilities) && isClientInfo(clientInfo)
    return isUsual ? { protocolVersion, serverInfo, ...OFFER } : undefined
  }
  if (!hasOnly(params, (key) => key === '_meta')) return undefined
  if (!isModern) return method === 'tools/list' ? { tools: TOOLS } : method === 'ping' && {}
  const own =
    method === 'tools/list'
      ? { tools: TOOLS }
      : method === 'server/discover' && { supportedVersions: [MODERN], ...OFFER }
  const _meta = { [SERVER_INFO]: serverInfo }
  return own && { ...own, resultType: 'complete', ttlMs: 0, cacheScope: 'private', _meta }
}

/**
 * The reply to what every client sends around its calls, if it is ordinary. So most servers never
 * load the SDK, which would hold up their first client and keep 8 MB.
 */
export function answerHandshake(
  options: McpOptions,
  headers: Headers,
  message: unknown,
): Response | undefined {
  const ordinary = recognise(headers, message)
  if (!ordinary) return undefined
  const { id, method, params, isModern } = ordinary
  if (id === undefined)
    return !isModern && NOTICES.includes(method) ? new Response(null, { status: 202 }) : undefined
  const result = resultOf(options, ordinary)
  if (!result) return undefined
  const reply = { result, jsonrpc: '2.0', id }
  const response =
    isModern || !acceptsStream(headers)
      ? Response.json(reply)
      : new Response(event(JSON.stringify(reply)), { headers: EVENT_HEADERS })
  if (method === 'initialize')
    response.headers.set('mcp-session-id', newSessionId(params.capabilities))
  return response
}
