import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { compact, type DiskUse, diskUse, engineOf, sql } from '@keywick/db'
import type { ConnectorTables } from '../tables.js'
import { idPrefixAt } from './run-id.js'
import type { RunStats } from './run-stats.js'

const TABLE = 'wick_connector_runs'
/** The short columns of a run and its entries in the indexes, as measured on both engines. */
const ROW_BYTES = 600
const READ_BATCH = 2000
const WRITE_BATCH = 200
/** From about this size, PostgreSQL keeps a row's values in a file of their own. */
const LONG_ROW_BYTES = 2000
const SAMPLE = 1000
const DAY_MS = 86_400_000

/** What the audit log takes on disk. On SQLite that is the whole database. */
export interface LogUsage extends DiskUse {
  /** An estimate: the calls of the last 24 hours, at the mean size of the last 1,000. */
  bytesPerDay: number
}

interface Sized {
  id: string
  status: string
  rest: number
  result: number
}

/** Measures the audit log, and keeps it within a size. */
export class RunSpace {
  readonly #db: ConnectorTables
  readonly #stats: RunStats

  /** @internal */
  constructor(db: ConnectorTables, stats: RunStats) {
    this.#db = db
    this.#stats = stats
  }

  /** Quick at any size. */
  async usage(): Promise<LogUsage> {
    const newest = await this.#sized().orderBy('id', 'desc').limit(SAMPLE).execute()
    const hours = await this.#stats.since(new Date(Date.now() - DAY_MS))
    const calls = hours.reduce((sum, hour) => sum + hour.calls, 0)
    const mean = newest.reduce((sum, row) => sum + row.rest + row.result, 0) / (newest.length || 1)
    return { ...(await diskUse(this.#db, TABLE)), bytesPerDay: Math.round(calls * mean) }
  }

  /**
   * Drops the oldest results until the log fits, and then, if none is left, the oldest runs. Calls
   * at work and waiting requests stay. Returns how many of each went.
   */
  async trim(maxBytes: number, signal?: AbortSignal): Promise<{ results: number; runs: number }> {
    const { bytes, lastId } = await this.#measure(signal)
    let excess = bytes - maxBytes
    const shed = async (part: 'result' | 'rest', remove: (ids: string[]) => Promise<unknown>) => {
      let count = 0
      for await (const rows of this.#oldestFirst(WRITE_BATCH, signal)) {
        if (excess <= 0) break
        const ids: string[] = []
        for (const { id, status, [part]: size } of rows) {
          if (excess <= 0 || id > lastId) break
          if (size === 0 || status === 'running' || status === 'pending') continue
          ids.push(id)
          excess -= size
        }
        if (ids.length === 0) continue
        await remove(ids)
        count += ids.length
        // Long enough for a writer in another process to get the lock.
        await sleep(10)
      }
      return count
    }
    return {
      results: await shed('result', (ids) => this.#dropResults(ids)),
      runs: await shed('rest', (ids) =>
        this.#db.deleteFrom(TABLE).where('id', 'in', ids).execute(),
      ),
    }
  }

  /**
   * Gives the room of what was deleted back to the disk, as far as that goes without holding calls
   * up. With `rebuild` all of it goes back, and calls wait meanwhile.
   */
  compact(options: { rebuild?: boolean; signal?: AbortSignal } = {}): Promise<void> {
    const liveBytes = async (upTo: number) => (await this.#measure(options.signal, upTo)).bytes
    const rewriteLongValues = () => this.#rewriteLongValues(options.signal)
    return compact(this.#db, TABLE, { ...options, liveBytes, rewriteLongValues })
  }

  async #rewriteLongValues(signal: AbortSignal | undefined): Promise<void> {
    const startedAt = idPrefixAt(Date.now())
    const anew = this.#db
      .updateTable(TABLE)
      .set({ input: sql`input || ''`, output: sql`output || ''` })
    for await (const rows of this.#oldestFirst(WRITE_BATCH, signal)) {
      // Calls at work are left out, since two statements on several rows each could deadlock.
      const ids = rows
        .filter(
          ({ status, rest, result }) => status !== 'running' && rest + result > LONG_ROW_BYTES,
        )
        .map(({ id }) => id)
      if (ids.length > 0) await anew.where('id', 'in', ids).execute()
      if (rows.some(({ id }) => id > startedAt)) return
    }
  }

  async #measure(signal: AbortSignal | undefined, upTo = Number.POSITIVE_INFINITY) {
    const total = { bytes: 0, lastId: '' }
    for await (const rows of this.#oldestFirst(READ_BATCH, signal)) {
      for (const { rest, result } of rows) total.bytes += rest + result
      total.lastId = rows.at(-1)?.id ?? ''
      if (total.bytes > upTo) break
    }
    return total
  }

  /** Neither function reads the value itself. PostgreSQL's gives its size after compression. */
  #sized() {
    const sizeOf = engineOf(this.#db) === 'postgres' ? 'pg_column_size' : 'octet_length'
    const size = (column: string) => sql.raw<number>(`coalesce(${sizeOf}(${column}), 0)`)
    const rest = sql<number>`${sql.lit(ROW_BYTES)} + ${size('input')} + ${size('error')}`
    return this.#db
      .selectFrom(TABLE)
      .select(['id', 'status', rest.as('rest'), size('output').as('result')])
  }

  async *#oldestFirst(batch: number, signal: AbortSignal | undefined): AsyncGenerator<Sized[]> {
    for (let after = ''; ; await nextTurn()) {
      signal?.throwIfAborted()
      const rows = await this.#sized().where('id', '>', after).orderBy('id').limit(batch).execute()
      if (rows.length > 0) yield rows
      if (rows.length < batch) return
      after = rows.at(-1)?.id ?? ''
    }
  }

  async #dropResults(ids: string[]): Promise<unknown> {
    if (engineOf(this.#db) === 'postgres')
      return this.#db.updateTable(TABLE).set({ output: null }).where('id', 'in', ids).execute()
    // A row that shrinks in place leaves a hole that no new row fills. One that moves frees its page.
    const { rows } = await sql<{ name: string }>`
      select name from pragma_table_info(${TABLE}) where name <> 'output'`.execute(this.#db)
    const columns = sql.join(rows.map(({ name }) => sql.id(name)))
    return sql`insert or replace into ${sql.id(TABLE)} (${columns})
      select ${columns} from ${sql.id(TABLE)} where id in (${sql.join(ids)})`.execute(this.#db)
  }
}
