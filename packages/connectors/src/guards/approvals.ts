import type { ConfigService } from '@keywick/configs'
import { printable } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { isPending } from '../audit/approval-requests.js'
import type { Run } from '../audit/run.js'
import { newRunId } from '../audit/run-id.js'
import { tokenOf } from '../audit/run-row.js'
import type { Runs } from '../audit/runs.js'
import type { Call, Lineage, Outcome } from '../call.js'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables, RunRow } from '../tables.js'

const MAX_REASON_LENGTH = 500
/** An approved call is in the log before it runs. One that is not there by now never will be. */
const START_LIMIT_MS = 120_000

/** A request for approval, and what became of it. */
export interface Approval {
  /** The request's entry in the audit log. Its `input` is exactly what runs. */
  request: Run & { approval: NonNullable<Run['approval']> }
  /** The approved call, once it has started. */
  result: Run | undefined
  /** `error` without a `result`: the process stopped between the approval and the call. */
  status: 'pending' | 'denied' | 'expired' | 'running' | 'success' | 'error'
}

interface ApprovalParts {
  runs: Runs
  executor: { execute(call: Call, lineage: Lineage): Promise<Outcome> }
  configs: ConfigService
}

/** Decisions on the calls that must ask first. List those with `runs.list({ status: 'pending' })`. */
export class Approvals {
  readonly #db: ConnectorTables
  readonly #parts: ApprovalParts

  /** @internal */
  constructor(db: ConnectorTables, parts: ApprovalParts) {
    this.#db = db
    this.#parts = parts
  }

  /** One request, by the `runId` of its pending outcome. */
  async find(id: string): Promise<Approval | undefined> {
    const run = await this.#parts.runs.find(id)
    if (!run?.approval) return undefined
    const request = { ...run, approval: run.approval }
    if (run.status !== 'approved') return { request, result: undefined, status: run.status }
    const { resultId = '', decidedAt = 0 } = run.approval
    const result = await this.#parts.runs.find(resultId)
    const unstarted = Date.now() - Number(decidedAt) < START_LIMIT_MS ? 'running' : 'error'
    return { request, result, status: (result?.status as Approval['status']) ?? unstarted }
  }

  /**
   * Approves a request and starts its call, as the asker, within their token's limits and with every
   * check made again. Of several decisions at once, in any processes, one wins and the others fail with `not_pending`.
   *
   * @param findUser - Gives the asker as they are now, or nothing if they may no longer call.
   */
  async approve(
    id: string,
    admin: Actor,
    findUser: (id: string) => Actor | undefined,
  ): Promise<{ outcome: Promise<Outcome> }> {
    if (this.#parts.configs.locked) {
      throw new ConnectorError('locked', 'The server is sealed. Unseal it, then approve.')
    }
    const runId = newRunId(Date.now())
    const row = await this.#decide(id, admin, { status: 'approved', result_id: runId })
    const asker = findUser(row.user_id)
    const user: Actor = asker ?? { id: row.user_id, role: 'member' }
    const token = tokenOf(row)
    const call = {
      user: token ? { ...user, token } : user,
      connectorId: row.connector_id,
      operation: row.operation,
      input: JSON.parse(row.input ?? '{}'),
      ip: row.ip,
      userAgent: row.user_agent,
      source: 'approval',
    }
    const lineage = { parentId: row.id, approved: { runId, askerIsActive: asker !== undefined } }
    return { outcome: this.#parts.executor.execute(call, lineage) }
  }

  /** Denies a request. The asker is told the reason. */
  async deny(id: string, admin: Actor, reason = ''): Promise<void> {
    const error = printable(reason.trim().slice(0, MAX_REASON_LENGTH)) || null
    await this.#decide(id, admin, { status: 'denied', error })
  }

  async #decide(id: string, admin: Actor, decision: Partial<RunRow>): Promise<RunRow> {
    if (admin.role !== 'admin') {
      throw new ConnectorError('forbidden', 'Only admins can decide on a request.')
    }
    const now = Date.now()
    const row = await this.#db
      .updateTable('wick_connector_runs')
      .set({ ...decision, decided_by: admin.id, decided_at: now })
      .where('id', '=', printable(id))
      .where(isPending)
      .where('expires_at', '>', now)
      .returningAll()
      .executeTakeFirst()
    if (row) return row
    const status = (await this.find(id))?.request.status
    if (!status) throw new ConnectorError('not_found', 'There is no such request.')
    const fate = status === 'expired' ? 'has expired' : `was already ${status}`
    throw new ConnectorError('not_pending', `The request ${fate}, so nothing was done.`)
  }
}
