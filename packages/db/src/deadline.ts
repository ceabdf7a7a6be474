import { DatabaseError } from './errors.js'

/**
 * Calls `onLate` after `ms`, and returns the way to stop it. An answer that came while this process
 * was busy is read first, so that our own delay never counts as the database's.
 */
export function afterIo(ms: number, onLate: () => void): () => void {
  let last: NodeJS.Immediate | undefined
  const timer = setTimeout(() => {
    last = setImmediate(onLate)
  }, ms)
  return () => {
    clearTimeout(timer)
    clearImmediate(last)
  }
}

/** Stops waiting for `work` after `ms`, and fails with `timeout`. The work has its own limits. */
export function answerWithin<Result>(ms: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = afterIo(ms, () =>
      reject(new DatabaseError('timeout', `The database did not answer within ${ms / 1000} s.`)),
    )
    work.then(resolve, reject).finally(stop)
  })
}
