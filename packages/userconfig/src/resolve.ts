import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { UserConfigError } from './errors.js'
import { programDir } from './program.js'
import type { UserConfig } from './types.js'

/** The port that an app listens on when nothing names another. */
export const DEFAULT_PORT = 9425

/** No shell has read a `.env` or a unit file, and SQLite would make a new database of any name. */
function withoutShell(location: string, home: string): string {
  const [, scheme = '', path = ''] =
    /^(sqlite3?:(?:\/\/)?|file:(?!\/\/))?(.*)$/is.exec(location) ?? []
  if (/^[a-z][a-z\d+]+:\/\//i.test(path) || existsSync(path)) return location
  const [variable] = /\$\{\w+[^}]*\}|(?<=^|\/)\$[A-Z_]\w*|^%\w+%/.exec(path) ?? []
  if (!variable) return scheme + path.replace(/^~(?=[/\\])/, () => home)
  throw new UserConfigError(
    'invalid_config',
    `DATABASE_URL holds ${variable.replace(/(?<=^\$\{\w+)\W.*/, '}')}, which nothing has replaced. Write the value itself.`,
  )
}

/**
 * Where the database is. The first of these wins: `DATABASE_URL`; `database_path`; `wick.db` beside
 * the program when a `wick.yml` lies there; `wick.db` in the data directory.
 */
export function resolveDatabase(options: {
  /** The data directory. A relative `database_path` starts there. */
  dir: string
  config?: Pick<UserConfig, 'database_path'>
  /** Default `process.env`, which is never changed. */
  env?: Record<string, string | undefined>
  /** Default: the folder of the running script or executable. */
  programDir?: string
}): string {
  const { dir, config, env = process.env } = options
  const fromEnv = env.DATABASE_URL?.trim()
  if (fromEnv) return withoutShell(fromEnv, env.HOME || homedir())
  const custom = config?.database_path?.trim()
  if (custom && /^[a-z][a-z\d+]+:\/\//i.test(custom)) {
    const message = 'database_path in config.json names a SQLite file. Put a URL in DATABASE_URL.'
    throw new UserConfigError('invalid_config', message)
  }
  if (custom)
    return resolve(
      dir,
      custom.replace(/^~(?=[/\\])/, () => dirname(dir)),
    )
  const project = options.programDir ?? programDir()
  return join(existsSync(join(project, 'wick.yml')) ? project : dir, 'wick.db')
}

/** The first of `PORT`, the file's `port` and {@link DEFAULT_PORT}. `PORT=0` means any free port. */
export function resolvePort(
  options: { config?: Pick<UserConfig, 'port'>; env?: Record<string, string | undefined> } = {},
): number {
  const fromEnv = (options.env ?? process.env).PORT?.trim()
  if (!fromEnv) return options.config?.port || DEFAULT_PORT
  if (/^\d+$/.test(fromEnv) && Number(fromEnv) <= 65_535) return Number(fromEnv)
  throw new UserConfigError(
    'invalid_port',
    `PORT is ${JSON.stringify(fromEnv)}. Set it to a whole number up to 65535.`,
  )
}
