// JSON has no dates and no long integers. They come as text, and become what the schema asks for
// only when it complains, so that no other input pays for this.
import { DATE_ADVICE, readIsoDate } from '@keywick/support'
import type { z } from 'zod'
import { valueAt } from './unknown-keys.js'

type Issue = z.core.$ZodIssue

function revived(value: unknown, expected: string): unknown {
  if (expected === 'date') return typeof value === 'string' ? readIsoDate(value) : undefined
  const digits = typeof value === 'string' || Number.isSafeInteger(value) ? `${value}`.trim() : ''
  return expected === 'bigint' && /^-?\d{1,100}$/.test(digits) ? BigInt(digits) : undefined
}

/** A copy of the input with the dates and bigints that the issues ask for, if there are any. */
export function revive(input: unknown, issues: readonly Issue[]): unknown {
  let copy: unknown
  const mend = (issue: Issue, above: readonly PropertyKey[]) => {
    const path = [...above, ...issue.path] as string[]
    if (issue.code === 'invalid_union') for (const each of issue.errors.flat()) mend(each, path)
    const value =
      issue.code === 'invalid_type' ? revived(valueAt(input, path), issue.expected) : undefined
    if (value === undefined) return
    copy ??= structuredClone(input)
    Reflect.set(valueAt(copy, path.slice(0, -1)) as object, path.at(-1) ?? '', value)
  }
  for (const issue of issues) mend(issue, [])
  return copy
}

/** Instead of "expected date, received string", which no caller could mend. */
export function adviceOn(issue: Issue): string | undefined {
  if (issue.code !== 'invalid_type') return undefined
  if (issue.expected === 'date') return DATE_ADVICE
  return issue.expected === 'bigint' ? 'Write a whole number, as a string of digits' : undefined
}
