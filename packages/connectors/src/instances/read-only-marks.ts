import type { Operation } from '../connector.js'
import type { Instance } from './instance.js'
import { identityOf } from './operation-changes.js'

// Marks are stored by route. So one follows its operation to a new key, and never passes to
// another route that takes over the old key.

export const readMarks = (stored: string | null | undefined): Map<string, boolean> | undefined =>
  stored ? new Map(JSON.parse(stored)) : undefined

/** The stored marks, with those of some operations set or, with `undefined`, removed. */
export function withMarks(
  stored: string | null | undefined,
  operations: readonly Operation[],
  readOnly: boolean | undefined,
): string | null {
  const marks = readMarks(stored) ?? new Map<string, boolean>()
  for (const operation of operations) {
    if (readOnly === undefined) marks.delete(identityOf(operation))
    else marks.set(identityOf(operation), readOnly)
  }
  return marks.size > 0 ? JSON.stringify([...marks]) : null
}

/** Whether an operation only reads: as an admin has marked it, or else as its connector says. */
export const isReadOnly = ({ readOnlyMarks }: Instance, operation: Operation): boolean =>
  readOnlyMarks?.get(identityOf(operation)) ?? operation.readOnly ?? false
