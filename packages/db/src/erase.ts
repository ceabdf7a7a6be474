import { setTimeout as sleep } from 'node:timers/promises'
import { errorMessage } from '@keywick/support'
import { sql } from 'kysely'
import { type Database, engineOf } from './engine.js'
import { DatabaseError } from './errors.js'
import { LONG_WORK_MS, withTimeLimit } from './time-limit.js'

const WAIT_MS = 10_000

/** Moves the WAL into the file and cuts it to nothing, which waits for every reader of old pages. */
async function emptyWal(db: Database): Promise<void> {
  const deadline = performance.now() + WAIT_MS
  while (performance.now() < deadline) {
    const { rows } = await sql<{ busy: number }>`pragma wal_checkpoint(truncate)`.execute(db)
    if (!rows[0]?.busy) return
    await sleep(1 + Math.random() * 10)
  }
  throw new Error('another program has kept reading it for 10 s')
}

export async function rebuildSqlite(db: Database): Promise<void> {
  // Overwrites the changed pages at once, even if the disk has no room for the rebuild.
  await emptyWal(db)
  // A file that was made without it gains it here.
  await sql`pragma auto_vacuum = incremental`.execute(db)
  // `secure_delete` misses the copies that a page split leaves in a page's unused middle.
  await sql`vacuum`.execute(db)
  await emptyWal(db)
}

export function rebuildTables(db: Database, tables: readonly string[]): Promise<void> {
  return withTimeLimit(db, LONG_WORK_MS)
    .connection()
    .execute(async (connection) => {
      // While it waits for its lock, such as behind pg_dump, every other query of the table waits too.
      await sql`set lock_timeout = '2s'`.execute(connection)
      try {
        for (const table of tables) {
          await sql`vacuum (full, analyze) ${sql.id(table)}`.execute(connection)
        }
      } finally {
        await sql`reset lock_timeout`.execute(connection)
      }
    })
}

/**
 * Removes deleted and overwritten values from the database's files. SQLite's file is rebuilt and
 * its WAL emptied. On PostgreSQL only `tables` are rewritten, and its WAL keeps what it has.
 */
export async function eraseDeleted(db: Database, tables: readonly string[]): Promise<void> {
  try {
    await (engineOf(db) === 'sqlite' ? rebuildSqlite(db) : rebuildTables(db, tables))
  } catch (cause) {
    const message = `Cannot erase old data from the database: ${errorMessage(cause).replace(/\.$/, '')}.`
    throw new DatabaseError('erase_failed', message, { cause })
  }
}
