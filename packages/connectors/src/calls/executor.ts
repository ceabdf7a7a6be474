import { EventEmitter, once } from 'node:events'
import { APP } from '@keywick/configs'
import { InFlight } from '@keywick/support'
import { tooManyRequests } from '../audit/approval-requests.js'
import type { AuditLog } from '../audit/audit-log.js'
import { type Run, toRun } from '../audit/run.js'
import { newRow, storedLimits, storedOutput } from '../audit/run-row.js'
import type { Call, Lineage, Outcome } from '../call.js'
import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import { isReadOnly } from '../instances/read-only-marks.js'
import { callSettings } from '../settings.js'
import type { RunRow } from '../tables.js'
import { type AdmissionParts, admit } from './admission.js'
import { Attempt, type AttemptParts } from './attempt.js'
import type { Admitted, CallState } from './call-state.js'
import { failure } from './failure.js'
import { readFiles } from './files.js'
import { toJson } from './to-json.js'
import { isTraced, traced } from './tracing.js'

const NOT_RUN = 'The audit log cannot be written, so the operation did not run. Try again later.'
const OUT_OF_DATE =
  'This server cannot tell whether your access still holds, so the operation did not run. Try again later.'
const WITHHELD =
  'The operation ran, but its result cannot be written to the audit log and is withheld. Check its effect before you repeat it.'

/** Hears how each call ended. `target` is absent if the call was refused before it had one. */
export type CallObserver = (
  outcome: Outcome,
  target: { instance: Instance; operation: Operation } | undefined,
) => void

export interface ExecutorParts extends Omit<AdmissionParts, 'databaseFailed'>, AttemptParts {
  audit: AuditLog
  onAuditError: (error: unknown) => void
  onApprovalRequest: ((request: Run) => void) | undefined
}

const msSince = (began: number) => Math.round(performance.now() - began)

/** The one path that every call takes: check, record, run, scrub, record. */
export class Executor {
  readonly observers = new Set<CallObserver>()
  readonly #parts: ExecutorParts & AdmissionParts
  readonly #attempts = new InFlight<Attempt>()
  #active = 0
  readonly #events = new EventEmitter()
  #stoppedBy: Error | undefined

  constructor(parts: ExecutorParts) {
    /** A caller learns that the database failed, but not what it said. */
    const databaseFailed = (cause: unknown): never => {
      if (cause instanceof ConnectorError) throw cause
      parts.onAuditError(cause)
      throw new ConnectorError('audit_failed', NOT_RUN)
    }
    this.#parts = { ...parts, databaseFailed }
  }

  async execute(call: Call, lineage?: Lineage): Promise<Outcome> {
    this.#active++
    let state: CallState | undefined
    try {
      const approved = lineage?.approved
      const row = newRow(call, this.#parts.audit.processId, lineage?.parentId, approved?.runId)
      state = { call, row, approved }
      const outcome = await (isTraced(call) ? this.#traced(state) : this.#execute(state))
      for (const observe of this.observers) observe(outcome, state.target)
      return outcome
    } finally {
      state?.seat?.leave()
      if (--this.#active === 0) this.#events.emit('idle')
    }
  }

  /** Cancels the calls in flight, and waits until that is in the log. */
  async close(): Promise<void> {
    this.#stoppedBy = new ConnectorError('cancelled', 'The call was cancelled: the server stopped.')
    for (const attempt of this.#attempts.list()) attempt.stop(this.#stoppedBy)
    await this.idle()
  }

  /** Resolves when no call is in flight, or when `signal` aborts. */
  async idle(signal?: AbortSignal): Promise<void> {
    if (this.#active > 0) await once(this.#events, 'idle', { signal }).catch(() => {})
  }

  #traced(state: CallState): Promise<Outcome> {
    return traced(state, () => this.#execute(state))
  }

  async #execute(state: CallState): Promise<Outcome> {
    const { audit, onAuditError } = this.#parts
    const { row } = state
    const began = performance.now()
    const catchingUp = audit.catchUp()
    if (catchingUp) {
      // This refusal is not logged, since that would wait for the same database again.
      const cause = await catchingUp.then(
        // The caller was recognised before these changes were known.
        (topics) => topics.includes('accounts') && new Error('Accounts changed during an outage.'),
        (error) => error,
      )
      if (cause) return this.#unrecorded(row, cause, OUT_OF_DATE)
    }
    let admitted: Admitted
    try {
      admitted = await admit(this.#parts, state)
      if (admitted.mustAsk) return await this.#ask(state)
    } catch (error) {
      const refusal = failure(state, error, msSince(began))
      await audit.open(row).catch(onAuditError)
      return refusal
    }
    try {
      await audit.open(row)
    } catch (cause) {
      return this.#unrecorded(row, cause, NOT_RUN)
    }
    const outcome = await this.#run(state, admitted, began)
    try {
      await audit.finish(row)
      return outcome
    } catch (cause) {
      return this.#unrecorded(row, cause, WITHHELD)
    }
  }

  /** Runs the operation, and puts its scrubbed result into the row. */
  async #run(state: CallState, admitted: Admitted, began: number): Promise<Outcome> {
    const { call, row } = state
    const attempt = new Attempt(admitted, call, this.#parts)
    const slot = this.#attempts.add(attempt)
    try {
      if (this.#stoppedBy) throw this.#stoppedBy
      const { scrubber, notes } = admitted
      const value = await attempt.run()
      let json = toJson(value, state)
      const read = state.files && (await readFiles(state.files, scrubber, state.removed))
      if (read) json = toJson(value, state)
      json = state.removed?.fromJson(json) ?? json
      const output = scrubber.json(json)
      row.status = 'success'
      row.latency_ms = msSince(began)
      row.output = this.#keepsResult(state, admitted) ? storedOutput(output) : null
      const outcome: Outcome = {
        status: 'success',
        runId: row.id,
        latencyMs: row.latency_ms,
        output,
      }
      if (notes.length > 0) outcome.notes = notes.map((note) => scrubber.text(note))
      // A file goes with the field that held it.
      if (read) outcome.files = read.filter(({ sha256 }) => json.includes(sha256))
      return outcome
    } catch (error) {
      const outcome = failure(state, error, msSince(began))
      attempt.addConnectAdvice(outcome)
      return outcome
    } finally {
      this.#attempts.release(slot)
      row.http_status = attempt.httpStatus
    }
  }

  #keepsResult({ approved }: CallState, { instance, operation }: Admitted): boolean {
    const { keepResults } = this.#parts.configs.read(APP, callSettings)
    if (keepResults === 'all' || approved) return true
    return keepResults === 'writes' && !isReadOnly(instance, operation)
  }

  async #ask({ call, row, rule }: CallState): Promise<Outcome> {
    const { audit, configs, onApprovalRequest, databaseFailed } = this.#parts
    const expiry = row.started_at + configs.read(APP, callSettings).approvalExpiryMinutes * 60_000
    const request: RunRow = {
      ...row,
      status: 'pending',
      expires_at: expiry,
      token_limits: storedLimits(call.user),
    }
    if (!(await audit.request(request).catch(databaseFailed))) throw tooManyRequests()
    if (onApprovalRequest) queueMicrotask(() => onApprovalRequest(toRun(request)))
    return {
      status: 'pending',
      runId: row.id,
      latencyMs: 0,
      expiresAt: new Date(expiry),
      ...(rule?.reason && { reason: rule.reason }),
    }
  }

  #unrecorded({ id }: RunRow, cause: unknown, error: string): Outcome {
    this.#parts.onAuditError(cause)
    return { status: 'error', runId: id, latencyMs: 0, error, code: 'audit_failed' }
  }
}
