import { setTimeout as sleep } from 'node:timers/promises'
import { engineOf, sql } from '@keywick/db'
import { clampCount, printable } from '@keywick/support'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables, RunRow } from '../tables.js'
import { idPrefixAt } from './run-id.js'
import type { HourlyStats, RunStats } from './run-stats.js'

const PURGE_BATCH = 500
const MAX_PAGE = 10_000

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
const DECIDED: readonly string[] = ['approved', 'denied', 'expired']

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
  latencyMs: number | undefined
  /** The status of the operation's last `fetch`. */
  httpStatus: number | undefined
  /** Why it failed, or why it was denied. */
  error: string | undefined
  /** JSON. Absent when the call was refused before its secret fields were known. */
  input: string | undefined
  /** JSON. One longer than 256 Ki characters is stored as its start, in a wrapper that says so. */
  output: string | undefined
  /** Present on a request for approval. `decidedBy` is a user's id, and `resultId` a run's. */
  approval?: { expiresAt: Date; decidedBy?: string; decidedAt?: Date; resultId?: string }
}

/** Narrows a listing. Empty fields are ignored. */
export interface RunFilter {
  connectorId?: string
  operation?: string
  source?: string
  status?: RunStatus
  userId?: string
  /** Only runs older than the one with this id. Unlike an offset, it holds while calls arrive. */
  before?: string
}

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
  latencyMs: row.latency_ms ?? undefined,
  httpStatus: row.http_status ?? undefined,
  error: row.error ?? undefined,
  input: row.input ?? undefined,
  output: row.output ?? undefined,
  ...(row.expires_at && {
    approval: {
      expiresAt: new Date(row.expires_at),
      decidedBy: row.decided_by ?? undefined,
      decidedAt: row.decided_at ? new Date(row.decided_at) : undefined,
      resultId: row.result_id ?? undefined,
    },
  }),
})

/** The audit log, for reading. It outlives the instances that it mentions. */
export class Runs {
  readonly #db: ConnectorTables
  readonly #stats: RunStats

  /** @internal */
  constructor(db: ConnectorTables, stats: RunStats) {
    this.#db = db
    this.#stats = stats
  }

  /** One run. */
  async find(id: string): Promise<Run | undefined> {
    const row = await this.#matching({})
      .selectAll()
      .where('id', '=', printable(id))
      .executeTakeFirst()
    return row && toRun(row)
  }

  /** Newest first. `limit` defaults to 50 and is at most 10,000. */
  async list(filter: RunFilter & { limit?: number; offset?: number } = {}): Promise<Run[]> {
    const { limit = 50, offset = 0 } = filter
    const ordered = this.#matching(filter).selectAll().orderBy('id', 'desc')
    const page = ordered.limit(clampCount(limit, MAX_PAGE)).offset(clampCount(offset))
    return (await page.execute()).map(toRun)
  }

  /** How many match. `upTo` stops counting there, which keeps a page quick on a large log. */
  async count(filter: RunFilter & { upTo?: number } = {}): Promise<number> {
    const matching = this.#matching(filter).select(sql`1`.as('one'))
    const { total } = await this.#db
      .selectFrom((filter.upTo ? matching.limit(clampCount(filter.upTo)) : matching).as('matching'))
      .select(({ fn }) => fn.countAll().as('total'))
      .executeTakeFirstOrThrow()
    return Number(total)
  }

  /** Totals for each hour that had calls, oldest first. Refused calls belong to no instance. */
  hourlyStats(options: { since: Date; connectorId?: string }): Promise<HourlyStats[]> {
    return this.#stats.since(options.since, options.connectorId)
  }

  /** Deletes old runs, in batches so that calls keep flowing. Returns how many. */
  async purge(options: {
    olderThanDays: number
    signal?: AbortSignal
    /** Gets the number deleted so far. */
    onProgress?: (deleted: number) => void
  }): Promise<number> {
    if (!(options.olderThanDays > 0)) {
      throw new ConnectorError('invalid_retention', 'Keep runs for more than zero days.')
    }
    const cutoff = Date.now() - options.olderThanDays * 86_400_000
    const batch = this.#matching({ before: idPrefixAt(cutoff) })
      .select('id')
      .where('status', '!=', 'pending')
      .limit(PURGE_BATCH)
    let deleted = 0
    for (;;) {
      options.signal?.throwIfAborted()
      const removal = this.#db.deleteFrom('wick_connector_runs').where('id', 'in', batch)
      const count = Number((await removal.executeTakeFirstOrThrow()).numDeletedRows)
      deleted += count
      options.onProgress?.(deleted)
      if (count < PURGE_BATCH) break
      // Long enough for a writer in another process to get the lock.
      await sleep(10)
    }
    await this.#stats.purge(cutoff)
    return deleted
  }

  /** Literals stand where a bound value would not match a partial index. */
  #matching(filter: RunFilter) {
    let query = this.#db.selectFrom('wick_connector_runs')
    const status = RUN_STATUSES.find((each) => each === filter.status)
    if (filter.status) query = query.where('status', '=', sql.lit(status ?? ('' as RunStatus)))
    if (status && DECIDED.includes(status)) query = query.where('expires_at', 'is not', null)
    const isRareSource = Boolean(filter.source) && filter.source !== 'mcp'
    if (isRareSource) query = query.where('source', '<>', sql.lit('mcp'))

    // SQLite has no statistics, so it is left only the index that is likely to be the shortest.
    let hasIndex = status !== undefined && status !== 'success'
    for (const [column, value, isIndexed] of [
      ['source', filter.source, isRareSource],
      ['user_id', filter.userId, true],
      ['connector_id', filter.connectorId, true],
      ['operation', filter.operation, true],
    ] as const) {
      if (!value) continue
      const hidden = hasIndex && engineOf(this.#db) === 'sqlite'
      query = query.where(hidden ? sql`+${sql.ref(column)}` : column, '=', printable(value))
      hasIndex ||= isIndexed
    }
    return filter.before ? query.where('id', '<', printable(filter.before)) : query
  }
}
