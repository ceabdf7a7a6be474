import { catchUp, isRefusedRow, Presence, sql } from '@keywick/db'
import type { ConnectorTables, RunRow } from '../tables.js'
import { expireRequests, storeRequest } from './approval-requests.js'
import { newRow, refusedInput } from './run-row.js'
import { RunStats } from './run-stats.js'
import { RunWriter } from './run-writer.js'

const UPKEEP_MS = 2000
const PROCESS_DIED =
  'The process that ran this call stopped before it finished. The operation may or may not have taken effect.'
const NEVER_STARTED = 'The audit log did not confirm this call in time, so it did not run.'
const RESULT_REFUSED = 'The operation ran, but the database refused its result, which was withheld.'
/** How long a statement that got no answer may still take effect. */
const IN_DOUBT_MS = 300_000
const MAX_IN_DOUBT = 10_000
/** How long a failed write counts against health, if no later one succeeds. */
const FAILURE_COUNTS_MS = 2000
const PROBE = { user: { id: '', role: 'member' }, connectorId: '', operation: '' } as const

// A literal, because a bound value would not match the partial index.
const isRunning = sql<boolean>`status = 'running'`

/** Writes runs, closes those that a dead process left open, and lets requests expire. */
export class AuditLog {
  readonly stats: RunStats
  readonly #db: ConnectorTables
  readonly #writer: RunWriter
  readonly #presence: Presence
  /** Results that the database would not take. Without them, runs would stay `running`. */
  readonly #unsaved = new Set<RunRow>()
  /** Starts that failed, with the time. One whose answer was lost is in the log all the same. */
  readonly #inDoubt = new Map<string, number>()
  #failure: { error: unknown; at: number } | undefined
  #lastRequest = Promise.resolve(false)
  #timer: NodeJS.Timeout | undefined
  #upkeep: Promise<void> | undefined

  constructor(db: ConnectorTables) {
    this.#db = db
    this.stats = new RunStats(db)
    this.#writer = new RunWriter(db)
    this.#presence = new Presence(db)
  }

  get processId(): string {
    return this.#presence.id
  }

  async start(): Promise<void> {
    await this.#presence.start()
    await this.#closeAbandoned()
    await expireRequests(this.#db)
    this.#timer = setInterval(() => {
      this.#upkeep ??= this.#saveLeftovers()
        .then(() => this.#closeUnstarted())
        .then(() => this.#closeAbandoned())
        .then(() => expireRequests(this.#db))
        // The next round tries again.
        .catch(() => {})
        .finally(() => {
          this.#upkeep = undefined
        })
    }, UPKEEP_MS).unref()
  }

  async close(): Promise<void> {
    clearInterval(this.#timer)
    await this.#upkeep
    await this.#saveLeftovers().catch(() => {})
    await this.#presence.close()
  }

  /** Gives a promise if changes by other processes may be missing from memory. See `catchUp`. */
  catchUp(): Promise<string[]> | undefined {
    return catchUp(this.#db)
  }

  /** Fails unless a call could be recorded now. It leaves no run behind. */
  async probe(): Promise<void> {
    const undo = new Error('The probe has passed.')
    await this.#db
      .transaction()
      .execute(async (transaction) => {
        await this.#writer.writeAlone(newRow(PROBE, this.processId), transaction)
        throw undo
      })
      .catch((error) => {
        if (error !== undo) throw error
      })
    // Only a commit shows a full disk, or a standby that holds commits up.
    await this.#presence.beat()
    // So small a write may fit where a call does not.
    const failure = this.#failure
    if (failure && performance.now() - failure.at < FAILURE_COUNTS_MS) throw failure.error
  }

  /** Commits a run that is starting, or one that was refused. */
  open(row: RunRow): Promise<void> {
    if (row.status === 'error') {
      this.stats.count({ ...row, connector_id: '' })
      row.input = refusedInput(row.input)
    }
    return this.#writer.write(row).catch((error) => {
      if (isRefusedRow(error)) return this.#writer.writeAlone(row)
      this.#failure = { error, at: performance.now() }
      if (row.status === 'running' && this.#inDoubt.size < MAX_IN_DOUBT)
        this.#inDoubt.set(row.id, performance.now())
      throw error
    })
  }

  /** Commits a request for approval, unless its user has too many. Returns whether it did. */
  request(row: RunRow): Promise<boolean> {
    // One at a time, or a burst would all be counted before any was stored.
    const stored = this.#lastRequest.then(() => storeRequest(this.#db, row))
    this.#lastRequest = stored.catch(() => false)
    return stored
  }

  /** Commits a started run's result. If that fails, it is tried again in the background. */
  finish(row: RunRow): Promise<void> {
    this.stats.count(row)
    return this.#writer.write(row).then(this.#onWritten, (error) => this.#finishAlone(row, error))
  }

  readonly #onWritten = (): void => {
    this.#failure = undefined
  }

  async #finishAlone(row: RunRow, groupError: unknown): Promise<void> {
    try {
      if (isRefusedRow(groupError)) return await this.#writer.writeAlone(row)
      this.#failure = { error: groupError, at: performance.now() }
    } catch {
      // The first error is the one to report.
    }
    this.#unsaved.add(row)
    throw groupError
  }

  async #saveLeftovers(): Promise<void> {
    for (const row of this.#unsaved) {
      // Whoever follows the log has read past the time at which it ended.
      const late = this.#db.updateTable('wick_connector_runs').set({ decided_at: Date.now() })
      try {
        await late.where('id', '=', row.id).execute()
        await this.#writer.writeAlone(row)
      } catch (error) {
        if (!isRefusedRow(error)) throw error
        await this.#fail(RESULT_REFUSED, 'id', [row.id]).catch((again) => {
          if (!isRefusedRow(again)) throw again
        })
      }
      this.#unsaved.delete(row)
    }
    await this.stats.save()
  }

  async #closeUnstarted(): Promise<void> {
    if (this.#inDoubt.size === 0) return
    const own = this.#db.selectFrom('wick_connector_runs').select('id').where(isRunning)
    const open = await own.where('process_id', '=', this.processId).execute()
    const ids = open.map(({ id }) => id).filter((id) => this.#inDoubt.has(id))
    if (ids.length > 0) await this.#fail(NEVER_STARTED, 'id', ids)
    for (const [id, at] of this.#inDoubt)
      if (performance.now() - at > IN_DOUBT_MS) this.#inDoubt.delete(id)
  }

  /** Ends runs that are still open, and returns them. */
  #fail(error: string, column: 'id' | 'process_id', values: readonly string[]) {
    return this.#db
      .updateTable('wick_connector_runs')
      .set({ status: 'error', error, decided_at: Date.now() })
      .where(isRunning)
      .where(column, 'in', values)
      .returning(['connector_id', 'started_at', 'status', 'latency_ms'])
      .execute()
  }

  async #closeAbandoned(): Promise<void> {
    const runs = this.#db.selectFrom('wick_connector_runs').where(isRunning)
    const owners = await runs.select('process_id').distinct().execute()
    const others = owners.map((row) => row.process_id).filter((id) => id !== this.processId)
    const dead = others.length > 0 ? await this.#presence.deadAmong(others) : []
    if (dead.length === 0) return
    for (const run of await this.#fail(PROCESS_DIED, 'process_id', dead)) this.stats.count(run)
  }
}
