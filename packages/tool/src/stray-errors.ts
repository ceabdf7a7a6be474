import { AsyncLocalStorage } from 'node:async_hooks'

/** Hears of the errors of a request's work, however late that work runs. */
export const onStrayError = new AsyncLocalStorage<(error: unknown) => void>()

/**
 * For a process's `unhandledRejection` and `uncaughtException` listeners. If the error comes from
 * work that a tool started, this logs it, and returns true.
 */
export function containToolError(error: unknown): boolean {
  const report = onStrayError.getStore()
  report?.(error)
  return report !== undefined
}
