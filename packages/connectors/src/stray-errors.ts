import { AsyncLocalStorage } from 'node:async_hooks'

/** The call that some work belongs to, however late that work runs. */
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
