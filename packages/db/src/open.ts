import { fileURLToPath } from 'node:url'
import { errorMessage } from '@keywick/support'
import { sql } from 'kysely'
import { answerWithin } from './deadline.js'
import type { Database } from './engine.js'
import { DatabaseError } from './errors.js'
import { connectionAdvice, openPostgres } from './postgres.js'
import { openSqlite } from './sqlite.js'

const REACHABLE_WITHIN_MS = 2000

function postgresLabel(location: string): string {
  // A URL with a socket folder may have no host, which the standard parser refuses.
  const url = URL.parse(location) ?? URL.parse(location.replace('@/', '@localhost/'))
  // An "@" after the host means that a password's "/", "?" or "#" cut the URL short.
  if (url && !`${url.pathname}${url.hash}`.includes('@')) {
    return `PostgreSQL at ${url.host}${url.pathname}`
  }
  throw new DatabaseError(
    'invalid_url',
    'The PostgreSQL URL is malformed. Write postgres://user:password@host:5432/name, and percent-encode special characters in the password.',
  )
}

export const isPostgresUrl = (location: string): boolean => /^\s*postgres(ql)?:\/\//i.test(location)

export function sqlitePath(location: string): string {
  if (/^file:\/\//i.test(location)) return fileURLToPath(location)
  const path = location.replace(/^(sqlite3?:(\/\/)?|file:)/i, '')
  // Anything with a password in it is a mistyped URL, and must not become a file's name.
  if (path && !/^["']?[a-z][\w+:]+:\/|:[^/\\]*@|\bpassword=/i.test(path)) return path
  throw new DatabaseError('invalid_url', 'The database must be a SQLite path or a postgres:// URL.')
}

/**
 * Opens a `postgres://` URL, or a SQLite file, which is created with mode 0600 and put in WAL mode.
 * Close it with `db.destroy()`.
 */
export async function openDatabase(pathOrUrl: string): Promise<Database> {
  const location = pathOrUrl.trim()
  const isPostgres = isPostgresUrl(location)
  const label = isPostgres ? postgresLabel(location) : sqlitePath(location)
  try {
    return await (isPostgres ? openPostgres(location) : openSqlite(label))
  } catch (cause) {
    if (cause instanceof DatabaseError) throw cause
    const fix = isPostgres
      ? connectionAdvice(cause)
      : 'Check that it is a SQLite file and that its folder is writable.'
    const message = `Cannot open ${label}: ${errorMessage(cause)}. ${fix}`
    throw new DatabaseError('cannot_open', message, { cause })
  }
}

/** Whether the database answers a query within two seconds. */
export function isReachable(db: Database): Promise<boolean> {
  return answerWithin(REACHABLE_WITHIN_MS, sql`select 1`.execute(db)).then(
    () => true,
    () => false,
  )
}
