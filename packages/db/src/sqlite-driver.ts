import { setTimeout as sleep } from 'node:timers/promises'
import { errorMessage } from '@keywick/support'
import { CompiledQuery, type DatabaseConnection, type Driver, type QueryResult } from 'kysely'
import type { OffLoop } from './commit.js'
import type { CommitThread } from './commit-thread.js'
import { DatabaseError } from './errors.js'
import type { SqliteHandle, SqliteStatement } from './sqlite-handle.js'
import { explainDamage } from './stale-wal.js'
import { Turns } from './turns.js'

const LOCK_WAIT_MS = 10_000
const CACHED_STATEMENTS = 256

/**
 * Unlike Kysely's own SQLite driver, this one reuses prepared statements, takes the write lock when
 * a transaction begins, and waits for another process's lock without blocking the event loop.
 */
export class SqliteDriver implements Driver, DatabaseConnection {
  readonly #handle: SqliteHandle
  readonly #statements = new Map<string, SqliteStatement>()
  readonly #turns = new Turns()

  /** Set for a database in a file, until it is used. */
  startThread: (() => CommitThread | undefined) | undefined
  #thread: CommitThread | undefined
  #isInTransaction = false

  constructor(handle: SqliteHandle) {
    this.#handle = handle
  }

  async init(): Promise<void> {}

  async acquireConnection(): Promise<DatabaseConnection> {
    const wait = this.#turns.take()
    if (wait) await wait
    return this
  }

  async releaseConnection(): Promise<void> {
    this.#turns.pass()
  }

  async beginTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('begin immediate'))
    this.#isInTransaction = true
  }

  async commitTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('commit'))
    this.#isInTransaction = false
  }

  async rollbackTransaction(): Promise<void> {
    this.#isInTransaction = false
    try {
      await this.executeQuery(CompiledQuery.raw('rollback'))
    } catch (error) {
      // After a full disk SQLite has rolled back already; the first error is the one to report.
      if (!errorMessage(error).includes('no transaction is active')) throw error
    }
  }

  async destroy(): Promise<void> {
    await this.acquireConnection()
    await this.#thread?.close()
    this.#statements.clear()
    this.#handle.close()
    await this.releaseConnection()
  }

  async executeQuery<Row>(query: CompiledQuery & OffLoop): Promise<QueryResult<Row>> {
    let deadline: number | undefined
    for (;;) {
      try {
        const thread = this.#threadFor(query)
        if (!thread) return this.#execute(query)
        // This connection stays taken meanwhile, so the two never wait for each other's lock.
        await thread.run(query.sql, query.parameters)
        return { rows: [] }
      } catch (cause) {
        if (!errorMessage(cause).includes('database is locked')) throw explainDamage(cause)
        deadline ??= performance.now() + LOCK_WAIT_MS
        if (performance.now() > deadline) {
          throw new DatabaseError(
            'locked',
            'Another program has kept the database locked for 10 s. Close it and try again.',
            { cause },
          )
        }
        await sleep(1 + Math.random() * 5)
      }
    }
  }

  async *streamQuery<Row>(query: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield await this.executeQuery<Row>(query)
  }

  #threadFor({ offLoop }: OffLoop): CommitThread | undefined {
    if (!offLoop || this.#isInTransaction) return undefined
    if (offLoop.startsThread && this.startThread) {
      this.#thread = this.startThread()
      this.startThread = undefined
    }
    return this.#thread?.isReady ? this.#thread : undefined
  }

  #execute<Row>({ sql, parameters }: CompiledQuery): QueryResult<Row> {
    // It frees one page at each step, and only `exec` takes them all.
    if (sql.startsWith('pragma incremental_vacuum')) {
      this.#handle.exec(sql)
      return { rows: [] }
    }
    const statement = this.#prepare(sql)
    if (statement.reader ?? statement.columns().length > 0) {
      return { rows: statement.all(...parameters) as Row[] }
    }
    const { changes, lastInsertRowid } = statement.run(...parameters)
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) }
  }

  #prepare(sql: string): SqliteStatement {
    let statement = this.#statements.get(sql)
    if (statement) return statement
    statement = this.#handle.prepare(sql)
    // Some pragmas act while they are prepared, so they cannot be reused.
    if (/^pragma (?!data_version)/i.test(sql)) return statement
    if (this.#statements.size >= CACHED_STATEMENTS) this.#statements.clear()
    this.#statements.set(sql, statement)
    return statement
  }
}
