import { errorCode } from '@keywick/support'
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  type TransactionSettings,
} from 'kysely'
import type pg from 'pg'
import { queryWithin } from './postgres-connection.js'
import { timeLimitOf } from './time-limit.js'

/** The server must free the locks of a transaction whose client it no longer hears. */
const ABANDONED_AFTER_MS = 20_000
const READ_ONLY = '25006'
const COUNTED = ['INSERT', 'UPDATE', 'DELETE', 'MERGE']

class Connection implements DatabaseConnection {
  readonly client: pg.PoolClient
  readonly #limitMs: number
  readonly #onSuspect: () => void
  /** Once a query has passed its limit, every later one fails alike. */
  timedOut: unknown

  constructor(client: pg.PoolClient, limitMs: number, onSuspect: () => void) {
    this.client = client
    this.#limitMs = limitMs
    this.#onSuspect = onSuspect
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.timedOut) throw this.timedOut
    try {
      const { command, rowCount, rows } = await queryWithin(
        this.client as unknown as pg.Client,
        timeLimitOf(query) ?? this.#limitMs,
        query.sql,
        query.parameters,
      )
      const numAffectedRows = COUNTED.includes(command) ? BigInt(rowCount ?? 0) : undefined
      return { rows: rows ?? [], numAffectedRows }
    } catch (error) {
      const code = errorCode(error)
      if (code === 'timeout') this.timedOut = error
      // After a failover, the old connections lead to silence or to a standby.
      if (code === 'timeout' || code === READ_ONLY) this.#onSuspect()
      throw error
    }
  }

  async *streamQuery<Row>(query: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield await this.executeQuery<Row>(query)
  }
}

/**
 * Unlike Kysely's own driver, this one gives each query a time limit. When one passes it, every
 * connection made until then is replaced, since they went the same way.
 */
export class PostgresDriver implements Driver {
  readonly #pool: pg.Pool
  readonly #limitMs: number
  #trusted = new WeakSet<pg.PoolClient>()

  constructor(pool: pg.Pool, limitMs: number) {
    this.#pool = pool
    this.#limitMs = limitMs
    // An idle connection that is lost is dropped by the pool.
    pool.on('error', () => {})
    pool.on('connect', (client) => this.#trusted.add(client))
  }

  async init(): Promise<void> {}

  async acquireConnection(): Promise<Connection> {
    let client = await this.#pool.connect()
    while (!this.#trusted.has(client)) {
      client.release(true)
      client = await this.#pool.connect()
    }
    return new Connection(client, this.#limitMs, () => {
      if (this.#trusted.has(client)) this.#trusted = new WeakSet()
    })
  }

  async releaseConnection({ client }: Connection): Promise<void> {
    client.release(!this.#trusted.has(client))
  }

  async beginTransaction(connection: Connection, settings: TransactionSettings): Promise<void> {
    const { isolationLevel, accessMode = '' } = settings
    const level = isolationLevel ? `isolation level ${isolationLevel}` : ''
    const idleMs = Math.max(ABANDONED_AFTER_MS, this.#limitMs)
    // `set local`, because a pooler passes no setting of the session on.
    const text = `begin ${level} ${accessMode}; set local idle_in_transaction_session_timeout = ${idleMs}`
    await connection.executeQuery(CompiledQuery.raw(text))
  }

  async commitTransaction(connection: Connection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('commit'))
  }

  async rollbackTransaction(connection: Connection): Promise<void> {
    // Hanging up rolls back too, and the first error is the one to report.
    await connection
      .executeQuery(CompiledQuery.raw('rollback'))
      .catch(() => this.#trusted.delete(connection.client))
  }

  savepoint = savepointCommand('savepoint')
  rollbackToSavepoint = savepointCommand('rollback to')
  releaseSavepoint = savepointCommand('release')

  destroy(): Promise<void> {
    return this.#pool.end()
  }
}

function savepointCommand(command: string) {
  return async (connection: DatabaseConnection, name: string): Promise<void> => {
    await connection.executeQuery(CompiledQuery.raw(`${command} "${name.replaceAll('"', '""')}"`))
  }
}
