import type { Operation } from '../connector.js'
import { type Fixed, isFixed } from '../credentials/fixed.js'

type Operations = ReadonlyMap<string, Operation>

const offers = new WeakMap<Fixed, { all: Operations; offered: Operations }>()

/** The operations without the inputs that an admin has fixed. Worked out once for each change. */
export function withoutFixedInputs(all: Operations, fixed: Fixed | undefined): Operations {
  if (!fixed) return all
  const kept = offers.get(fixed)
  if (kept?.all === all) return kept.offered
  const test = (place: string, name: string) => isFixed(fixed, place, name)
  const offered = new Map([...all].map(([key, each]) => [key, each.without?.(test) ?? each]))
  offers.set(fixed, { all, offered })
  return offered
}
