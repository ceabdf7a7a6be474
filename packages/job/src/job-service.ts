import type { ConfigService } from '@keywick/configs'
import { type Database, type Migrations, migrate, Presence } from '@keywick/db'
import { type CallConnector, clampCount, printable } from '@keywick/support'
import type { Actor, TagService } from '@keywick/tags'
import { type Job, ownerOf } from './define.js'
import { JobError } from './errors.js'
import type { Execution } from './execution.js'
import { JobStore } from './job-store.js'
import { LOCKED, missingSettings } from './readiness.js'
import { RunStore } from './run-store.js'
import { Schedule } from './schedule.js'
import { actorOf, callNothing, type Surroundings } from './surroundings.js'
import { isOpen, type JobTables, migrations, toRun } from './tables.js'
import type { JobRun, JobRunStatus, JobState, ScheduleChange, WorkOptions } from './types.js'
import { Worker } from './worker.js'

const MAX_PAGE = 1000
const MAX_NEXT_RUNS = 100

/** What a {@link JobService} is made of. Start `configs` and `tags` first. */
export interface JobServiceOptions {
  jobs: readonly Job[]
  configs: ConfigService
  tags: TagService
  /** Hears of a run that has failed with no retry left, in the one process that ends it. It must not throw. */
  onFailure?: (run: JobRun) => void
  /** Makes a run's `call`. Without it, every call is refused. */
  callAs?: (caller: { user: Actor; source: string; signal: AbortSignal }) => CallConnector
  /** Gives the owner that a name in `configOf` stands for. Default: the name itself. */
  resolveOwner?: (name: string) => string
}

/**
 * The registered jobs, their schedules and their runs. Any process can edit, queue and watch; runs
 * execute in those that call {@link JobService.work}. Only `list` and `find` check access.
 */
export class JobService {
  /** For migrating several packages in one transaction; `start` also runs them. */
  static readonly migrations: Migrations = migrations
  readonly #db: JobTables
  readonly #jobs = new Map<string, Job>()
  readonly #configs: ConfigService
  readonly #surroundings: Surroundings
  readonly #tags: TagService
  readonly #store: JobStore
  readonly #runs: RunStore
  readonly #presence: Presence
  readonly #workers = new Map<AbortController, Promise<void>>()
  #present: Promise<void> | undefined
  #abandoned: Execution[] = []

  constructor(db: Database, options: JobServiceOptions) {
    const { jobs, configs, tags, onFailure } = options
    const { callAs = () => callNothing, resolveOwner = (name) => name } = options
    this.#surroundings = { configs, callAs, resolveOwner }
    for (const job of jobs) {
      if (this.#jobs.has(job.key)) {
        throw new JobError('invalid_definition', `Two jobs have the key "${job.key}".`)
      }
      this.#jobs.set(job.key, job)
    }
    this.#db = db
    this.#configs = configs
    this.#tags = tags
    this.#store = new JobStore(db)
    this.#runs = new RunStore(db, (run) => onFailure?.(toRun(run)))
    this.#presence = new Presence(db)
  }

