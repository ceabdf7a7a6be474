import { commitStatement, type Database, engineOf, isRefusedRow } from '@keywick/db'
import type { RunRow } from '../tables.js'

const MAX_ROWS = 64
/** A group with this much text takes no more. SQLite's thread would keep a larger one until a full GC. */
const ENOUGH_CHARACTERS = { sqlite: 192 * 1024, postgres: 1024 * 1024 }
/** A group of this many goes at once, so that the disk works while the other calls are handled. */
const ENOUGH_ROWS = 16
/** So many at once make a thread for the commits worth its memory. */
const ROWS_UNDER_LOAD = 8
const RESULT_COLUMNS = ['status', 'latency_ms', 'http_status', 'error', 'input', 'output']
const COLUMNS = [
  'id, connector_id, operation, source, user_id, ip, user_agent, parent_id, process_id, started_at',
  'token_id, token_name, rule',
]
  .flatMap((line) => line.split(', '))
  .concat(RESULT_COLUMNS)

/** In the order of `COLUMNS`. A loop over their names takes five times as long. */
function addValues(values: unknown[], row: RunRow): void {
  values.push(row.id, row.connector_id, row.operation, row.source, row.user_id, row.ip)
  values.push(row.user_agent, row.parent_id, row.process_id, row.started_at)
  values.push(row.token_id, row.token_name, row.rule)
  values.push(row.status, row.latency_ms, row.http_status, row.error, row.input, row.output)
}

interface Group {
  rows: RunRow[]
  /** How many more characters it takes. */
  room: number
  committed: Promise<void>
  settle(outcome: Promise<void>): void
}

const isEnough = ({ rows, room }: Group) => rows.length >= ENOUGH_ROWS || room <= 0

/**
 * Commits runs in groups. Starts and results that arrive in one turn of the event loop, or during
 * the last commit, share one statement and so one wait for the disk.
 */
export class RunWriter {
  readonly #db: Database
  readonly #statements: string[] = []
  readonly #groups: Group[] = []
  #draining: Promise<void> | undefined
  #stopGathering: (() => void) | undefined

  constructor(db: Database) {
    this.#db = db
  }

  /**
   * Resolves when the row is durable. Write a run again only after that. If the database refuses a
   * row, its whole group fails, and `writeAlone` tells whose fault it was.
   */
  write(row: RunRow): Promise<void> {
    let group = this.#groups.at(-1)
    if (!group || group.rows.length === MAX_ROWS || group.room <= 0) {
      let settle: Group['settle'] = () => {}
      const committed = new Promise<void>((resolve) => {
        settle = resolve
      })
      group = { rows: [], room: ENOUGH_CHARACTERS[engineOf(this.#db)], committed, settle }
      this.#groups.push(group)
      this.#draining ??= this.#drain()
    }
    group.rows.push(row)
    group.room -= (row.input?.length ?? 0) + (row.output?.length ?? 0)
    if (isEnough(group)) this.#stopGathering?.()
    return group.committed
  }

  writeAlone(row: RunRow, db: Database = this.#db): Promise<void> {
    return this.#commit([row], db, false)
  }

  async #drain(): Promise<void> {
    while (this.#groups.length > 0) {
      const group = this.#groups[0] as Group
      if (!isEnough(group)) await this.#gather()
      this.#groups.shift()
      const outcome = this.#commit(group.rows, this.#db, this.#groups.length > 0)
      group.settle(outcome)
      // While the database is locked or away, those in line would each wait as long again.
      await outcome.catch((error) => {
        if (isRefusedRow(error)) return
        for (const waiting of this.#groups.splice(0)) waiting.settle(outcome)
      })
    }
    this.#draining = undefined
  }

  #gather(): Promise<void> {
    return new Promise((resolve) => {
      this.#stopGathering = resolve
      setImmediate(resolve)
    })
  }

  #commit(rows: RunRow[], db: Database, haveOthersQueued: boolean): Promise<void> {
    const parameters: unknown[] = []
    for (const row of rows) addValues(parameters, row)
    this.#statements[rows.length] ??= this.#upsert(rows.length)
    const sql = this.#statements[rows.length] ?? ''
    const isUnderLoad = haveOthersQueued || rows.length >= ROWS_UNDER_LOAD
    return commitStatement(db, { sql, parameters, isUnderLoad })
  }

  /** Written by hand: building it with Kysely for each group would cost more than running it. */
  #upsert(rowCount: number): string {
    const isPostgres = engineOf(this.#db) === 'postgres'
    let position = 0
    const tuple = () => `(${COLUMNS.map(() => (isPostgres ? `$${++position}` : '?'))})`
    return `insert into wick_connector_runs (${COLUMNS})
      values ${Array.from({ length: rowCount }, tuple)}
      on conflict (id) do update set ${RESULT_COLUMNS.map((name) => `${name} = excluded.${name}`)}`
  }
}
