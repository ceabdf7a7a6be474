import { engineOf, type Migrations, sql } from '@keywick/db'
import type { Kysely } from 'kysely'
import type { JobRun, JobRunStatus } from './types.js'

export interface JobRow {
  key: string
  enabled: number
  /** Null follows the default in code, and so does a null `time_zone`. */
  cron: string | null
  time_zone: string | null
  /** The defaults that were last found valid, so that a boot need not load the cron parser. */
  checked_defaults: string
  /** Every tick up to this time has been dealt with. */
  ticked_at: number
  run_count: number
}

export interface RunRow {
  id: string
  job_key: string
  number: number
  status: JobRunStatus
  triggered_by: JobRun['trigger']
  user_id: string | null
  attempt: number
  due_at: number
  started_at: number | null
  finished_at: number | null
  /** Who runs it. While it is queued: the only process that may. */
  process_id: string | null
  cancel_requested: number
  progress: string | null
  result: string | null
  error: string | null
}

export type JobTables = Kysely<{
  wick_jobs: JobRow
  wick_job_runs: RunRow
  /** `jobs` is the JSON of its jobs' keys. */
  wick_job_workers: { process_id: string; place: string | null; jobs: string | null }
}>

/** A literal, because bound values would not match the partial index. */
export const isOpen = () => sql<boolean>`status in ('queued', 'running')`

export const migrations: Migrations = {
  name: 'job',
  steps: [
    async (db) => {
      const statements = [
        sql`create table wick_jobs (
          key text primary key, enabled integer not null, cron text, time_zone text,
          checked_defaults text not null, ticked_at double precision not null,
          run_count double precision not null)`,
        sql`create table wick_job_runs (
          id text primary key, job_key text not null, number double precision not null,
          status text not null, triggered_by text not null, user_id text, attempt integer not null,
          due_at double precision not null, started_at double precision,
          finished_at double precision, process_id text, cancel_requested integer not null,
          progress text, result text, error text)`,
        sql`create unique index wick_job_runs_in_order on wick_job_runs (job_key, number)`,
        sql`create unique index wick_job_runs_open on wick_job_runs (job_key)
          where status in ('queued', 'running')`,
        sql`create table wick_job_workers (process_id text primary key)`,
      ]
      for (const statement of statements) await statement.execute(db)
    },
    async (db) => {
      await sql`alter table wick_job_workers add column place text`.execute(db)
      await sql`alter table wick_job_workers add column jobs text`.execute(db)
    },
  ],
}

/** The time that all processes agree on: PostgreSQL's, or that of SQLite's one machine. */
export async function sharedNow(db: JobTables): Promise<number> {
  if (engineOf(db) === 'sqlite') return Date.now()
  const { rows } = await sql<{ now: Date }>`select clock_timestamp() as now`.execute(db)
  return Number(rows[0]?.now)
}

export function toRun(row: RunRow): JobRun {
  const date = (time: number | null) => (time === null ? undefined : new Date(time))
  return {
    id: row.id,
    jobKey: row.job_key,
    number: row.number,
    status: row.status,
    trigger: row.triggered_by,
    userId: row.user_id ?? undefined,
    attempt: row.attempt,
    dueAt: new Date(row.due_at),
    startedAt: date(row.started_at),
    finishedAt: date(row.finished_at),
    cancelRequested: row.cancel_requested === 1,
    progress: row.progress ? JSON.parse(row.progress) : undefined,
    result: row.result ?? '',
    error: row.error ?? undefined,
  }
}
