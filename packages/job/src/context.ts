import { AsyncLocalStorage } from 'node:async_hooks'
import type { FieldSchema, ModuleState } from '@keywick/configs'
import type { CallConnector } from '@keywick/support'
import type { z } from 'zod'
import { JobError } from './errors.js'

/** The part of {@link JobRunContext} that needs no app, and that a test can make by hand. */
export interface JobContext<Config = Record<string, unknown>> {
  /** The job's key, which tells instances of one function apart. */
  readonly key: string
  readonly runId: string
  /** 1, or higher for a retry. */
  readonly attempt: number
  /** The job's settings. Each read gives the current value, also in the middle of a run. */
  readonly config: Readonly<Config>
  /** Aborts on a cancel, at the time limit, and when the worker cannot wait any longer. */
  readonly signal: AbortSignal
  /** Says how far the work is. Nested code can also call `updateProgress` of `@keywick/progress`. */
  readonly progress: (done: number, total?: number, message?: string) => void
  /** Writes a line to the worker's log, without secrets. */
  readonly log: (message: string) => void
  /** Another owner's settings, such as those of `tool:hello` or `connector:orders`, with their types. */
  readonly configOf: <Schema extends FieldSchema>(
    owner: string,
    schema: Schema,
  ) => Readonly<Partial<z.output<Schema>>>
}

/** What a job's `run` receives. */
export interface JobRunContext<Config = Record<string, unknown>> extends JobContext<Config> {
  /** Calls a connector that the job's `uses` names. The audit log has the job as the caller. */
  readonly call: CallConnector
  /** What the job remembers from run to run. */
  readonly state: ModuleState
}

export const runningJob = new AsyncLocalStorage<JobRunContext>()

const refuseOutsideRun = () =>
  Promise.reject(new JobError('not_started', 'Only a running job has "call" and "state".'))

/**
 * The context of the job that is running, from anywhere in its async work. Outside a run, the key
 * is empty, there are no settings, `call` and `state` reject, and its other functions do nothing.
 */
export function currentJob(): JobRunContext {
  return (
    runningJob.getStore() ?? {
      key: '',
      runId: '',
      attempt: 0,
      config: {},
      signal: new AbortController().signal,
      progress() {},
      log() {},
      call: refuseOutsideRun,
      state: { get: refuseOutsideRun, set: refuseOutsideRun, delete: refuseOutsideRun },
      configOf: () => Object.freeze(Object.create(null)),
    }
  )
}
