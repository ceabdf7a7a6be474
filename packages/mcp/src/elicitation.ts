import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Outcome } from '@keywick/connectors'
import { isRecord } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import type { ElicitRequestURLParams, InputRequiredResult } from '@modelcontextprotocol/server'
import { CAPABILITIES, type DirectCall } from './direct-call.js'
import type { HeaderReader } from './message.js'
import type { McpOptions } from './options.js'
import type { ToolResult } from './tools/result.js'
import { parseToolId } from './tools/tool-id.js'

const URL_ELICITATION_REQUIRED = -32042
const SESSION_MARK = '.url'
/** Well within the minute that clients give a request. */
const WAIT_MS = 25_000
const POLL_MS = 200

/** A call that did nothing, because its user must first connect an account. */
export interface Invitation {
  message: string
  url: string
  toolId: string
}

/** Beside the result, because that is sent as it is. */
export const invitations = new WeakMap<ToolResult, Invitation>()

/** Notes on a failed call's result whether its own user can mend it by opening a link. */
export function inviting(
  result: ToolResult,
  outcome: Outcome,
  {
    options,
    request,
    user,
  }: { options: McpOptions; request: { connectorId: string; toolId: string }; user: Actor },
): ToolResult {
  if (outcome.status !== 'error' || outcome.code !== 'not_connected' || !outcome.connectUrl)
    return result
  const instance = options.connectors.find(request.connectorId)
  const isTheirs =
    instance &&
    (user.role === 'admin' || options.connectors.credentials.offer(instance.id)?.isPersonal)
  if (!isTheirs) return result
  const message = `Connect an account to use "${instance.label}".`
  invitations.set(result, { message, url: outcome.connectUrl, toolId: request.toolId })
  return result
}

export const takesUrls = (capabilities: unknown): boolean =>
  isRecord(capabilities) &&
  isRecord(capabilities.elicitation) &&
  isRecord(capabilities.elicitation.url)

/** A 2025 client declares it only once, and no process keeps sessions, so the id remembers it. */
export const newSessionId = (capabilities: unknown): string =>
  randomUUID() + (takesUrls(capabilities) ? SESSION_MARK : '')

export const sessionTakesUrls = (headers: HeaderReader | undefined): boolean =>
  headers?.get('mcp-session-id')?.endsWith(SESSION_MARK) ?? false

/** The 2026 revision's way: the client opens the link, and then sends the call again. */
export const asInputRequired = ({ message, url }: Invitation): InputRequiredResult => ({
  resultType: 'input_required',
  inputRequests: {
    connect: {
      method: 'elicitation/create',
      // The SDK's type still wants the `elicitationId` that this revision has dropped.
      params: { mode: 'url', message, url } as ElicitRequestURLParams,
    },
  },
})

/** The 2025 revision's way. */
export const asProtocolError = ({ message, url, toolId }: Invitation) => ({
  code: URL_ELICITATION_REQUIRED,
  message,
  data: {
    elicitations: [{ mode: 'url', elicitationId: randomUUID(), message, url }],
    tool_id: toolId,
    connect_url: url,
  },
})

/** The reply to a `tools/call` over HTTP, if its client is to be asked to open a link. */
export function elicitingReply(
  result: ToolResult,
  { isModern, meta }: DirectCall,
  headers: HeaderReader,
): { result: object } | { error: object } | undefined {
  const invitation = invitations.get(result)
  if (!invitation) return undefined
  if (!isModern)
    return sessionTakesUrls(headers) ? { error: asProtocolError(invitation) } : undefined
  return takesUrls(meta[CAPABILITIES]) ? { result: asInputRequired(invitation) } : undefined
}

/** A client sends the call again once the user agrees to open the link, and so before they have signed in. */
export async function waitUntilConnected(
  { connectors }: McpOptions,
  call: { toolId: unknown; user: Actor; responses: Record<string, unknown>; signal: AbortSignal },
): Promise<void> {
  const { connect } = call.responses
  if (!isRecord(connect) || connect.action !== 'accept') return
  const { connectorId } = parseToolId(String(call.toolId))
  const deadline = performance.now() + WAIT_MS
  while (performance.now() < deadline && !call.signal.aborted) {
    const instance = connectors.find(connectorId, call.user)
    const offer = instance && connectors.credentials.offer(instance.id)
    if (!offer) return
    const connection = connectors.credentials.find(
      instance.id,
      offer.isPersonal ? call.user.id : undefined,
    )
    if (connection?.state === 'connected') return
    await sleep(POLL_MS, undefined, { ref: false })
  }
}
