import { hostname } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { Presence } from '@keywick/db'
import { errorMessage } from '@keywick/support'
import { DAY_MS, type Job } from './define.js'
import { JobError } from './errors.js'
import { Execution, timeLimitError } from './execution.js'
import { LOCKED } from './readiness.js'
import { CANCELLED, type Ending, type RunStore } from './run-store.js'
import { Scheduler } from './scheduler.js'
import type { Surroundings } from './surroundings.js'
import { isOpen, type JobTables, type RunRow, sharedNow } from './tables.js'
import { ambiguityOf } from './time-zone.js'
import type { JobLogger, WorkOptions } from './types.js'

const POLL_MS = 250
const UPKEEP_MS = 2000
/** How far past its time limit a run may be before its worker counts as stuck. */
const STUCK_MS = 30_000
const SILENT: JobLogger = { info() {}, warn() {}, error() {} }
const WORKER_DIED = 'The worker stopped before the run finished. Some of its work may be done.'
const COMMAND_DIED = 'The command that was to execute the run has stopped.'
const CLOCK_WENT_BACK = 'The run was queued while the clock was far ahead.'

export interface WorkerSetup extends Surroundings {
  db: JobTables
  jobs: ReadonlyMap<string, Job>
  runs: RunStore
  /** False for a stand-in, which only takes runs that are queued. */
  schedules: boolean
  /** Hears of a run that was given up because it ignores its signal. */
  onAbandoned(execution: Execution): void
}

/** Takes queued runs, executes them side by side, and closes the runs of dead workers. */
export class Worker {
  readonly #setup: WorkerSetup
  readonly #options: WorkOptions
  readonly #logger: JobLogger
  readonly #presence: Presence
  readonly #scheduler: Scheduler | undefined
  readonly #active = new Map<string, Execution>()
  #upkeepAt = 0
  #problem: string | undefined

  constructor(setup: WorkerSetup, options: WorkOptions) {
    const { db, jobs, runs, schedules } = setup
    this.#setup = setup
    this.#options = options
    this.#logger = options.logger ?? SILENT
    this.#presence = new Presence(db)
    this.#scheduler = schedules ? new Scheduler(db, jobs, runs, this.#logger) : undefined
  }

  async run(): Promise<void> {
    const { db, jobs, runs } = this.#setup
    const { signal, forceSignal, ready } = this.#options
    try {
      await this.#presence.start()
      for (const key of jobs.keys()) await runs.queue.prepare(key)
      await this.#checkWorkers([])
      for (const { key, defaultTimeZone } of jobs.values()) {
        const doubt = ambiguityOf(defaultTimeZone)
        if (doubt) this.#logger.warn({ job: key }, `In defaultTimeZone, ${doubt}`)
      }
      ready?.()
      while (!signal.aborted || this.#active.size > 0) {
        if (forceSignal?.aborted) {
          const reason = new JobError('interrupted', WORKER_DIED)
          for (const execution of this.#active.values()) execution.abort(reason)
        }
        const wait = await this.#round().catch((error) => {
          this.#report(`Jobs wait for the database: ${errorMessage(error)}`)
          return POLL_MS
        })
        await sleep(wait, undefined, signal.aborted ? {} : { signal }).catch(() => {})
      }
    } finally {
      const own = db.deleteFrom('wick_job_workers').where('process_id', '=', this.#presence.id)
      // If the database is gone, others will find this worker dead by themselves.
      await own.execute().catch(() => {})
      await this.#presence.close()
    }
  }

  /** Returns how long to wait before the next round. */
  async #round(): Promise<number> {
    const { db, jobs, configs, runs } = this.#setup
    const takesWork = () => !this.#options.signal.aborted && !configs.locked
    const now = await sharedNow(db)
    const nextTick = takesWork() ? await this.#scheduler?.fire(now) : undefined
    const open = await db.selectFrom('wick_job_runs').selectAll().where(isOpen()).execute()
    await this.#followActive(open)
    if (performance.now() >= this.#upkeepAt) {
      await this.#closeLostRuns(open, now)
      this.#upkeepAt = performance.now() + UPKEEP_MS
    }
    for (const row of open) {
      const job = jobs.get(row.job_key)
      if (!job || !runs.mayTake(row) || row.due_at > now || !takesWork()) continue
      const run = await runs.claim(job, this.#presence.id)
      if (run) void this.#execute(job, run)
    }
    this.#report(configs.locked ? LOCKED : undefined)
    return Math.min(POLL_MS, (nextTick ?? Number.POSITIVE_INFINITY) - now)
  }

