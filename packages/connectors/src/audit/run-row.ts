import { printable } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import type { Call } from '../call.js'
import type { RunRow } from '../tables.js'
import { newRunId } from './run-id.js'

const MAX_STORED_OUTPUT = 256 * 1024
const MAX_REFUSED_INPUT = 4096

const clip = (text: string | undefined, length: number) => printable(text?.slice(0, length) ?? '')

export function storedOutput(json: string): string {
  if (json.length <= MAX_STORED_OUTPUT) return json
  return JSON.stringify({
    truncated: true,
    length: json.length,
    start: json.slice(0, MAX_STORED_OUTPUT),
  })
}

/** Else anyone who may sign in could fill the disk with calls that they may not make. */
export function refusedInput(json: string | null): string | null {
  if (json === null || json.length <= MAX_REFUSED_INPUT) return json
  const start = json.slice(0, MAX_REFUSED_INPUT / 2)
  return JSON.stringify({ truncated: true, length: json.length, start, rest: '[omitted]' })
}

export function newRow(call: Call, processId: string, parentId?: string, id?: string): RunRow {
  const now = Date.now()
  return {
    id: id ?? newRunId(now),
    connector_id: clip(call.connectorId, 64),
    operation: clip(call.operation, 128),
    source: clip(call.source ?? 'api', 80),
    user_id: call.user.id,
    ip: clip(call.ip, 64),
    user_agent: clip(call.userAgent, 256),
    parent_id: parentId ?? null,
    process_id: processId,
    started_at: now,
    status: 'running',
    latency_ms: null,
    http_status: null,
    error: null,
    input: null,
    output: null,
    token_id: call.user.token?.id ?? null,
    token_name: call.user.token?.name ?? null,
    rule: null,
  }
}

export const storedLimits = ({ token }: Actor): string | null =>
  token ? JSON.stringify({ readOnly: token.readOnly, connectors: token.connectors }) : null

/** The token that a request for approval came with. */
export function tokenOf({ token_id, token_name, token_limits }: RunRow): Actor['token'] {
  if (token_id === null) return undefined
  const { readOnly = false, connectors } = JSON.parse(token_limits ?? '{}')
  return { id: token_id, name: token_name ?? '', readOnly, connectors }
}
