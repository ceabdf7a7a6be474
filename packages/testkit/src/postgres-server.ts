import { execFile, execFileSync } from 'node:child_process'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import pg from 'pg'
import { findProgram, skipBecause } from './needs.js'
import { freePort } from './ports.js'

const DEBIAN_HOME = '/usr/lib/postgresql'

/** One of PostgreSQL's programs, such as `pg_dump`. */
export function findPostgres(program: string): string | undefined {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME) : []
  return findProgram(
    program,
    versions.map((version) => join(DEBIAN_HOME, version, 'bin')),
  )
}

/** For `describe.skipIf(missingPostgres())`. */
export function missingPostgres(): boolean {
  if (findPostgres('initdb')) return false
  return skipBecause('PostgreSQL is not installed (apt-get install postgresql).')
}

/** A throwaway PostgreSQL server on loopback. */
export interface PostgresServer {
  /** Its data folder. */
  readonly dataDir: string
  /** Makes an empty database and returns its URL. */
  createDatabase(): Promise<string>
  stop(): Promise<void>
  start(): Promise<void>
  /** Stops it and deletes its files. */
  remove(): Promise<void>
}

/** Starts a server, as the user `postgres` under root. It skips syncing to disk unless `durable`. */
export async function startPostgres({ durable = false } = {}): Promise<PostgresServer> {
  const dir = mkdtempSync(join(tmpdir(), 'keywick-pg-'))
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']))
  const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined
  if (owner) chownSync(dir, owner.uid, owner.gid)
  const run = async (program: string, ...args: string[]) => {
    const path = findPostgres(program) ?? program
    await promisify(execFile)(path, ['-D', join(dir, 'data'), ...args], { ...owner, cwd: dir })
  }
  const port = await freePort()
  const base = `postgres://postgres@127.0.0.1:${port}`
  const options = `-p ${port} -h 127.0.0.1 -k ${dir} -c fsync=${durable} -c max_connections=200`
  const start = () => run('pg_ctl', '-w', '-l', join(dir, 'log'), '-o', options, 'start')
  const stop = () => run('pg_ctl', '-w', '-m', 'fast', 'stop')
  await run('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync')
  await start()

  let databases = 0
  return {
    dataDir: join(dir, 'data'),
    start,
    stop,
    async createDatabase() {
      const name = `test_${++databases}`
      const client = new pg.Client(`${base}/postgres`)
      await client.connect()
      await client.query(`create database ${name}`)
      await client.end()
      return `${base}/${name}`
    },
    async remove() {
      await run('pg_ctl', '-w', '-m', 'immediate', 'stop').catch(() => {})
      rmSync(dir, { recursive: true, force: true })
    },
  }
}

/** Runs statements on a connection of their own, and returns the last one's rows. */
export async function runSql(url: string, ...statements: string[]): Promise<unknown[]> {
  const client = new pg.Client(url)
  await client.connect()
  try {
    let rows: unknown[] = []
    for (const statement of statements) rows = (await client.query(statement)).rows
    return rows
  } finally {
    await client.end()
  }
}
