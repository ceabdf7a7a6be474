import { setTimeout as sleep } from 'node:timers/promises'
import { sql } from 'kysely'
import { type Database, engineOf } from './engine.js'
import { rebuildSqlite, rebuildTables } from './erase.js'
import { LONG_WORK_MS, withTimeLimit } from './time-limit.js'

const PAGES_AT_A_TIME = 500
const INCREMENTAL = 2
/** Writers wait during a rebuild. Up to this much data, that is about as long as a slow commit. */
const QUICK_REBUILD_BYTES = 64 * 2 ** 20
const WORTH_A_REBUILD_BYTES = 2 ** 20

/** The size of a table with its indexes on PostgreSQL, and of the whole file on SQLite. */
export interface DiskUse {
  bytes: number
  /** The part that is known to be empty. New rows fill it first. */
  freeBytes: number
}

async function pragma(db: Database, name: string): Promise<number> {
  const { rows } = await sql.raw<Record<string, number>>(`pragma ${name}`).execute(db)
  return rows[0]?.[name] ?? 0
}

/** Quick at any size. */
export async function diskUse(db: Database, table: string): Promise<DiskUse> {
  if (engineOf(db) === 'postgres') {
    const { rows } = await sql<{ bytes: string }>`
      select pg_total_relation_size(${table}::regclass) as bytes`.execute(db)
    return { bytes: Number(rows[0]?.bytes), freeBytes: 0 }
  }
  const pageSize = await pragma(db, 'page_size')
  return {
    bytes: (await pragma(db, 'page_count')) * pageSize,
    freeBytes: (await pragma(db, 'freelist_count')) * pageSize,
  }
}

async function releasePages(db: Database, signal: AbortSignal | undefined): Promise<void> {
  for (let left = await pragma(db, 'freelist_count'); left > 0; left -= PAGES_AT_A_TIME) {
    signal?.throwIfAborted()
    await sql.raw(`pragma incremental_vacuum(${PAGES_AT_A_TIME})`).execute(db)
    // Long enough for a writer in another process to get the lock.
    await sleep(10)
  }
  // The file shrinks at a checkpoint. If a reader is in the way, a later one does it.
  await sql`pragma wal_checkpoint(truncate)`.execute(db)
}

interface CompactOptions {
  /** Estimates what the table's rows need, which PostgreSQL does not say. It may stop at `upTo`. */
  liveBytes(upTo: number): Promise<number>
  /** Stores each long value anew, in batches. On PostgreSQL that moves it to the front of its file. */
  rewriteLongValues(): Promise<void>
  /** Rebuilds at any size. Writers wait meanwhile. */
  rebuild?: boolean | undefined
  signal?: AbortSignal | undefined
}

/** Returns an estimate of what is in use. */
async function vacuum(db: Database, table: string, options: CompactOptions): Promise<number> {
  const run = () => sql`vacuum ${sql.id(table)}`.execute(withTimeLimit(db, LONG_WORK_MS))
  await run()
  const { rows } = await sql<{ bytes: string | null }>`
    select pg_relation_size(reltoastrelid) as bytes from pg_class
    where oid = ${table}::regclass`.execute(db)
  const half = Number(rows[0]?.bytes) / 2
  const live = await options.liveBytes(Math.max(half, QUICK_REBUILD_BYTES))
  // A vacuum cuts off only a file's empty end, and the oldest rows were at its start.
  if (live > QUICK_REBUILD_BYTES && live < half) await options.rewriteLongValues().then(run)
  return live
}

/**
 * Gives the room of deleted rows back while writes go on. Where only a rebuild can return it to the
 * disk, there is one if little data is left. Otherwise the room stays in the file for new rows.
 */
export async function compact(db: Database, table: string, options: CompactOptions): Promise<void> {
  const isSqlite = engineOf(db) === 'sqlite'
  const rebuild = () => (isSqlite ? rebuildSqlite(db) : rebuildTables(db, [table]))
  if (options.rebuild) return rebuild()
  if (isSqlite && (await pragma(db, 'auto_vacuum')) === INCREMENTAL)
    return releasePages(db, options.signal)
  const estimate = isSqlite ? undefined : await vacuum(db, table, options)
  const { bytes, freeBytes } = await diskUse(db, table)
  const live = estimate ?? bytes - freeBytes
  if (live <= QUICK_REBUILD_BYTES && bytes - live > Math.max(live / 2, WORTH_A_REBUILD_BYTES))
    await rebuild()
}
