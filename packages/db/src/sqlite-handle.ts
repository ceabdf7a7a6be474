import { createRequire } from 'node:module'
import { errorMessage } from '@keywick/support'
import { DatabaseError } from './errors.js'

/** What better-sqlite3 and `node:sqlite` have in common. */
export interface SqliteHandle {
  prepare(sql: string): SqliteStatement
  exec(sql: string): unknown
  close(): void
}

export interface SqliteStatement {
  /** Only better-sqlite3 has it; its `columns()` throws for a statement that returns no rows. */
  reader?: boolean
  columns(): unknown[]
  all(...parameters: unknown[]): unknown[]
  run(...parameters: unknown[]): { changes: number | bigint; lastInsertRowid: number | bigint }
}

/** Opens with better-sqlite3 or, where that cannot load (a single executable), `node:sqlite`. */
export async function openSqliteHandle(path: string): Promise<SqliteHandle> {
  try {
    const { default: Sqlite } = await import('better-sqlite3')
    return new Sqlite(path, { timeout: 0 })
  } catch (cause) {
    if (cause instanceof Error && cause.name === 'SqliteError') throw cause
    const builtIn = process.getBuiltinModule('node:sqlite') as
      | { DatabaseSync: new (path: string) => SqliteHandle }
      | undefined
    if (builtIn) return new builtIn.DatabaseSync(path)
    throw new DatabaseError(
      'cannot_open',
      `The SQLite driver does not load (${errorMessage(cause).split('\n')[0]}). Run "npm rebuild better-sqlite3".`,
      { cause },
    )
  }
}

/** What another thread must `require` to get the very library that made a handle. */
export function driverOf(handle: SqliteHandle): string | undefined {
  if (handle.constructor.name === 'DatabaseSync') return 'node:sqlite'
  const require = createRequire(import.meta.url)
  const file = require.resolve('better-sqlite3')
  return handle instanceof require(file) ? file : undefined
}
