import { setTimeout as sleep } from 'node:timers/promises'
import { sql } from '@keywick/db'
import type { RunRow } from '../tables.js'
import { finishedAt, type RunTimes, TIME_COLUMNS } from './run.js'
import type { RunQuery } from './run-filter.js'
import { idPrefixAt } from './run-id.js'

const PAGE = 1000
const POLL_MS = 250
/** A run is held back this long, so that another node's earlier one is given out first. */
const SETTLE_MS = 1000
/** A run's first write can trail its start by this much, behind a lock or a slow clock. */
const LATE_MS = 60_000
/** No operation's time limit is longer. */
const LONGEST_CALL_MS = 86_400_000 + LATE_MS

/**
 * Gives out each run once, in the order in which they finished. The log is in the order in which they
 * started, so this reads on through it and watches the runs that it has seen unfinished.
 */
export class RunFollower {
  readonly #watched: RunQuery
  readonly #wanted: RunQuery
  readonly #since: number
  readonly #waiting = new Map<string, RunTimes>()
  /** Those of the last `LATE_MS`, which each look passes again. */
  readonly #seen = new Set<string>()

  /** Of the `watched` runs, it gives out those that are `wanted` when they have finished. */
  constructor(watched: RunQuery, wanted: RunQuery, since: Date) {
    this.#watched = watched
    this.#wanted = wanted
    this.#since = since.getTime()
  }

  async *rows(signal?: AbortSignal): AsyncGenerator<RunRow> {
    let from = this.#since - LATE_MS
    await this.#noteEarlier(from)
    while (!signal?.aborted) {
      const began = Date.now()
      await this.#refreshUnfinished()
      let reading = Date.now() - began
      for (let after = idPrefixAt(from); !signal?.aborted; ) {
        const start = Date.now()
        const page = await this.#times().where('id', '>', after).orderBy('id').limit(PAGE).execute()
        reading += Date.now() - start
        for (const row of page) if (!this.#seen.has(row.id)) this.#note(row)
        const last = page[PAGE - 1]
        const reached = Math.min(last?.started_at ?? began, began)
        from = Math.max(from, reached - LATE_MS)
        this.#forgetBefore(idPrefixAt(from))
        yield* this.#finishedBy(reached - SETTLE_MS)
        if (!last) break
        after = last.id
      }
      // On a busy log it looks less often, so that it never takes much of the database's time.
      await sleep(Math.min(Math.max(POLL_MS, reading * 4), LATE_MS / 4), undefined, {
        signal,
      }).catch(() => {})
    }
  }

  #times() {
    return this.#watched.select(TIME_COLUMNS)
  }

  #note(row: RunTimes): void {
    this.#seen.add(row.id)
    if ((finishedAt(row) ?? this.#since) >= this.#since) this.#waiting.set(row.id, row)
  }

  #forgetBefore(prefix: string): void {
    for (const id of this.#seen) {
      if (id >= prefix) return
      this.#seen.delete(id)
    }
  }

  /** Runs that began before `from` and ended in time, or have not. Each query has an index. */
  async #noteEarlier(from: number): Promise<void> {
    const earlier = this.#times().where('id', '<', idPrefixAt(from))
    const ended = sql<number>`coalesce(decided_at, expires_at, started_at + latency_ms)`
    const endedInTime = earlier.where(ended, '>=', this.#since)
    for (const query of [
      earlier.where(sql<boolean>`status = 'running'`),
      endedInTime.where('id', '>', idPrefixAt(from - LONGEST_CALL_MS)),
      endedInTime.where('expires_at', 'is not', null),
      endedInTime.where(sql<boolean>`status = 'error'`),
    ]) {
      for (const row of await query.execute()) this.#note(row)
    }
  }

  async #refreshUnfinished(): Promise<void> {
    const open = [...this.#waiting.values()].filter(
      ({ status }) => status === 'running' || status === 'pending',
    )
    while (open.length > 0) {
      const ids = open.splice(0, PAGE).map(({ id }) => id)
      const rows = await this.#times().where('id', 'in', ids).execute()
      for (const id of ids) this.#waiting.delete(id)
      for (const row of rows) this.#waiting.set(row.id, row)
    }
  }

  async *#finishedBy(time: number): AsyncGenerator<RunRow> {
    const due = [...this.#waiting.values()]
      .map((row) => ({ id: row.id, at: finishedAt(row) ?? Number.POSITIVE_INFINITY }))
      .filter(({ at }) => at <= time)
      .sort((a, b) => a.at - b.at || (a.id < b.id ? -1 : 1))
    while (due.length > 0) {
      const ids = due.splice(0, 100).map(({ id }) => id)
      const rows = await this.#wanted.selectAll().where('id', 'in', ids).execute()
      for (const id of ids) this.#waiting.delete(id)
      yield* rows.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))
    }
  }
}