  /** Migrates, checks the default schedules, and declares settings and tags. It runs nothing. */
  async start(): Promise<void> {
    await migrate(this.#db, migrations)
    try {
      await this.#store.start([...this.#jobs.values()])
      for (const { job, owner, path } of this.list()) {
        await this.#configs.declare(owner, job.config)
        await this.#tags.ensureDefaults(path, job.defaultTags)
      }
    } catch (error) {
      await this.#store.close()
      throw error
    }
  }

  /** Aborts this process's runs, records that, and stops. */
  async close(): Promise<void> {
    for (const closing of this.#workers.keys()) closing.abort()
    await Promise.allSettled([...this.#workers.values(), this.#present])
    await this.#presence.close()
    await this.#runs.queue.close()
    await this.#store.close()
  }

  /** Every job in the order given, or those that `user` has access to. */
  list(user?: Actor): JobState[] {
    return [...this.#jobs.keys()].flatMap((key) => this.find(key, user) ?? [])
  }

  /** One job. With `user`, only if they have access to it. */
  find(key: string, user?: Actor): JobState | undefined {
    const job = this.#jobs.get(key.trim().toLowerCase())
    const state = job && this.#store.stateOf(job)
    return state && (!user || this.#tags.canAccess(user, state.path)) ? state : undefined
  }

  /** Like `find`, but throws `not_found`. */
  get(key: string, user?: Actor): JobState {
    const state = this.find(key, user)
    if (state) return state
    const known = this.list(user).map((each) => each.key)
    const message = `There is no job "${key.slice(0, 64)}". The jobs are: ${known.join(', ') || 'none'}.`
    throw new JobError('not_found', message)
  }

  /** The job that the audit log knows by this user id, as the caller of its approved request. */
  caller(userId: string): Actor | undefined {
    const job = [...this.#jobs.values()].find(({ key }) => ownerOf(key) === userId)
    return job && actorOf(job)
  }

  /** Edits a schedule, all or nothing. `invalid_cron` and `invalid_time_zone` give the reason. */
  async update(key: string, change: ScheduleChange): Promise<JobState> {
    await this.#store.update(this.get(key).job, change)
    return this.get(key)
  }

  /** The schedule in words, such as "At 08:00, Monday through Friday (Europe/Berlin)". */
  async describe(key: string): Promise<string> {
    const { cron, timeZone } = this.get(key)
    return cron ? (await Schedule.parse(cron, timeZone)).describe() : 'Only when run by hand'
  }

  /** The coming ticks, at most 100. There are none while the job is disabled. */
  async nextRuns(key: string, count = 5): Promise<Date[]> {
    const { enabled, cron, timeZone } = this.get(key)
    if (!enabled) return []
    const schedule = await Schedule.parse(cron, timeZone)
    const ticks: Date[] = []
    while (ticks.length < clampCount(count, MAX_NEXT_RUNS)) {
      const tick = schedule.next(ticks.at(-1)?.getTime() ?? Date.now())
      if (tick === undefined) break
      ticks.push(new Date(tick))
    }
    return ticks
  }

  /** Why the job cannot run now, in words, if it cannot. */
  async obstacle(
    key: string,
  ): Promise<{ code: 'locked' | 'needs_setup' | 'no_worker'; message: string } | undefined> {
    const missing = missingSettings(this.#configs, this.get(key).job)
    if (this.#configs.locked) return { code: 'locked', message: LOCKED }
    if (missing) return { code: 'needs_setup', message: missing.message }
    if ((await this.workers(key)).length > 0) return undefined
    const message = (await this.hasWorker())
      ? 'No running worker has this job, so runs wait. Restart one with the new code.'
      : 'No worker is running, so runs wait. Start one with the command "worker".'
    return { code: 'no_worker', message }
  }

  /** Whether any process on this database is a worker. */
  async hasWorker(): Promise<boolean> {
    return (await this.workers()).length > 0
  }

  /** Where the running workers are, each as a host and a pid. With `key`, those that have that job. */
  async workers(key?: string): Promise<string[]> {
    const wanted = key === undefined ? undefined : this.get(key).key
    const all = await this.#db.selectFrom('wick_job_workers').selectAll().execute()
    const rows = all.filter(({ jobs }) => !wanted || !jobs || JSON.parse(jobs).includes(wanted))
    if (rows.length === 0) return []
    await this.#bePresent()
    const dead = await this.#presence.deadAmong(rows.map((row) => row.process_id))
    return rows.flatMap((row) => (dead.includes(row.process_id) ? [] : (row.place ?? 'a host')))
  }

  /**
   * From now on, the job's queued run and those that this process queues, with their retries, wait
   * for this process's {@link work} and go to no other worker. They are cancelled if it ends first.
   */
  async reserve(key: string): Promise<void> {
    await this.#bePresent()
    await this.#runs.reserve(this.get(key).job, this.#presence.id)
  }

  /** Queues a run for a worker, also of a disabled job. Throws `already_running` or `needs_setup`. */
  async runNow(key: string, options: { userId?: string } = {}): Promise<JobRun> {
    const { job } = this.get(key)
    const missing = missingSettings(this.#configs, job)
    if (missing) throw missing
    return toRun(await this.#runs.request(job, options.userId))
  }

  /** Cancels the job's queued or running run; with `runId`, only that one. False if there is none. */
  async cancel(key: string, runId?: string): Promise<boolean> {
    return this.#runs.cancel(this.get(key).job, runId)
  }

  /** The run that is queued or running, with its progress as of a quarter of a second ago. */
  async activeRun(key: string): Promise<JobRun | undefined> {
    const row = await this.#runsOf(key).where(isOpen()).executeTakeFirst()
    return row && toRun(row)
  }

  /** One of the job's runs. */
  async findRun(key: string, runId: string): Promise<JobRun | undefined> {
    const row = await this.#runsOf(key).where('id', '=', printable(runId)).executeTakeFirst()
    return row && toRun(row)
  }

  /** Runs, newest first: 20, or up to 1000. For the next page, pass the last `number` as `before`. */
  async history(
    key: string,
    filter: { limit?: number; before?: number; status?: JobRunStatus } = {},
  ): Promise<JobRun[]> {
    const { limit = 20, before, status } = filter
    let query = this.#runsOf(key).orderBy('number', 'desc').limit(clampCount(limit, MAX_PAGE))
    if (before) query = query.where('number', '<', before)
    if (status) query = query.where('status', '=', status)
    return (await query.execute()).map(toRun)
  }

  /**
   * Makes this process a worker until `signal` aborts: it fires the schedules and executes runs.
   * With `only`, it executes just that job's queued runs, and fires no schedule.
   */
  async work(options: WorkOptions & { only?: string }): Promise<void> {
    const only = options.only === undefined ? undefined : this.get(options.only)
    const closing = new AbortController()
    const orClosing = (signal = closing.signal) => AbortSignal.any([signal, closing.signal])
    const worker = new Worker(
      {
        db: this.#db,
        jobs: only ? new Map([[only.key, only.job]]) : this.#jobs,
        ...this.#surroundings,
        runs: this.#runs,
        schedules: !only,
        onAbandoned: (execution) => {
          this.#abandoned = [...this.#abandoned.filter(({ isBusy }) => isBusy), execution]
        },
      },
      {
        ...options,
        signal: orClosing(options.signal),
        forceSignal: orClosing(options.forceSignal),
      },
    )
    const working = (only ? Promise.resolve() : this.#autoEnable()).then(() => worker.run())
    this.#workers.set(closing, working)
    await working.finally(() => this.#workers.delete(closing))
  }

  /** Whether a run that was given up still goes on here. It may keep the process from exiting. */
  get hasAbandonedRuns(): boolean {
    return this.#abandoned.some(({ isBusy }) => isBusy)
  }

  #bePresent(): Promise<void> {
    this.#present ??= this.#presence.start().catch((error) => {
      this.#present = undefined
      throw error
    })
    return this.#present
  }

  async #autoEnable(): Promise<void> {
    for (const { job, enabled } of this.list()) {
      if (job.autoEnable && !enabled) await this.#store.update(job, { enabled: true })
    }
  }

  #runsOf(key: string) {
    return this.#db.selectFrom('wick_job_runs').selectAll().where('job_key', '=', this.get(key).key)
  }
}
