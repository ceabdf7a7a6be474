import { setTimeout as sleep } from 'node:timers/promises'
import type { JobRun, JobService } from '@keywick/job'
import { ProgressBar } from '@keywick/progress/terminal'
import { errorCode } from '@keywick/support'
import { AppError } from '../errors.js'
import { hasEnded } from '../job-rows.js'
import { notice } from './output.js'

const POLL_MS = 100
const SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** One `job run`: it queues a run and watches it, and executes it here if no worker has the job. */
export class ForegroundRun {
  readonly #jobs: JobService
  readonly #key: string
  readonly #bar: ProgressBar
  readonly #done = new AbortController()
  #standIn: Promise<void> | undefined
  #failure: unknown
  readonly #isHere: boolean
  #interrupted = false
  #hasNamedWorker = false

  constructor(jobs: JobService, key: string, { here = false } = {}) {
    this.#isHere = here
    const { job } = jobs.get(key)
    this.#jobs = jobs
    this.#key = job.key
    this.#bar = new ProgressBar({ label: job.name })
  }

  /** Returns the last attempt. Ctrl-C cancels it; a second one ends the process. */
  async run(onQueued: (run: JobRun) => Promise<void>): Promise<JobRun> {
    const release = () => {
      for (const name of SIGNALS) process.off(name, interrupt)
    }
    const interrupt = () => {
      this.#interrupted = true
      release()
    }
    for (const name of SIGNALS) process.on(name, interrupt)
    try {
      let run = await this.#queue()
      await onQueued(run)
      for (;;) {
        const ended = await this.#watch(run)
        const retry = await this.#retryOf(ended)
        if (!retry) return ended
        const wait = Math.max(0, Math.round((+retry.dueAt - Date.now()) / 1000))
        this.#say(`Attempt ${ended.attempt} failed: ${ended.error} Trying again in ${wait} s.`)
        run = retry
      }
    } finally {
      this.#bar.finish()
      this.#done.abort()
      await this.#standIn
      release()
    }
  }

  /** Takes over a run that is queued, and waits behind one that is running. */
  async #queue(): Promise<JobRun> {
    for (let isFirst = true; !this.#interrupted; isFirst = false) {
      if (this.#isHere) await this.#jobs.reserve(this.#key)
      const active = await this.#jobs.activeRun(this.#key)
      if (active?.status === 'queued') return active
      if (active && isFirst) this.#say(`Waiting for run ${active.number} to end.`)
      await this.#ensureWorker(active !== undefined)
      const run = await this.#jobs.runNow(this.#key).catch((error) => {
        if (errorCode(error) !== 'already_running') throw error
      })
      if (run) return run
      await sleep(POLL_MS)
    }
    throw new AppError('job_failed', 'Stopped before the job was queued.')
  }

  async #watch({ id }: JobRun): Promise<JobRun> {
    for (;;) {
      if (this.#interrupted) await this.#jobs.cancel(this.#key, id)
      const run = await this.#jobs.findRun(this.#key, id)
      if (!run) throw new AppError('job_failed', 'The run has left the history. Raise keepRuns.')
      if (hasEnded(run)) return run
      this.#bar.update(run.progress ?? { total: 0, completed: 0, message: run.status })
      await this.#ensureWorker(true)
      await sleep(POLL_MS)
    }
  }

  async #retryOf(run: JobRun): Promise<JobRun | undefined> {
    if (run.status !== 'error') return undefined
    const recent = await this.#jobs.history(this.#key)
    const next = recent.findLast(
      ({ number, status }) => number > run.number && status !== 'skipped',
    )
    return next?.attempt === run.attempt + 1 ? next : undefined
  }

  /** Refuses when nothing could execute the run, and with `standIn` becomes the missing worker. */
  async #ensureWorker(standIn: boolean): Promise<void> {
    if (this.#failure) throw this.#failure
    if (this.#standIn) return
    const workers = this.#isHere ? [] : await this.#jobs.workers(this.#key)
    if (workers.length > 0) return standIn ? this.#nameWorkers(workers) : undefined
    const obstacle = await this.#jobs.obstacle(this.#key)
    if (obstacle?.code === 'locked') throw new AppError('job_failed', obstacle.message)
    if (!standIn) return
    // The end of the run is this command's to report.
    const log = (fields: { status?: string; stack?: string }, message: string) => {
      if (!fields.status)
        for (const line of [message, ...(fields.stack?.split('\n') ?? [])]) this.#say(line)
    }
    const { signal } = this.#done
    const logger = { info: log, warn: log, error: log }
    this.#standIn = this.#jobs.work({ only: this.#key, signal, logger }).catch((error) => {
      this.#failure = error
    })
  }

  #nameWorkers(places: readonly string[]): void {
    if (this.#hasNamedWorker) return
    this.#hasNamedWorker = true
    this.#say(
      `It runs in the worker on ${places.join(' or ')}, with the code which that was started with. --here runs it in this process.`,
    )
  }

  #say(message: string): void {
    this.#bar.finish()
    notice(message)
  }
}
