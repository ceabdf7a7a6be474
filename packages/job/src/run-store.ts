import { randomUUID } from 'node:crypto'
import { engineOf } from '@keywick/db'
import { BossQueue } from './boss-queue.js'
import { DAY_MS, type Job } from './define.js'
import { JobError } from './errors.js'
import { type Queue, sqliteQueue } from './queue.js'
import { isOpen, type JobRow, type JobTables, type RunRow, sharedNow } from './tables.js'

export type Ending = Pick<RunRow, 'status'> & Partial<Pick<RunRow, 'result' | 'error' | 'progress'>>
type NewRun = Pick<RunRow, 'triggered_by' | 'due_at'> & Partial<RunRow>

export const CANCELLED = 'The run was cancelled.'

function openRun(db: JobTables, key: string): Promise<RunRow | undefined> {
  const runs = db.selectFrom('wick_job_runs').selectAll()
  return runs.where('job_key', '=', key).where(isOpen()).executeTakeFirst()
}

/** Every change of a run's status. A job has at most one run that is queued or running. */
export class RunStore {
  readonly queue: Queue
  readonly #db: JobTables
  /** By job key: this process's id, while it keeps that job's runs for itself. */
  readonly #reservations = new Map<string, string>()
  readonly #onFailure: (run: RunRow) => void

  constructor(db: JobTables, onFailure: (run: RunRow) => void) {
    this.#onFailure = onFailure
    this.#db = db
    this.queue = engineOf(db) === 'postgres' ? new BossQueue(db) : sqliteQueue
  }

  request(job: Job, userId: string | undefined): Promise<RunRow> {
    return this.#change(job, async (db, open, now) => {
      if (!open) return this.#add(db, job, { triggered_by: 'manual', due_at: now, user_id: userId })
      throw new JobError(
        'already_running',
        `"${job.name}" is already ${open.status}. Wait for that run, or cancel it.`,
      )
    })
  }

  /** Keeps the job's queued run, and those that this process queues, from other processes. */
  reserve(job: Job, processId: string): Promise<void> {
    this.#reservations.set(job.key, processId)
    return this.#change(job, async (db, open) => {
      if (open?.status === 'queued' && !open.process_id)
        await update(db, open, { process_id: processId })
    })
  }

  mayTake({ job_key, status, process_id }: RunRow): boolean {
    return status === 'queued' && (!process_id || process_id === this.#reservations.get(job_key))
  }

  /** Queues or skips a tick, unless another worker or an edit came first. Missed ticks are dropped. */
  tick(job: Job, seen: JobRow, due: number): Promise<void> {
    return this.#change(job, async (db, open, now) => {
      const moved = await db
        .updateTable('wick_jobs')
        .set({ ticked_at: Math.max(now, due) })
        .where('key', '=', job.key)
        .where('ticked_at', '=', seen.ticked_at)
        .where('enabled', '=', 1)
        .executeTakeFirst()
      if (!moved.numUpdatedRows) return
      const skip = open && {
        status: 'skipped' as const,
        finished_at: now,
        error: `Run ${open.number} was still ${open.status}.`,
      }
      await this.#add(db, job, { triggered_by: 'schedule', due_at: due, ...skip })
      if (skip) await prune(db, job, '=')
    })
  }

  claim(job: Job, processId: string): Promise<RunRow | undefined> {
    return this.#change(job, async (db, open, now) => {
      if (!open || !this.mayTake(open) || !(await this.queue.take(db, open))) return undefined
      return update(db, open, { status: 'running', started_at: now, process_id: processId })
    })
  }

  /** Ends a run, unless it has ended already, and queues its retry if one is left. */
  async finish(job: Job, id: string, ending: Ending): Promise<void> {
    const failed = await this.#change(job, async (db, open, now) => {
      if (open?.id !== id) return undefined
      const changes = { ...ending, finished_at: now }
      await this.#end(db, job, open, changes)
      if (ending.status !== 'error' || open.cancel_requested) return undefined
      if (open.attempt > job.retries) return { ...open, ...changes }
      await this.#add(db, job, {
        triggered_by: open.triggered_by,
        user_id: open.user_id,
        attempt: open.attempt + 1,
        due_at: now + Math.min(job.retryDelayMs * 2 ** (open.attempt - 1), DAY_MS),
      })
      return undefined
    })
    if (failed) this.#onFailure(failed)
  }

  /** Ends a queued run, or asks the worker to stop a running one. */
  cancel(job: Job, id: string | undefined): Promise<boolean> {
    return this.#change(job, async (db, open, now) => {
      if (!open || (id !== undefined && open.id !== id)) return false
      await update(db, open, { cancel_requested: 1 })
      if (open.status === 'running') return true
      await this.#end(db, job, open, { status: 'cancelled', error: CANCELLED, finished_at: now })
      return true
    })
  }

  async #change<Result>(
    { key }: Job,
    work: (db: JobTables, open: RunRow | undefined, now: number) => Promise<Result>,
  ): Promise<Result> {
    await this.queue.prepare(key)
    return this.#db.transaction().execute(async (db) => {
      // A SQLite transaction holds the write lock already.
      if (engineOf(db) === 'postgres') {
        await db.selectFrom('wick_jobs').select('key').where('key', '=', key).forUpdate().execute()
      }
      return work(db, await openRun(db, key), await sharedNow(db))
    })
  }

  async #add(db: JobTables, job: Job, fields: NewRun): Promise<RunRow> {
    const { run_count: number } = await db
      .updateTable('wick_jobs')
      .set((eb) => ({ run_count: eb('run_count', '+', 1) }))
      .where('key', '=', job.key)
      .returning('run_count')
      .executeTakeFirstOrThrow()
    const identity = {
      id: randomUUID(),
      job_key: job.key,
      number,
      process_id: this.#reservations.get(job.key),
    }
    const run = await db
      .insertInto('wick_job_runs')
      .values({ ...identity, status: 'queued', attempt: 1, cancel_requested: 0, ...fields })
      .returningAll()
      .executeTakeFirstOrThrow()
    if (run.status === 'queued') await this.queue.add(db, run)
    return run
  }

  async #end(db: JobTables, job: Job, run: RunRow, changes: Partial<RunRow>): Promise<void> {
    await this.queue.settle(db, await update(db, run, changes))
    await prune(db, job, '!=')
  }
}

function update(db: JobTables, { id }: RunRow, changes: Partial<RunRow>): Promise<RunRow> {
  const query = db.updateTable('wick_job_runs').set(changes).where('id', '=', id)
  return query.returningAll().executeTakeFirstOrThrow()
}

/** Skipped ticks are counted apart, so that many of them cannot push the real runs out. */
async function prune(db: JobTables, job: Job, skipped: '=' | '!='): Promise<void> {
  const oldestKept = db
    .selectFrom('wick_job_runs')
    .select('number')
    .where('job_key', '=', job.key)
    .where('status', skipped, 'skipped')
    .orderBy('number', 'desc')
    .limit(1)
    .offset(job.keepRuns - 1)
  await db
    .deleteFrom('wick_job_runs')
    .where('job_key', '=', job.key)
    .where('status', skipped, 'skipped')
    .where('number', '<', oldestKept)
    .execute()
}
