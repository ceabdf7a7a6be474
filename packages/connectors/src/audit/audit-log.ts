import { Presence, sql } from '@keywick/db'
import type { ConnectorTables, RunRow } from '../tables.js'
import { expireRequests, storeRequest } from './approval-requests.js'
import { RunStats } from './run-stats.js'
import { RunWriter } from './run-writer.js'

const UPKEEP_MS = 2000
const PROCESS_DIED =
  'The process that ran this call stopped before it finished. The operation may or may not have taken effect.'

/** Writes runs, closes those that a dead process left open, and lets requests expire. */
export class AuditLog {
  readonly stats: RunStats
  readonly #db: ConnectorTables
  readonly #writer: RunWriter
  readonly #presence: Presence
  /** Results that the database would not take. Without them, runs would stay `running`. */
  readonly #unsaved = new Set<RunRow>()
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

  /** Commits a run that is starting, or one that was refused. */
  open(row: RunRow): Promise<void> {
    if (row.status === 'error') this.stats.count({ ...row, connector_id: '' })
    return this.#writer.write(row)
  }

  /** Commits a request for approval, unless its user has too many. Returns whether it did. */
  request(row: RunRow): Promise<boolean> {
    // One at a time, or a burst would all be counted before any was stored.
    const stored = this.#lastRequest.then(() => storeRequest(this.#db, row))
    this.#lastRequest = stored.catch(() => false)
    return stored
  }

  /** Commits a started run's result. If that fails, it is tried again in the background. */
  async finish(row: RunRow): Promise<void> {
    this.stats.count(row)
    try {
      await this.#writer.write(row)
    } catch (error) {
      this.#unsaved.add(row)
      throw error
    }
  }

  async #saveLeftovers(): Promise<void> {
    const saves = [...this.#unsaved].map(async (row) => {
      // Whoever follows the log has read past the time at which it ended.
      const late = this.#db.updateTable('wick_connector_runs').set({ decided_at: Date.now() })
      await late.where('id', '=', row.id).execute()
      await this.#writer.write(row)
      this.#unsaved.delete(row)
    })
    await Promise.all(saves)
    await this.stats.save()
  }

  async #closeAbandoned(): Promise<void> {
    // A literal, because a bound value would not match the partial index.
    const isRunning = sql<boolean>`status = 'running'`
    const runs = this.#db.selectFrom('wick_connector_runs').where(isRunning)
    const owners = await runs.select('process_id').distinct().execute()
    const others = owners.map((row) => row.process_id).filter((id) => id !== this.processId)
    const dead = others.length > 0 ? await this.#presence.deadAmong(others) : []
    if (dead.length === 0) return
    const closed = await this.#db
      .updateTable('wick_connector_runs')
      .set({ status: 'error', error: PROCESS_DIED, decided_at: Date.now() })
      .where(isRunning)
      .where('process_id', 'in', dead)
      .returning(['connector_id', 'started_at', 'status', 'latency_ms'])
      .execute()
    for (const run of closed) this.stats.count(run)
  }
}
