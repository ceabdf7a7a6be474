import { sql } from 'kysely'
import { type Database, engineOf } from './engine.js'
import { DatabaseError } from './errors.js'
import { refuseEncoding } from './inspect.js'
import { LONG_WORK_MS, withTimeLimit } from './time-limit.js'

/** A package's tables, as steps that only move forward. Never edit or reorder a released step. */
export interface Migrations {
  /** Whose tables these are. */
  name: string
  steps: readonly ((db: Database) => Promise<void>)[]
}

/** "wick" in ASCII. */
const ADVISORY_LOCK = 0x7769636b

const ownMigrations: Migrations = {
  name: 'db',
  steps: [
    async (db) => {
      await sql`create table wick_changes (
        topic text primary key, version double precision not null, subject text)`.execute(db)
      await sql`create table wick_processes (
        id text primary key, machine text not null, pid integer not null, birth text,
        seen_at double precision not null)`.execute(db)
    },
  ],
}

async function appliedVersions(db: Database): Promise<Map<string, number>> {
  const lookUp =
    engineOf(db) === 'postgres'
      ? sql`select 1 where to_regclass('wick_migrations') is not null`
      : sql`select 1 from sqlite_master where name = 'wick_migrations'`
  if ((await lookUp.execute(db)).rows.length === 0) return new Map()
  const { rows } = await sql<{ name: string; version: number }>`
    select name, version from wick_migrations`.execute(db)
  return new Map(rows.map(({ name, version }) => [name, version]))
}

async function pendingOf(db: Database, packages: Migrations[]) {
  const versions = await appliedVersions(db)
  return packages.flatMap(({ name, steps }) => {
    const version = versions.get(name) ?? 0
    if (version > steps.length) {
      throw new DatabaseError(
        'newer_release',
        `The database was written by a newer release (its "${name}" tables are at version ${version}; this release knows ${steps.length}). Upgrade, or restore a backup. Nothing was changed.`,
      )
    }
    return version < steps.length ? [{ name, steps, version }] : []
  })
}

/** Whether `migrate` has nothing to do. It too refuses a database from a newer release. */
export async function isMigrated(db: Database, ...packages: Migrations[]): Promise<boolean> {
  return (await pendingOf(db, [ownMigrations, ...packages])).length === 0
}

/**
 * Brings the packages' tables up to date, all in one transaction. It is safe when several processes
 * boot at once, and it refuses a database from a newer release before it changes anything.
 */
export async function migrate(db: Database, ...packages: Migrations[]): Promise<void> {
  const all = [ownMigrations, ...packages]
  if (await isMigrated(db, ...packages)) return
  if ((await appliedVersions(db)).size === 0) await refuseEncoding(db)
  await withTimeLimit(db, LONG_WORK_MS)
    .transaction()
    .execute(async (transaction) => {
      if (engineOf(db) === 'postgres') {
        await sql`select pg_advisory_xact_lock(${ADVISORY_LOCK})`.execute(transaction)
      }
      await sql`create table if not exists wick_migrations (
      name text primary key, version integer not null)`.execute(transaction)
      for (const { name, steps, version } of await pendingOf(transaction, all)) {
        for (const step of steps.slice(version)) await step(transaction)
        await sql`insert into wick_migrations values (${name}, ${steps.length})
        on conflict (name) do update set version = excluded.version`.execute(transaction)
      }
    })
}
