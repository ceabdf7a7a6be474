import { ProtocolError, ProtocolErrorCode, Server } from '@modelcontextprotocol/server'
import { CAPABILITIES } from './direct-call.js'
import {
  asInputRequired,
  asProtocolError,
  invitations,
  sessionTakesUrls,
  takesUrls,
  waitUntilConnected,
} from './elicitation.js'
import type { McpOptions } from './options.js'
import { progressNotifier } from './progress.js'
import type { Caller } from './tools/call-once.js'
import { callTool } from './tools/call-tool.js'
import { OFFER, TOOL_NAMES, TOOLS } from './tools/list.js'
import { traceField } from './trace-context.js'

export type SdkOrigin = Caller & {
  headers?: Headers
  signal?: AbortSignal
  /** The call goes on when its connection closes. */
  outlivesConnection?: boolean
}

const revoked = () =>
  new ProtocolError(
    ProtocolErrorCode.InvalidRequest,
    'The token was revoked, or its user is disabled.',
  )

/** The SDK's server for one connection. `whoIsCalling` is asked on each call. */
export function createSdkServer(
  options: McpOptions,
  whoIsCalling: () => SdkOrigin | undefined,
): Server {
  const { name, version } = options
  const server = new Server({ name, version }, OFFER)
  server.setRequestHandler('tools/list', () => ({ tools: TOOLS }))
  server.setRequestHandler('tools/call', async ({ params }, { mcpReq }) => {
    if (!TOOL_NAMES.has(params.name)) {
      const message = `There is no such tool. Run a connector's operation with wick_read or wick_execute.`
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, message)
    }
    const origin = whoIsCalling()
    if (!origin) throw revoked()
    const token = mcpReq._meta?.progressToken
    const onProgress =
      token === undefined
        ? undefined
        : progressNotifier(token, (notification) => mcpReq.notify(notification).catch(() => {}))
    const signals = origin.signal ? [origin.signal, mcpReq.signal] : [mcpReq.signal]
    const signal = origin.outlivesConnection ? undefined : AbortSignal.any(signals)
    const { arguments: args = {} } = params
    const { inputResponses: responses, envelope } = mcpReq
    if (responses)
      await waitUntilConnected(options, {
        toolId: args.tool_id,
        user: origin.user,
        responses,
        signal: mcpReq.signal,
      })
    // The wait may have outlasted the token.
    const user = responses ? (origin.current ?? (() => whoIsCalling()?.user))() : origin.user
    if (!user) throw revoked()
    const result = await callTool(options, params.name, args, {
      ...origin,
      user,
      traceparent: traceField('traceparent', mcpReq._meta, origin.headers),
      tracestate: traceField('tracestate', mcpReq._meta, origin.headers),
      signal,
      onProgress,
    })
    // Only once, so that a user who declines gets the error with the link.
    const invitation = responses ? undefined : invitations.get(result)
    if (!invitation) return result
    const declared = (envelope as Record<string, unknown> | undefined)?.[CAPABILITIES]
    if (declared) return takesUrls(declared) ? asInputRequired(invitation) : result
    if (!sessionTakesUrls(origin.headers) && !takesUrls(server.getClientCapabilities()))
      return result
    const { code, message, data } = asProtocolError(invitation)
    throw new ProtocolError(code, message, data)
  })
  return server
}
