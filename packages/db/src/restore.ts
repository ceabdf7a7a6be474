import { randomBytes } from 'node:crypto'
import { existsSync, realpathSync } from 'node:fs'
import { chmod, chown, copyFile, link, mkdir, open, rename, rm, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { errorCode, errorMessage } from '@keywick/support'
import { sql } from 'kysely'
import type { Database } from './engine.js'
import { DatabaseError } from './errors.js'
import { isPostgresUrl, sqlitePath } from './open.js'
import { openSqlite } from './sqlite.js'
import { openSqliteHandle, type SqliteHandle } from './sqlite-handle.js'

const SIDE_FILES = ['-wal', '-shm', '-journal']

const refused = (message: string, cause?: unknown) =>
  new DatabaseError(
    'restore_failed',
    `${message.replace(/\.?( Nothing was changed\.)?$/, '.')} Nothing was changed.`,
    { cause },
  )

async function sync(path: string): Promise<void> {
  const file = await open(path, 'r+')
  await file.sync().finally(() => file.close())
}

/** A copy of the backup that is whole, passes `check`, and needs no other file. */
async function prepare(backup: string, draft: string, check: (db: Database) => Promise<void>) {
  // A database that an earlier restore has kept, or one copied after a crash, has a WAL of its own.
  for (const side of existsSync(`${backup}-wal`) ? ['', '-wal'] : ['']) {
    await (await open(draft + side, 'wx', 0o600)).close()
    await copyFile(backup + side, draft + side)
    await chmod(draft + side, 0o600)
  }
  const db = await openSqlite(draft)
  try {
    const { rows } = await sql<{ integrity_check: string }>`pragma integrity_check(1)`.execute(db)
    if (rows[0]?.integrity_check !== 'ok') throw new DatabaseError('corrupt', 'damaged')
    const tables = await sql`select 1 from sqlite_master where name = 'wick_migrations'`.execute(db)
    if (tables.rows.length === 0) throw new Error('it holds no install')
    await check(db)
  } finally {
    await db.destroy()
  }
  await sync(draft)
}

/** Every process with the database open holds a shared lock on it, even while idle. */
async function lockOutOthers(path: string): Promise<SqliteHandle> {
  const handle = await openSqliteHandle(path)
  try {
    handle.exec('pragma locking_mode = exclusive; begin exclusive; commit')
  } catch (cause) {
    // Any other failure is a damaged database, which is what a restore is for.
    if (!errorMessage(cause).includes('database is locked')) return handle
    handle.close()
    throw refused(`A process has ${path} open. Stop the app and its MCP clients, then restore.`)
  }
  return handle
}

/** At no moment is there no database at `path`, in whose place a start would make an empty one. */
async function replace(path: string, draft: string): Promise<string> {
  const time = new Date().toISOString().replace(/[-:.]/g, '')
  const kept = `${path}.before-restore-${time}`
  const { uid, gid } = await stat(path)
  // Root restores for the user that the app runs as.
  if (process.getuid?.() === 0) await chown(draft, uid, gid)
  const lock = await lockOutOthers(path)
  try {
    lock.exec('pragma wal_checkpoint(truncate)')
  } catch {
    // The WAL is kept beside the file.
  }
  // Windows moves no open file.
  const holdsLock = process.platform !== 'win32'
  if (!holdsLock) lock.close()
  try {
    await link(path, kept).catch(() => copyFile(path, kept))
    for (const side of SIDE_FILES) {
      const size = (await stat(path + side).catch(() => undefined))?.size
      if (size && side !== '-shm') await rename(path + side, kept + side)
      else await rm(path + side, { force: true })
    }
    await rename(draft, path)
  } finally {
    if (holdsLock) lock.close()
  }
  return kept
}

function reasonOf(cause: unknown): string {
  const code = errorCode(cause)
  if (code === 'corrupt') return 'it is damaged. Use another backup'
  if (code === 'EISDIR') return 'it is a folder'
  if (errorMessage(cause).includes('not a database'))
    return 'it is not a SQLite database. If it is compressed, unpack it first'
  return errorMessage(cause)
}

/**
 * Puts a backup in the place of a SQLite database that no process has open. First a copy of it must
 * pass SQLite's integrity check, and `check`. Returns where the replaced database is kept, if any.
 */
export async function restoreDatabase(
  location: string,
  backup: string,
  check: (copy: Database) => Promise<void> = async () => {},
): Promise<string | undefined> {
  if (isPostgresUrl(location))
    throw refused('This restores SQLite. For PostgreSQL, use pg_restore --single-transaction.')
  if (!existsSync(backup)) throw refused(`There is no file ${backup}.`)
  const named = sqlitePath(location.trim())
  const exists = existsSync(named)
  const path = exists ? realpathSync(named) : named
  if (realpathSync(backup) === path) throw refused(`${backup} is the database itself.`)
  const draft = `${path}.${randomBytes(6).toString('hex')}.tmp`
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 })
    await prepare(backup, draft, check).catch((cause) => {
      throw refused(`Cannot restore ${backup}: ${reasonOf(cause)}`, cause)
    })
    if (exists) return await replace(path, draft)
    // A WAL whose database is gone would corrupt this one.
    for (const side of SIDE_FILES)
      if (existsSync(path + side)) await rename(path + side, `${path}.orphaned${side}`)
    await rename(draft, path)
    return undefined
  } finally {
    for (const side of ['', ...SIDE_FILES]) await rm(draft + side, { force: true })
  }
}
