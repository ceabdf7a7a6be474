import { join } from 'node:path'
import { afterAll, describe } from 'vitest'
import { missingPostgres, type PostgresServer, runSql, startPostgres } from './postgres-server.js'
import { tempDir } from './temp.js'

export { missingPostgres, runSql, startPostgres }

/** One server for the tests of the enclosing suite, started by the first that asks for it. */
export function sharedPostgres(): () => Promise<PostgresServer> {
  let server: Promise<PostgresServer> | undefined
  afterAll(async () => (await server)?.remove())
  return () => {
    server ??= startPostgres()
    return server
  }
}

/** Declares the same tests on SQLite and PostgreSQL. `newDatabase` gives an empty one's location. */
export function onEachEngine(
  declare: (newDatabase: () => Promise<string>, engine: 'sqlite' | 'postgres') => void,
): void {
  describe('on SQLite', () => declare(async () => join(tempDir(), 'wick.db'), 'sqlite'))
  describe.skipIf(missingPostgres())('on PostgreSQL', () => {
    const server = sharedPostgres()
    declare(async () => (await server()).createDatabase(), 'postgres')
  })
}
