import { errorMessage, isCodedError, onLateAbort, plural } from '@keywick/support'
import { readAddress } from './address.js'
import type { Caller, Dialect, Engine, Session, Statement, TableFacts } from './engine.js'
import { SqlError, timedOut } from './errors.js'
import { Pool } from './pool.js'
import { Rows } from './rows.js'
import type { Settings } from './settings.js'

/** A table's description must not be cut by a small `max_rows`. */
const MAX_CATALOG_ROWS = 10_000

export interface Answer {
  affected_rows?: number
  columns: string[]
  rows: unknown[][]
  truncated: boolean
}

function cannotConnect(cause: unknown): never {
  if (isCodedError(cause)) throw cause
  const why = errorMessage(cause).replace(/[.:\s]*$/, '.')
  const fix = /self.signed|unable to (get|verify)/i.test(why)
    ? ' An admin can set ca_certificate, or sslmode=no-verify in the url.'
    : /no encryption|insecure transport|SSL.*required/i.test(why)
      ? ' If it asks for TLS, an admin can add sslmode=require to the url.'
      : ''
  throw new SqlError('upstream_failed', `Cannot connect to the database: ${why}${fix}`)
}

/** What an instance's calls share: its engine and its connections. */
export class Database {
  readonly dialect: Dialect
  readonly #engine: Engine
  readonly #pool: Pool
  readonly #settings: Settings

  /** Loads the one driver that the URL needs. It connects at the first statement. */
  static async open(settings: Settings): Promise<Database> {
    const address = readAddress(settings.url, settings.caCertificate)
    const engine =
      address.dialect === 'sqlite'
        ? (await import('./sqlite/engine.js')).sqliteEngine(address.path)
        : address.dialect === 'mysql'
          ? (await import('./mysql/engine.js')).mysqlEngine(address, settings)
          : (await import('./postgres/engine.js')).postgresEngine(address, settings)
    return new Database(address.dialect, engine, settings)
  }

  private constructor(dialect: Dialect, engine: Engine, settings: Settings) {
    this.dialect = dialect
    this.#engine = engine
    this.#pool = new Pool(engine)
    this.#settings = settings
  }

  /** Runs one statement, and gives the answer of an operation. */
  run(statement: Statement, caller: Caller, maxRows = this.#settings.maxRows): Promise<Answer> {
    const runOn = (session: Session) => this.#runOn(session, statement, caller, new Rows(maxRows))
    const idle = this.#pool.takeIdle()
    return idle ? runOn(idle) : this.#pool.take(caller).then(runOn, cannotConnect)
  }

  tables(caller: Caller) {
    const statement = { sql: this.#engine.tablesSql, params: [], isTrusted: true }
    return this.run(statement, caller, MAX_CATALOG_ROWS)
  }

  async describe(table: string, caller: Caller): Promise<TableFacts> {
    const facts = await this.#engine.describe(table, async (sql, ...params) => {
      return (await this.run({ sql, params, isTrusted: true }, caller, MAX_CATALOG_ROWS)).rows
    })
    if (facts) return facts
    throw new SqlError(
      'not_found',
      `There is no table "${table}" that this role may read. "tables" lists them.`,
    )
  }

  /** Fails as an operation would, and with `withQuery` also for a role that `query` refuses. */
  async check(caller: Caller, { withQuery }: { withQuery: boolean }): Promise<string> {
    if (withQuery) await this.run({ sql: 'select 1', params: [] }, caller)
    return `The role sees ${plural((await this.tables(caller)).rows.length, 'table')}.`
  }

  close(): Promise<void> {
    return this.#pool.close()
  }

  #runOn(session: Session, statement: Statement, caller: Caller, rows: Rows): Promise<Answer> {
    const { timeoutSeconds } = this.#settings
    return new Promise((resolve, reject) => {
      if (statement.writes && caller.signal.aborted) {
        this.#pool.giveBack(session, true)
        throw caller.signal.reason
      }
      let isOver = false
      const finish = (isAnswered: boolean, error?: unknown) => {
        if (isOver) return
        isOver = true
        clearTimeout(timer)
        stopListening()
        this.#pool.giveBack(session, isAnswered)
        if (error && !rows.isFinal) return reject(error)
        const answer = { columns: rows.columns, rows: rows.values, truncated: rows.truncated }
        resolve(statement.writes ? { affected_rows: rows.affected, ...answer } : answer)
      }
      const timer = setTimeout(
        () => finish(false, timedOut(timeoutSeconds, statement)),
        timeoutSeconds * 1000,
      )
      const stopListening = onLateAbort(caller, (reason) => finish(false, reason))
      session.run(statement, rows).then(
        () => finish(true),
        (error) => finish(true, error),
      )
    })
  }
}
