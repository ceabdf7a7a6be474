import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs'
import { dirname } from 'node:path'
import { CompiledQuery, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely'
import { createDatabase } from './atomically.js'
import { CommitThread } from './commit-thread.js'
import type { Database } from './engine.js'
import { SqliteDriver } from './sqlite-driver.js'
import { driverOf, openSqliteHandle, type SqliteHandle } from './sqlite-handle.js'
import { refuseStaleWal } from './stale-wal.js'

const PRAGMAS = [
  'journal_mode = WAL',
  'synchronous = FULL',
  'foreign_keys = ON',
  // A replaced secret must not linger in a free page.
  'secure_delete = ON',
  // 4 MB. The operating system caches the file too.
  'cache_size = -4000',
  'journal_size_limit = 67108864',
]

/** The real path of a database that has a write-ahead log, which one in memory has not. */
const LOGGED_FILE = `select file from pragma_database_list, pragma_journal_mode
  where name = 'main' and journal_mode = 'wal'`

const threadStarter = (handle: SqliteHandle, path: string) => () => {
  try {
    const driver = driverOf(handle)
    // It only appends, so it needs few pages. Commits wait during a checkpoint, so those are fewer.
    const pragmas = [...PRAGMAS, 'cache_size = -1000', 'wal_autocheckpoint = 4000']
    return driver === undefined ? undefined : new CommitThread({ driver, path, pragmas })
  } catch {
    // A process that may not start threads, or a bundle without the driver's files, commits by itself.
    return undefined
  }
}

export async function openSqlite(path: string): Promise<Database> {
  const isNew = path !== ':memory:' && !existsSync(path)
  // Closing any descriptor of an open database would drop this process's locks on it.
  if (isNew) {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
    // SQLite gives the WAL the mode of this file.
    closeSync(openSync(path, 'a', 0o600))
  } else refuseStaleWal(path)
  // It lets free pages go back to the disk a few at a time, and can be chosen only at the start.
  const pragmas = isNew ? ['auto_vacuum = INCREMENTAL', ...PRAGMAS] : PRAGMAS
  const handle = await openSqliteHandle(path)
  const driver = new SqliteDriver(handle)
  try {
    for (const pragma of pragmas) await driver.executeQuery(CompiledQuery.raw(`pragma ${pragma}`))
    const { rows } = await driver.executeQuery<{ file: string }>(CompiledQuery.raw(LOGGED_FILE))
    if (rows[0]) driver.startThread = threadStarter(handle, rows[0].file)
  } catch (error) {
    await driver.destroy()
    throw error
  }
  const db = createDatabase(driver, {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (instance) => new SqliteIntrospector(instance),
  })
  // Kysely closes only a driver that it has used.
  await db.executeQuery(CompiledQuery.raw('select 1'))
  return db
}
