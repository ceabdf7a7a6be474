import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { sql } from '@keywick/db'
import { clampCount, printable } from '@keywick/support'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables, RunRow } from '../tables.js'
import { type Run, type RunSummary, TIME_COLUMNS, toRun } from './run.js'
import {
  indexedRuns,
  matchingRuns,
  needsReading,
  type RunFilter,
  type RunQuery,
} from './run-filter.js'
import { RunFollower } from './run-follower.js'
import { idPrefixAt } from './run-id.js'
import { RunSpace } from './run-space.js'
import type { HourlyStats, RunStats } from './run-stats.js'
import { SUMMARY_SOURCE_LENGTH, summaryOf } from './run-summary.js'

const PURGE_BATCH = 500
const READING_BATCH = 500
const MAX_PAGE = 10_000
const SHORT_COLUMNS = [
  ...TIME_COLUMNS,
  'connector_id',
  'operation',
  'source',
  'user_id',
  'ip',
  'user_agent',
  'parent_id',
  'process_id',
  'http_status',
  'error',
  'decided_by',
  'result_id',
  'token_id',
  'token_name',
  'rule',
] as const

/** `limit` defaults to 50 and is at most 10,000. `signal` ends a search by text or token. */
type Paged = RunFilter & { limit?: number; offset?: number; signal?: AbortSignal }

/** The audit log, for reading. It outlives the instances that it mentions. */
export class Runs {
  /** The log's size, and the ways to reduce it. */
  readonly space: RunSpace
  readonly #db: ConnectorTables
  readonly #stats: RunStats

  /** @internal */
  constructor(db: ConnectorTables, stats: RunStats) {
    this.#db = db
    this.#stats = stats
    this.space = new RunSpace(db, stats)
  }

  /** One run. */
  async find(id: string): Promise<Run | undefined> {
    const row = await this.#matching({})
      .selectAll()
      .where('id', '=', printable(id))
      .executeTakeFirst()
    return row && toRun(row)
  }

  /** Newest first. */
  async list(filter: Paged = {}): Promise<Run[]> {
    const { query } = await this.#page(filter)
    return (await query.selectAll().execute()).map(toRun)
  }

  /** Like `list`, without loading whole inputs and results. */
  async summaries(filter: Paged = {}): Promise<RunSummary[]> {
    const { query } = await this.#page(filter)
    const start = sql<RunRow['input']>`substr(input, 1, ${sql.lit(SUMMARY_SOURCE_LENGTH)})`
    const rows = await query.select([...SHORT_COLUMNS, start.as('input')]).execute()
    return rows.map((row) => {
      const { input, output: _, ...run } = toRun({ ...row, output: null })
      return { ...run, summary: input && summaryOf(input) }
    })
  }

  /**
   * Each run once, as it finishes in any process, until `signal` aborts. It starts with those that
   * finished at or after `since`, so the last `finishedAt` resumes it without a gap.
   */
  async *follow(options: RunFilter & { signal?: AbortSignal } = {}): AsyncGenerator<Run> {
    const { since = new Date(), signal, ...filter } = options
    // A run's status and result are known only at its end.
    const watched = this.#matching({ ...filter, status: undefined, text: undefined })
    const follower = new RunFollower(watched, this.#matching(filter), since)
    for await (const row of follower.rows(signal)) yield toRun(row)
  }

  /** How many match. `upTo` stops counting there, which keeps a page quick on a large log. */
  async count(filter: RunFilter & { upTo?: number } = {}): Promise<number> {
    if (needsReading(filter)) return (await this.#search(filter, filter.upTo || Infinity)).length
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

  #matching(filter: RunFilter): RunQuery {
    return matchingRuns(this.#db, filter)
  }

  /** Not the query itself, which a promise would take for another promise. */
  async #page(filter: Paged): Promise<{ query: RunQuery }> {
    const [limit, offset] = [
      clampCount(filter.limit ?? 50, MAX_PAGE),
      clampCount(filter.offset ?? 0),
    ]
    if (!needsReading(filter))
      return { query: this.#matching(filter).orderBy('id', 'desc').limit(limit).offset(offset) }
    const ids = (await this.#search(filter, offset + limit)).slice(offset)
    return {
      query: this.#matching({})
        .where('id', 'in', ['', ...ids])
        .orderBy('id', 'desc'),
    }
  }

  /** The newest matches' ids. It reads in batches, between which calls go on. */
  async #search(filter: Paged, wanted: number): Promise<string[]> {
    const ids: string[] = []
    for (let { before } = filter; ids.length < wanted; await nextTurn()) {
      filter.signal?.throwIfAborted()
      const left = { ...filter, before }
      const candidates = indexedRuns(this.#db, left).select('id').orderBy('id', 'desc')
      before = (
        await candidates
          .limit(1)
          .offset(READING_BATCH - 1)
          .executeTakeFirst()
      )?.id
      const batch = this.#matching(left).where('id', '>=', before ?? '')
      for (const { id } of await batch.select('id').orderBy('id', 'desc').execute()) ids.push(id)
      if (!before) break
    }
    return ids.slice(0, wanted)
  }
}
