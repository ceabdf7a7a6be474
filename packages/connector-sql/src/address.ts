import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { typedPath } from '@keywick/support'
import type { Dialect } from './engine.js'
import { SqlError } from './errors.js'

const DIALECTS: Record<string, Dialect> = {
  postgres: 'postgres',
  postgresql: 'postgres',
  mysql: 'mysql',
  mariadb: 'mysql',
  sqlite: 'sqlite',
}
/** `true` checks the certificate and the name; `false` only encrypts. */
const TLS_MODES: Record<string, boolean | undefined> = {
  disable: undefined,
  disabled: undefined,
  false: undefined,
  'no-verify': false,
  true: true,
  require: true,
  required: true,
  'verify-ca': true,
  'verify-full': true,
  'verify-identity': true,
}
const TLS_OPTIONS = ['sslmode', 'ssl-mode', 'ssl']
const OPTIONS: Record<string, string[]> = {
  postgres: ['sslmode', 'ssl', 'host', 'options', 'application_name', 'channel_binding'],
  mysql: [...TLS_OPTIONS, 'socket'],
}

export interface ServerAddress {
  dialect: 'postgres' | 'mysql'
  /** A name, or the path of a socket. */
  host: string
  port: number
  user: string
  password: string
  database: string
  tls: { rejectUnauthorized: boolean; ca?: string | undefined } | undefined
  options: URLSearchParams
}

export type Address = ServerAddress | { dialect: 'sqlite'; path: string }

const refused = (problem: string) => new SqlError('invalid_input', problem)

export const dialectOf = (url: string): Dialect | undefined =>
  DIALECTS[/^(\w+):/.exec(url.trim())?.[1]?.toLowerCase() ?? '']

function sqlitePath(rest: string): string {
  if (/^\/*(:memory:)?$/.test(rest)) throw refused('Give the path of a file after "sqlite:"')
  if (rest.startsWith('///')) return fileURLToPath(`file:${rest.replace(/^\/+/, '///')}`)
  return resolve(typedPath(rest.replace(/^\/\//, '')))
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    throw refused('Write a "%" in the user, the password or the database as %25')
  }
}

/**
 * Reads the URL here, and not in a driver, which would fill what it lacks from this server's own
 * environment, and would open the files that it names. No message quotes it.
 */
export function readAddress(text: string, ca?: string): Address {
  const dialect = dialectOf(text)
  if (!dialect) throw refused('Start it with postgres://, mysql:// or sqlite:')
  if (dialect === 'sqlite') return { dialect, path: sqlitePath(text.trim().replace(/^\w+:/, '')) }
  const url = URL.parse(text.trim())
  if (!url?.hostname || url.hash) {
    throw refused(
      `Write it as ${dialect}://user:password@host/database. In a password, "#", "/" and "?" are %23, %2F and %3F`,
    )
  }
  if (!url.username) throw refused('Name the user, as in //user:password@host')
  const options = url.searchParams
  const known = OPTIONS[dialect] ?? []
  if ([...options.keys()].some((name) => !known.includes(name))) {
    throw refused(`After "?" it takes only ${known.join(', ')}. A CA goes into ca_certificate`)
  }
  const given = TLS_OPTIONS.map((name) => options.get(name)).find(Boolean)
  const mode = given?.toLowerCase().replace('_', '-') ?? (ca ? 'require' : 'disable')
  if (!Object.hasOwn(TLS_MODES, mode)) throw refused('Set sslmode to require, no-verify or disable')
  const rejectUnauthorized = TLS_MODES[mode]
  const hostname = decoded(url.hostname).replace(/^\[|\]$/g, '')
  return {
    dialect,
    host: options.get('host') || options.get('socket') || hostname,
    port: Number(url.port) || (dialect === 'postgres' ? 5432 : 3306),
    user: decoded(url.username),
    password: decoded(url.password),
    database: decoded(url.pathname.slice(1)),
    tls: rejectUnauthorized === undefined ? undefined : { rejectUnauthorized, ca },
    options,
  }
}

/** A SQLite file or a local socket, which is opened with this server's own rights. */
export function namesAFile(text: string): boolean {
  try {
    const address = readAddress(text)
    return address.dialect === 'sqlite' || address.host.startsWith('/')
  } catch {
    return /sqlite/i.test(text)
  }
}
