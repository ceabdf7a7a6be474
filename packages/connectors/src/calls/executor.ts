import { APP, type ConfigService } from '@keywick/configs'
import { ownSecretPatterns } from '@keywick/configs/redaction'
import { errorMessage, InFlight, isCodedError, isRecord } from '@keywick/support'
import type { TagService } from '@keywick/tags'
import { checkShowable, tooManyRequests } from '../audit/approval-requests.js'
import type { AuditLog } from '../audit/audit-log.js'
import { newRow, storedOutput, toJson } from '../audit/run-row.js'
import { type Run, toRun } from '../audit/runs.js'
import type { Call, CallObserver, Outcome } from '../call.js'
import { ConnectorError } from '../errors.js'
import { type Limit, RateLimitError, type RateLimiter } from '../guards/rate-limiter.js'
import type { Instance, InstanceStore } from '../instances/instance-store.js'
import { callSettings } from '../settings.js'
import type { RunRow } from '../tables.js'
import { Attempt } from './attempt.js'
import { prepareInput, validateInput } from './input.js'
import { Scrubber } from './scrubber.js'

const MAX_ERROR_LENGTH = 4000
const NOT_RUN = 'The audit log cannot be written, so the operation did not run. Try again later.'

export interface ExecutorParts {
  instances: InstanceStore
  configs: ConfigService
  tags: TagService
  audit: AuditLog
  limiter: RateLimiter
  fetch: typeof fetch
  onAuditError: (error: unknown) => void
  onApprovalRequest: ((request: Run) => void) | undefined
}

/** Where a call comes from. It is apart from `Call`, so that no caller can claim an approval. */
interface Lineage {
  parentId: string
  approved?: { runId: string; askerIsActive: boolean }
}

/** What the checks have learnt so far. */
interface CallState {
  scrubber?: Scrubber
  target?: Parameters<CallObserver>[1]
}

/** Operations throw anything: some clients reject with a plain object, or put one in `message`. */
function messageOf(error: unknown): string {
  try {
    const isPlain = isRecord(error) && !(error instanceof Error)
    const message: unknown = isPlain ? (error.message ?? error) : errorMessage(error)
    return typeof message === 'string' ? message : toJson(message)
  } catch {
    return ''
  }
}

/** The one path that every call takes: check, record, run, scrub, record. */
export class Executor {
  readonly observers = new Set<CallObserver>()
  readonly #parts: ExecutorParts
  readonly #attempts = new InFlight<Attempt>()
  #active = 0
  #onIdle: (() => void) | undefined
  #stoppedBy: Error | undefined

  constructor(parts: ExecutorParts) {
    this.#parts = parts
  }

