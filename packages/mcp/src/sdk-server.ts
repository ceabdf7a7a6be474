import { ProtocolError, ProtocolErrorCode, Server } from '@modelcontextprotocol/server'
import type { McpOptions } from './options.js'
import { progressNotifier } from './progress.js'
import type { Caller } from './tools/call-once.js'
import { callTool } from './tools/call-tool.js'
import { INSTRUCTIONS, TOOL_NAMES, TOOLS } from './tools/list.js'
import { traceField } from './trace-context.js'

export type SdkOrigin = Caller & {
  headers?: Headers
  signal?: AbortSignal
  /** The call goes on when its connection closes. */
  outlivesConnection?: boolean
}

/** The SDK's server for one connection. `whoIsCalling` is asked on each call. */
export function createSdkServer(
  options: McpOptions,
  whoIsCalling: () => SdkOrigin | undefined,
): Server {
  const { name, version } = options
  const server = new Server(
    { name, version },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  )
  server.setRequestHandler('tools/list', () => ({ tools: TOOLS }))
  server.setRequestHandler('tools/call', ({ params }, { mcpReq }) => {
    if (!TOOL_NAMES.has(params.name)) {
      const message = `There is no such tool. Run a connector's operation with wick_read or wick_execute.`
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, message)
    }
    const origin = whoIsCalling()
    if (!origin) {
      const message = 'The token was revoked, or its user is disabled.'
      throw new ProtocolError(ProtocolErrorCode.InvalidRequest, message)
    }
    const token = mcpReq._meta?.progressToken
    const onProgress =
      token === undefined
        ? undefined
        : progressNotifier(token, (notification) => mcpReq.notify(notification).catch(() => {}))
    const signals = origin.signal ? [origin.signal, mcpReq.signal] : [mcpReq.signal]
    const signal = origin.outlivesConnection ? undefined : AbortSignal.any(signals)
    return callTool(options, params.name, params.arguments ?? {}, {
      ...origin,
      traceparent: traceField('traceparent', mcpReq._meta, origin.headers),
      tracestate: traceField('tracestate', mcpReq._meta, origin.headers),
      signal,
      onProgress,
    })
  })
  return server
}
