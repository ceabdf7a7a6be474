import { CodedError } from '@keywick/support'
import type { AnyVisit } from './visit.js'

interface Attempt {
  /** What there were too many of, for the refusal. */
  what: string
  /** Put the tightest first, so that one address cannot use up what is shared with others. */
  limits: readonly { key: string; limit: number }[]
  windowMs: number
  onRefused?(key: string): Promise<void>
}

/** Counts an attempt on every node together, or throws `throttled`. Returns how to take it back. */
export async function countAttempt(
  visit: AnyVisit,
  { what, limits, windowMs, onRefused }: Attempt,
): Promise<() => Promise<void>> {
  const { throttle } = visit.app.accounts
  for (const { key, limit } of limits) {
    const wait = await throttle.attempt(key, { limit, windowMs })
    if (wait === 0) continue
    await onRefused?.(key)
    visit.context.header('retry-after', String(wait))
    throw new CodedError('throttled', `Too many ${what}. Try again in ${Math.ceil(wait / 60)} min.`)
  }
  return async () => {
    for (const { key } of limits) await throttle.refund(key)
  }
}

/** Adds a refusal to Activity, up to `limit` times in a window, so that nobody can flood it. */
export async function logRefusal(
  visit: AnyVisit,
  entry: { action: string; actor?: string | undefined },
  { key, ...allowance }: { key: string; limit: number; windowMs: number },
): Promise<void> {
  if ((await visit.app.accounts.throttle.attempt(`logged ${key}`, allowance)) > 0) return
  await visit.logChange(entry.action, entry.actor)
}