  async execute(call: Call, lineage?: Lineage): Promise<Outcome> {
    this.#active++
    try {
      const state: CallState = {}
      const outcome = await this.#execute(call, state, lineage)
      for (const observe of this.observers) observe(outcome, state.target)
      return outcome
    } finally {
      if (--this.#active === 0) this.#onIdle?.()
    }
  }

  /** Cancels the calls in flight, and waits until that is in the log. */
  async close(): Promise<void> {
    this.#stoppedBy = new ConnectorError('cancelled', 'The call was cancelled: the server stopped.')
    for (const attempt of this.#attempts.list()) attempt.stop(this.#stoppedBy)
    if (this.#active === 0) return
    await new Promise<void>((resolve) => {
      this.#onIdle = resolve
    })
  }

  async #execute(call: Call, state: CallState, lineage?: Lineage): Promise<Outcome> {
    const { audit, onAuditError } = this.#parts
    const row = newRow(call, audit.processId, lineage?.parentId, lineage?.approved?.runId)
    const began = performance.now()
    const fail = (error: unknown): Outcome => {
      const message = messageOf(error) || 'The operation failed without a message.'
      const scrubbed = state.scrubber?.text(message) ?? message
      row.status = 'error'
      row.latency_ms = Math.round(performance.now() - began)
      row.error = scrubbed.slice(0, MAX_ERROR_LENGTH).replaceAll('\0', '\uFFFD')
      const code = isCodedError(error) ? error.code : 'operation_failed'
      return {
        status: 'error',
        runId: row.id,
        latencyMs: row.latency_ms,
        error: row.error,
        code,
        ...(error instanceof RateLimitError && { retryAfterSeconds: error.retryAfterSeconds }),
      }
    }
    const unrecorded = (cause: unknown, message: string): Outcome => {
      onAuditError(cause)
      return { status: 'error', runId: row.id, latencyMs: 0, error: message, code: 'audit_failed' }
    }

    let attempt: Attempt
    try {
      const admitted = await this.#admit(call, row, state, lineage?.approved)
      if (admitted === 'ask') return await this.#ask(row)
      attempt = admitted
    } catch (error) {
      const refusal = fail(error)
      await audit.open(row).catch(onAuditError)
      return refusal
    }

    try {
      await audit.open(row)
    } catch (cause) {
      return unrecorded(cause, NOT_RUN)
    }

    let outcome: Outcome
    const slot = this.#attempts.add(attempt)
    try {
      if (this.#stoppedBy) throw this.#stoppedBy
      const json = toJson(await attempt.run())
      const output = state.scrubber?.json(json) ?? json
      row.status = 'success'
      row.latency_ms = Math.round(performance.now() - began)
      row.output = storedOutput(output)
      outcome = { status: 'success', runId: row.id, latencyMs: row.latency_ms, output }
    } catch (error) {
      outcome = fail(error)
    }
    this.#attempts.release(slot)
    row.http_status = attempt.httpStatus

    try {
      await audit.finish(row)
      return outcome
    } catch (cause) {
      return unrecorded(
        cause,
        'The operation ran, but its result cannot be written to the audit log and is withheld. Check its effect before you repeat it.',
      )
    }
  }

  /** Makes every check in order, and fills in the row as it learns more. */
  async #admit(
    call: Call,
    row: RunRow,
    state: CallState,
    approved: Lineage['approved'],
  ): Promise<Attempt | 'ask'> {
    const { instances, configs, tags, fetch } = this.#parts
    const { user } = call
    if (approved?.askerIsActive === false) {
      throw new ConnectorError('forbidden', 'The user who asked is no longer active.')
    }
    const instance = instances.resolve(call.connectorId)
    if (instance) row.connector_id = instance.id
    if (!instance || !tags.canAccess(user, instance.path)) {
      throw new ConnectorError(
        'not_found',
        'There is no such connector, or you have no access to it.',
      )
    }
    // Also for a connector without secrets: sealed means that nothing runs.
    const { lockedReason } = configs
    if (lockedReason) throw new ConnectorError('locked', lockedReason)
    const { id, label, owner, connector } = instance
    if (instance.disabled) {
      throw new ConnectorError('disabled', `"${label}" is disabled. An admin can enable it.`)
    }
    if (!connector) {
      throw new ConnectorError(
        'orphaned',
        `"${label}" is deactivated: this app no longer has its code.`,
      )
    }
    if (instance.document) await instances.loadDocument(instance)?.catch(this.#databaseFailed)
    const operation = (
      instance.document ? instances.contentsOf(instance) : connector
    ).operations.get(call.operation)
    if (!operation) {
      throw new ConnectorError(
        'unknown_operation',
        `"${label}" has no operation "${row.operation}".`,
      )
    }

    state.target = { instance, operation }

    const config = configs.read(owner, connector.config)
    const ownSecrets = ownSecretPatterns(configs, owner, connector.config)
    const scrubber = new Scrubber(ownSecrets, () => configs.tokensFor(user.id))
    state.scrubber = scrubber
    let prepared: ReturnType<typeof prepareInput> | undefined
    let inputFault: unknown
    try {
      // Ahead of its turn, so that a call refused below is logged with its input.
      prepared = prepareInput(call.input, operation.inputSchema, scrubber)
      row.input = prepared.storedJson
    } catch (error) {
      inputFault = error
    }

    const position = instances.stateOf(id, operation)
    if (position !== 'on' && position !== 'ask') {
      throw new ConnectorError(
        'operation_off',
        `The operation "${operation.key}" is disabled on "${label}". An admin can switch it on.`,
      )
    }
    const missing = configs.missing(owner)
    if (missing.length > 0) {
      throw new ConnectorError(
        'needs_setup',
        `"${label}" needs setup. An admin must set: ${missing.join(', ')}.`,
      )
    }
    if (!prepared) throw inputFault
    const input = await validateInput(operation, prepared.value)
    const mustAsk = position === 'ask' && !approved
    if (mustAsk) await checkShowable(operation, { ...prepared, validated: input }, scrubber)
    // An approved call was counted when it was asked for.
    const limits = approved ? undefined : this.#limitsOn(user.id, instance)
    if (limits) await this.#parts.limiter.take(limits).catch(this.#databaseFailed)
    if (mustAsk) return 'ask'
    return new Attempt({ operation, input, config, user, scrubber, fetch, caller: call })
  }

  #limitsOn(userId: string, { id, label, callsPerMinute }: Instance): Limit[] | undefined {
    const { userCallsPerMinute } = this.#parts.configs.read(APP, callSettings)
    if (!userCallsPerMinute && !callsPerMinute) return undefined
    return [
      { key: `user:${userId}`, perMinute: userCallsPerMinute ?? 0, subject: 'You may make' },
      { key: `connector:${id}`, perMinute: callsPerMinute ?? 0, subject: `"${label}" takes` },
    ].filter(({ perMinute }) => perMinute > 0)
  }

  async #ask(row: RunRow): Promise<Outcome> {
    const { audit, configs, onApprovalRequest } = this.#parts
    const expiry = row.started_at + configs.read(APP, callSettings).approvalExpiryMinutes * 60_000
    const request: RunRow = { ...row, status: 'pending', expires_at: expiry }
    if (!(await audit.request(request).catch(this.#databaseFailed))) throw tooManyRequests()
    if (onApprovalRequest) queueMicrotask(() => onApprovalRequest(toRun(request)))
    return { status: 'pending', runId: row.id, latencyMs: 0, expiresAt: new Date(expiry) }
  }

  /** A caller learns that the database failed, but not what it said. */
  readonly #databaseFailed = (cause: unknown): never => {
    if (cause instanceof ConnectorError) throw cause
    this.#parts.onAuditError(cause)
    throw new ConnectorError('audit_failed', NOT_RUN)
  }
}
