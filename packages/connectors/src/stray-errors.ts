import { AsyncLocalStorage } from 'node:async_hooks'
import { errorMessage, isCodedError } from '@keywick/support'

/** The call, or other run of a connector's code, that some work belongs to, however late that work runs. */
export const currentCall = new AsyncLocalStorage<{ strayed(error: unknown): void }>()

/**
 * For a process's `unhandledRejection` and `uncaughtException` listeners. If the error comes from
 * work that an operation started, this ends that call with it, and returns true.
 */
export function containStrayError(error: unknown): boolean {
  const call = currentCall.getStore()
  call?.strayed(error)
  return call !== undefined
}

/** An error of ours tells of a request that we ended, which is no fault of the connector's. */
export const isOurs = (error: unknown): boolean =>
  [error, (error as Error | undefined)?.cause].some(isCodedError)

export const stackOf = (error: unknown): string =>
  (error instanceof Error && error.stack) || errorMessage(error)

/**
 * Runs a connector's code that is not an operation. `report` hears of its stray errors, however late.
 * If it gives a promise, the first of them fails that, and so does the time limit.
 */
export function supervise<Result>(
  work: () => Result | Promise<Result>,
  report: (error: unknown) => void,
  limit?: { ms: number; error(): Error },
): Result | Promise<Result> {
  let fail: ((error: unknown) => void) | undefined
  const strayed = (error: unknown) => {
    if (!isOurs(error)) report(error)
    fail?.(error)
  }
  const result = currentCall.run({ strayed }, work)
  if (!(result instanceof Promise)) return result
  const timer = limit && setTimeout(() => fail?.(limit.error()), limit.ms)
  return new Promise<Result>((resolve, reject) => {
    fail = reject
    result.then(resolve, reject)
  }).finally(() => {
    clearTimeout(timer)
    fail = undefined
  })
}
