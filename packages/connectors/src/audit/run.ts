import type { DecidingRule } from '../deciding-rule.js'
import type { RunRow } from '../tables.js'

/** Every {@link RunStatus}, for a filter's choices. */
export const RUN_STATUSES = [
  'running',
  'success',
  'error',
  'pending',
  'approved',
  'denied',
  'expired',
] as const

/**
 * Where a run stands. A refused call is an `error`. A request for approval is `pending`, then
 * `approved`, `denied` or `expired`; the approved call is a run of its own.
 */
export type RunStatus = (typeof RUN_STATUSES)[number]

/** One call in the audit log. It holds no secret. */
export interface Run {
  id: string
  connectorId: string
  operation: string
  /** Where the call came from, such as `mcp`, `test` or `retry`. */
  source: string
  userId: string
  ip: string
  userAgent: string
  /** The run that this one retried, or the request that it carried out. */
  parentId: string | undefined
  status: RunStatus
  startedAt: Date
  /** When it reached its last status. */
  finishedAt?: Date | undefined
  /** The token or connected app that the call came with. */
  token?: { id: string; name: string } | undefined
  /** The rule that decided, if one did. */
  rule?: DecidingRule | undefined
  latencyMs: number | undefined
  /** The status of the operation's last `fetch`. */
  httpStatus: number | undefined
  /** Why it failed, or why it was denied. */
  error: string | undefined
  /**
   * JSON. Absent when the call was refused before its secret fields were known. Of a refused call's
   * long input only the start is kept, in a wrapper that says so.
   */
  input: string | undefined
  /** JSON. One longer than 256 Ki characters is stored as its start, in a wrapper that says so. Absent if it was not kept. */
  output: string | undefined
  /** Present on a request for approval. `decidedBy` is a user's id, and `resultId` a run's. */
  approval?: { expiresAt: Date; decidedBy?: string; decidedAt?: Date; resultId?: string }
}

/** A run for a list: a line about its input, in place of the input and the result. */
export type RunSummary = Omit<Run, 'input' | 'output'> & { summary: string | undefined }

/** When a run reached its last status, if it has. */
export function finishedAt(row: RunTimes): number | undefined {
  if (row.status === 'running') return undefined
  if (row.status === 'pending' || row.status === 'expired')
    return Number(row.expires_at) <= Date.now() ? Number(row.expires_at) : undefined
  return row.decided_at ?? row.started_at + (row.latency_ms ?? 0)
}

export const TIME_COLUMNS = [
  'id',
  'status',
  'started_at',
  'latency_ms',
  'decided_at',
  'expires_at',
] as const
export type RunTimes = Pick<RunRow, (typeof TIME_COLUMNS)[number]>

const dateOf = (time: number | null | undefined) => (time ? new Date(time) : undefined)

export const toRun = (row: RunRow): Run => ({
  id: row.id,
  connectorId: row.connector_id,
  operation: row.operation,
  source: row.source,
  userId: row.user_id,
  ip: row.ip,
  userAgent: row.user_agent,
  parentId: row.parent_id ?? undefined,
  // Upkeep stores an expiry a moment later.
  status: row.status === 'pending' && Number(row.expires_at) <= Date.now() ? 'expired' : row.status,
  startedAt: new Date(row.started_at),
  finishedAt: dateOf(finishedAt(row)),
  token: row.token_id ? { id: row.token_id, name: row.token_name ?? '' } : undefined,
  rule: row.rule ? JSON.parse(row.rule) : undefined,
  latencyMs: row.latency_ms ?? undefined,
  httpStatus: row.http_status ?? undefined,
  error: row.error ?? undefined,
  input: row.input ?? undefined,
  output: row.output ?? undefined,
  ...(row.expires_at && {
    approval: {
      expiresAt: new Date(row.expires_at),
      decidedBy: row.decided_by ?? undefined,
      decidedAt: dateOf(row.decided_at),
      resultId: row.result_id ?? undefined,
    },
  }),
})