  /** Passes cancels on, and publishes progress. */
  async #followActive(open: readonly RunRow[]): Promise<void> {
    for (const [id, execution] of this.#active) {
      const row = open.find((run) => run.id === id)
      if (!row) execution.abort(new JobError('interrupted', 'Another worker has closed the run.'))
      else if (row.cancel_requested) execution.abort(new JobError('cancelled', CANCELLED))
      const { progress } = execution
      if (!row || progress === row.progress) continue
      const update = this.#setup.db.updateTable('wick_job_runs').set({ progress })
      await update.where('id', '=', id).where(isOpen()).execute()
    }
  }

  async #closeLostRuns(open: readonly RunRow[], now: number): Promise<void> {
    const running = open.filter(({ status }) => status === 'running')
    const dead = await this.#checkWorkers(open.flatMap((run) => run.process_id ?? []))
    // A claim of our own can be committed although its answer was lost with the connection.
    const gone = new Set<string | null>([...dead, this.#presence.id])
    for (const run of running) {
      const job = this.#setup.jobs.get(run.job_key)
      if (!job || this.#active.has(run.id)) continue
      const isStuck = now > (run.started_at ?? now) + job.timeoutMs + STUCK_MS
      const error = gone.has(run.process_id) ? WORKER_DIED : isStuck && timeLimitError(job).message
      if (error) await this.#setup.runs.finish(job, run.id, { status: 'error', error })
    }
    // While such a run is queued, the job's ticks are skipped.
    for (const { id, job_key, status, due_at, process_id } of open) {
      const job = this.#setup.jobs.get(job_key)
      // No retry waits so long.
      const isTooFar = due_at > now + 2 * DAY_MS
      const error = isTooFar ? CLOCK_WENT_BACK : gone.has(process_id) && COMMAND_DIED
      if (job && status === 'queued' && error)
        await this.#setup.runs.finish(job, id, { status: 'cancelled', error })
    }
  }

  /** Keeps the list of workers true, and returns the dead among them and `others`. */
  async #checkWorkers(others: readonly string[]): Promise<string[]> {
    const { db, jobs, schedules } = this.#setup
    const rows = await db.selectFrom('wick_job_workers').selectAll().execute()
    const listed = rows.map((row) => row.process_id)
    if (schedules && !listed.includes(this.#presence.id)) {
      const place = `${hostname()} (pid ${process.pid})`
      const own = { process_id: this.#presence.id, place, jobs: JSON.stringify([...jobs.keys()]) }
      await db.insertInto('wick_job_workers').values(own).execute()
    }
    const dead = await this.#presence.deadAmong([...listed, ...others])
    if (dead.length > 0) {
      await db.deleteFrom('wick_job_workers').where('process_id', 'in', dead).execute()
    }
    return dead
  }

  async #execute(job: Job, run: RunRow): Promise<void> {
    const execution = new Execution(job, run, this.#setup, this.#logger)
    this.#active.set(run.id, execution)
    const ending = await execution.run()
    if (execution.isBusy) this.#setup.onAbandoned(execution)
    await this.#save(job, run, ending)
    this.#active.delete(run.id)
    const { status, error } = ending
    const fields = { job: job.key, run: run.id, attempt: run.attempt, status, error }
    this.#logger[status === 'error' ? 'error' : 'info'](fields, 'A job run has ended')
  }

  /** A result waits out an outage of the database, unless the worker is forced to stop. */
  async #save(job: Job, run: RunRow, ending: Ending): Promise<void> {
    for (;;) {
      try {
        return await this.#setup.runs.finish(job, run.id, ending)
      } catch (error) {
        this.#report(`Jobs wait for the database: ${errorMessage(error)}`)
        if (this.#options.forceSignal?.aborted) return
        await sleep(POLL_MS)
      }
    }
  }

  /** Logs a problem when it begins and when it ends, not in every round. */
  #report(problem: string | undefined): void {
    if (problem === this.#problem) return
    this.#problem = problem
    if (problem) this.#logger.warn({}, problem)
    else this.#logger.info({}, 'Jobs run again')
  }
}
