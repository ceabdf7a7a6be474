import { errorCode, errorMessage } from '@keywick/support'
import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler, sql } from 'kysely'
import { createDatabase } from './atomically.js'
import { provideListener } from './change-feed.js'
import type { Database } from './engine.js'
import { DatabaseError } from './errors.js'
import { closableClient } from './postgres-connection.js'
import { PostgresDriver } from './postgres-driver.js'
import { listen } from './postgres-listener.js'
import { withTimeLimit } from './time-limit.js'

const CONNECT_MS = 10_000
const SECOND_CONNECTION_MS = 5000
/** The parameters of the URL that are read here, and not by the driver. */
const DEFAULTS = { query_timeout: 15_000, max_connections: 11 }

function readUrl(location: string) {
  const [base = '', ...query] = location.split('?')
  const limits = { ...DEFAULTS }
  const rest = query
    .join('?')
    .split('&')
    .filter((pair) => {
      const [name = '', value = ''] = pair.split('=')
      if (!Object.hasOwn(limits, name)) return pair !== ''
      if (!/^\d{1,9}$/.test(value)) {
        throw new DatabaseError('invalid_url', `In the PostgreSQL URL, ${name} must be a number.`)
      }
      const key = name as keyof typeof limits
      limits[key] = Number(value) || limits[key]
      return false
    })
  return { ...limits, connectionString: rest.length > 0 ? `${base}?${rest.join('&')}` : base }
}

/** A pooler in session mode lets a second client in and never serves it, which would hang us later. */
function checkSecondConnection(db: Database): Promise<void> {
  return db.connection().execute(async (first) => {
    await sql`select 1`.execute(first)
    try {
      await sql`select 1`.execute(withTimeLimit(db, SECOND_CONNECTION_MS))
    } catch (cause) {
      await sql`select 1`.execute(first)
      const reason = errorCode(cause) === 'timeout' ? 'it is kept waiting' : errorMessage(cause)
      throw new DatabaseError(
        'cannot_open',
        `PostgreSQL serves one connection, but not a second (${reason}). In PgBouncer, set pool_mode = transaction. Otherwise allow 11 connections for each process, or add max_connections=1 to the URL.`,
        { cause },
      )
    }
  })
}

export async function openPostgres(location: string): Promise<Database> {
  const { default: pg } = await import('pg')
  const { connectionString, query_timeout, max_connections } = readUrl(location)
  const settings = { connectionString, connectionTimeoutMillis: CONNECT_MS, keepAlive: true }
  const Client = closableClient(pg)
  // Polling alone also hears of changes, so few connections all go to the pool.
  const listens = max_connections > 2
  const pool = new pg.Pool({ ...settings, Client, max: max_connections - Number(listens) })
  const db = createDatabase(new PostgresDriver(pool, query_timeout), {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (instance) => new PostgresIntrospector(instance),
  })
  try {
    await (max_connections > 1 ? checkSecondConnection(db) : sql`select 1`.execute(db))
  } catch (error) {
    await db.destroy()
    throw error
  }
  if (listens) provideListener(db, (onNotice) => listen(() => new Client(settings), onNotice))
  return db
}

/** What to do about a connection that failed. */
export function connectionAdvice(cause: unknown): string {
  const [code, message] = [errorCode(cause) ?? '', errorMessage(cause)]
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return 'Use a host name that the certificate lists, or set sslmode=no-verify in the URL to encrypt without checking the server.'
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code))
    return 'Unlike in psql, sslmode=require checks the certificate. In the URL, set sslmode=verify-full&sslrootcert=/path/to/ca.pem to trust it, or sslmode=no-verify to encrypt without checking the server.'
  if (code === 'CERT_HAS_EXPIRED') return "Renew the server's certificate, or check this clock."
  if (message.includes('does not support SSL'))
    return 'Turn on TLS in the server, or set sslmode=disable in the URL.'
  if (/no encryption|SSL (off|required)/.test(message))
    return 'The server may want TLS: set sslmode=verify-full in the URL. Otherwise see its pg_hba.conf.'
  if (message.includes('unsupported startup parameter'))
    return 'The pooler does not pass that on. Take it out of the URL, and use "alter role NAME set …".'
  if (code === '3D000') return 'Make it with createdb, or correct its name in the URL.'
  if (/^28/.test(code) || /password/i.test(message)) return "Check the URL's user and password."
  return 'Check the URL and that the server runs.'
}
