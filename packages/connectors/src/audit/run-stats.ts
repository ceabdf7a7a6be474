import { sql } from '@keywick/db'
import type { ConnectorTables, RunRow, StatsRow } from '../tables.js'

const HOUR_MS = 3_600_000

/** The calls that started in one hour. */
export interface HourlyStats {
  /** The start of the hour. */
  hour: Date
  calls: number
  errors: number
  /** The sum over all calls. */
  latencyMs: number
}

/**
 * Totals per hour, so that a dashboard never scans the runs. They are saved every few seconds, so a
 * crash can cost the charts those seconds; the runs themselves are unaffected.
 */
export class RunStats {
  readonly #db: ConnectorTables
  /** By instance. */
  readonly #unsaved = new Map<string, StatsRow[]>()

  constructor(db: ConnectorTables) {
    this.#db = db
  }

  count(run: Pick<RunRow, 'connector_id' | 'started_at' | 'status' | 'latency_ms'>): void {
    this.#add({
      hour: run.started_at - (run.started_at % HOUR_MS),
      connector_id: run.connector_id,
      calls: 1,
      errors: run.status === 'error' ? 1 : 0,
      latency_ms: run.latency_ms ?? 0,
    })
  }

  async save(): Promise<void> {
    const rows = [...this.#unsaved.values()].flat()
    this.#unsaved.clear()
    // In one order, so that two processes cannot deadlock.
    rows.sort((a, b) => a.hour - b.hour || (a.connector_id < b.connector_id ? -1 : 1))
    try {
      for (; rows.length > 0; rows.splice(0, 200)) {
        await this.#db
          .insertInto('wick_connector_stats')
          .values(rows.slice(0, 200))
          .onConflict((row) =>
            row.columns(['hour', 'connector_id']).doUpdateSet({
              calls: sql`wick_connector_stats.calls + excluded.calls`,
              errors: sql`wick_connector_stats.errors + excluded.errors`,
              latency_ms: sql`wick_connector_stats.latency_ms + excluded.latency_ms`,
            }),
          )
          .execute()
      }
    } finally {
      for (const row of rows) this.#add(row)
    }
  }

  async since(start: Date, connectorId?: string): Promise<HourlyStats[]> {
    await this.save()
    let query = this.#db
      .selectFrom('wick_connector_stats')
      .select(({ fn }) => [
        'hour',
        fn.sum<number>('calls').as('calls'),
        fn.sum<number>('errors').as('errors'),
        fn.sum<number>('latency_ms').as('latencyMs'),
      ])
      .where('hour', '>', start.getTime() - HOUR_MS)
    if (connectorId) query = query.where('connector_id', '=', connectorId)
    const rows = await query.groupBy('hour').orderBy('hour').execute()
    return rows.map((row) => ({ ...row, hour: new Date(row.hour) }))
  }

  async purge(cutoff: number): Promise<void> {
    await this.#db
      .deleteFrom('wick_connector_stats')
      .where('hour', '<=', cutoff - HOUR_MS)
      .execute()
  }

  #add(row: StatsRow): void {
    const hours = this.#unsaved.get(row.connector_id) ?? []
    const total = hours.findLast(({ hour }) => hour === row.hour)
    if (!total) return void this.#unsaved.set(row.connector_id, [...hours, row])
    total.calls += row.calls
    total.errors += row.errors
    total.latency_ms += row.latency_ms
  }
}
