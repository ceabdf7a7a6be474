import { setMaxListeners } from 'node:events'
import { readFields } from '@keywick/configs'
import { Redactor } from '@keywick/configs/redaction'
import { Tracker } from '@keywick/progress'
import { errorMessage, isBug } from '@keywick/support'
import { type JobRunContext, runningJob } from './context.js'
import { type Job, ownerOf } from './define.js'
import { JobError } from './errors.js'
import { missingSettings } from './readiness.js'
import type { Ending } from './run-store.js'
import { actorOf, type Surroundings } from './surroundings.js'
import type { RunRow } from './tables.js'
import type { JobLogger } from './types.js'

const MAX_RESULT_LENGTH = 256 * 1024
const MAX_ERROR_LENGTH = 4000
const MAX_MESSAGE_LENGTH = 500
/** How long an aborted run may clean up before its job is freed without it. */
const GRACE_MS = 3000

export const timeLimitError = ({ timeoutMs }: Job) =>
  new JobError('timeout', `The run passed its time limit of ${timeoutMs / 1000} s.`)

/** `fetch failed` says nothing without its cause. */
function explain(error: unknown): string {
  const message = errorMessage(error)
  const cause = error instanceof Error && error.cause ? errorMessage(error.cause) : ''
  return message.includes(cause) ? message : `${message}: ${cause}`
}

const executions = new WeakMap<JobRunContext, Execution>()

/**
 * For a process's `unhandledRejection` and `uncaughtException` listeners. If the error comes from
 * work that a job started, this logs it, and returns true.
 */
export function containJobError(error: unknown): boolean {
  const context = runningJob.getStore()
  const message = `Work that the job did not await has failed: ${errorMessage(error)}`
  if (context) executions.get(context)?.logFault(error, message)
  return context !== undefined
}

/** One call of a job's function. It ends with its result, or soon after an abort. */
export class Execution {
  readonly #job: Job
  readonly #run: RunRow
  readonly #surroundings: Surroundings
  readonly #logger: JobLogger
  readonly #redactor: Redactor
  readonly #tracker: Tracker
  readonly #controller = new AbortController()
  #message: string | undefined
  #hasProgress = false
  /** The function has not returned. After `run`, that means it ignores its signal. */
  isBusy = false

  constructor(job: Job, run: RunRow, surroundings: Surroundings, logger: JobLogger) {
    this.#job = job
    this.#run = run
    this.#surroundings = surroundings
    this.#logger = logger
    this.#redactor = new Redactor(surroundings.configs)
    const onChange = () => {
      this.#hasProgress = true
    }
    this.#tracker = new Tracker({ id: run.id, name: job.key, onChange })
    setMaxListeners(0, this.#controller.signal)
  }

  /** As it is stored. */
  get progress(): string | null {
    if (!this.#hasProgress) return null
    const { id: _id, name: _name, startedAt: _startedAt, ...counters } = this.#tracker.snapshot()
    const message = this.#message && this.#clean(this.#message, MAX_MESSAGE_LENGTH)
    return JSON.stringify({ ...counters, message })
  }

  abort(reason: JobError): void {
    this.#controller.abort(reason)
  }

  /** Writes a line to the log, with the stack of a bug. */
  logFault(error: unknown, message: string): void {
    const stack = isBug(error) ? this.#clean(error.stack ?? '', MAX_ERROR_LENGTH) : undefined
    const fields = { job: this.#job.key, run: this.#run.id, stack }
    this.#logger.error(fields, this.#clean(message, MAX_ERROR_LENGTH))
  }

  /** Never rejects. */
  async run(): Promise<Ending> {
    const { signal } = this.#controller
    let timer = setTimeout(() => this.abort(timeLimitError(this.#job)), this.#job.timeoutMs)
    const givenUp = new Promise<void>((resolve) => {
      signal.addEventListener('abort', () => {
        clearTimeout(timer)
        timer = setTimeout(resolve, GRACE_MS)
      })
    })
    try {
      const value: unknown = await Promise.race([this.#call(), givenUp])
      signal.throwIfAborted()
      const text = typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '')
      const result = this.#clean(text, MAX_RESULT_LENGTH)
      return { status: 'success', result, progress: this.progress }
    } catch (thrown) {
      if (isBug(thrown)) this.logFault(thrown, 'A job has a bug.')
      const error = this.#clean(explain(signal.reason ?? thrown), MAX_ERROR_LENGTH)
      const status = signal.reason?.code === 'cancelled' ? 'cancelled' : 'error'
      return { status, error, progress: this.progress }
    } finally {
      // What the job left running, such as a request that it did not await, ends with it.
      this.abort(new JobError('cancelled', 'The run has ended.'))
      clearTimeout(timer)
    }
  }

  /** Text that is fit to store. It is cut last, so that no half of a secret stays. */
  #clean(text: string, maxLength: number): string {
    // PostgreSQL refuses a NUL in text.
    const cleaned = this.#redactor.redact(text).replaceAll('\0', '\ufffd')
    if (cleaned.length <= maxLength) return cleaned
    return `${cleaned.slice(0, maxLength)}… (cut at ${maxLength} characters)`
  }

  async #call(): Promise<unknown> {
    const missing = missingSettings(this.#surroundings.configs, this.#job)
    if (missing) throw missing
    const context = this.#context()
    executions.set(context, this)
    this.isBusy = true
    try {
      return await runningJob.run(context, () => this.#tracker.run(() => this.#job.run(context)))
    } finally {
      this.isBusy = false
    }
  }

  #context(): JobRunContext {
    const { configs, callAs, resolveOwner } = this.#surroundings
    const { signal } = this.#controller
    const { key, config: schema } = this.#job
    const { id: runId, attempt } = this.#run
    const current = () => this.#redactor.read(ownerOf(key), schema)
    // A secret is hidden even if the job comes by it some other way.
    current()
    const config = {}
    for (const { name } of readFields(schema)) {
      Object.defineProperty(config, name, { enumerable: true, get: () => current()[name] })
    }
    return {
      key,
      runId,
      attempt,
      config,
      signal,
      call: callAs({ user: actorOf(this.#job), source: ownerOf(key), signal }),
      state: configs.state(ownerOf(key)),
      configOf: (owner, other) => this.#redactor.read(resolveOwner(owner), other),
      log: (message) => {
        const line = this.#clean(String(message), MAX_ERROR_LENGTH)
        this.#logger.info({ job: key, run: runId }, line)
      },
      progress: (done, total, message) => {
        if (!Number.isFinite(done)) return
        const now = this.#tracker.snapshot()
        this.#message = message && String(message)
        this.#tracker.update({
          completed: done - now.completed,
          total: total !== undefined && Number.isFinite(total) ? total - now.total : 0,
        })
      },
    }
  }
}
