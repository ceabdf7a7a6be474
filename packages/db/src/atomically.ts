import { CompiledQuery, type DatabaseConnection, type Dialect, type Driver, Kysely } from 'kysely'
import type { Database } from './engine.js'
import { DatabaseError } from './errors.js'
import { Turns } from './turns.js'

interface Drivers {
  real: Driver
  /** While `atomically` is at work. */
  shared?: { connection: DatabaseConnection; turns: Turns } | undefined
}

const driversOf = new WeakMap<Database, Drivers>()

async function run(connection: DatabaseConnection, ...statements: string[]): Promise<void> {
  for (const statement of statements) await connection.executeQuery(CompiledQuery.raw(statement))
}

/** A Kysely instance that {@link atomically} can confine to one transaction. */
export function createDatabase(real: Driver, dialect: Omit<Dialect, 'createDriver'>): Database {
  const drivers: Drivers = { real }
  const isShared = (connection: DatabaseConnection) => connection === drivers.shared?.connection
  const driver: Driver = {
    ...real,
    init: () => real.init(),
    destroy: () => real.destroy(),
    acquireConnection() {
      const { shared } = drivers
      if (!shared) return real.acquireConnection()
      return Promise.resolve(shared.turns.take()).then(() => {
        if (drivers.shared === shared) return shared.connection
        shared.turns.pass()
        return driver.acquireConnection()
      })
    },
    releaseConnection: (connection) =>
      isShared(connection)
        ? Promise.resolve(drivers.shared?.turns.pass())
        : real.releaseConnection(connection),
    beginTransaction: (connection, settings) =>
      isShared(connection)
        ? run(connection, 'savepoint wick')
        : real.beginTransaction(connection, settings),
    commitTransaction: (connection) =>
      isShared(connection) ? run(connection, 'release wick') : real.commitTransaction(connection),
    rollbackTransaction: (connection) =>
      isShared(connection)
        ? run(connection, 'rollback to wick', 'release wick')
        : real.rollbackTransaction(connection),
  }
  const db = new Kysely({ dialect: { ...dialect, createDriver: () => driver } })
  driversOf.set(db, drivers)
  return db
}

/**
 * Puts every query on `db`, from anywhere in this process, into one transaction until `work` ends.
 * So several services' writes take effect together, or not at all. It commits if `work` gives true.
 * It is for a command: after a rollback, the services' memory is wrong, and they must be closed.
 */
export async function atomically(db: Database, work: () => Promise<boolean>): Promise<void> {
  const drivers = driversOf.get(db)
  if (!drivers) throw new DatabaseError('cannot_open', 'Use a database from openDatabase().')
  const { real } = drivers
  const connection = await real.acquireConnection()
  const turns = new Turns()
  let isCommitted = false
  try {
    await real.beginTransaction(connection, {})
    drivers.shared = { connection, turns }
    if (!(await work().finally(() => turns.take()))) return
    // After a failed statement, PostgreSQL would answer the commit with a quiet rollback.
    await run(connection, 'select 1')
    await real.commitTransaction(connection)
    isCommitted = true
  } finally {
    if (!isCommitted) await real.rollbackTransaction(connection).catch(() => {})
    drivers.shared = undefined
    turns.pass()
    await real.releaseConnection(connection)
  }
}
