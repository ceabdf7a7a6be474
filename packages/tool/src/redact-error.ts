import { inspect } from 'node:util'
import type { Redactor } from '@keywick/configs/redaction'

/** A secret that is cut short or split over lines would not be found. */
const WHOLE = { depth: 8, maxStringLength: null, maxArrayLength: null, breakLength: Infinity }

/** The stack and causes of an error. Its other fields stay out, since they can hold a query's values. */
export function stackOf(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return inspect(error, WHOLE)
  const cause = error.cause instanceof Error && depth < 3 && stackOf(error.cause, depth + 1)
  return `${error.stack ?? error.message}${cause ? `\nCaused by ${cause}` : ''}`
}

/** The error itself, or a stand-in without the secrets, if it or one of its causes holds any. */
export function redactError(error: unknown, redactor: Redactor): unknown {
  const text = inspect(error, WHOLE)
  const cleaned = redactor.redact(text)
  return cleaned === text ? error : new Error(cleaned)
}
