import { isDeepStrictEqual } from 'node:util'
import type { Operation, OperationChanges, OperationState } from '../connector.js'

/** An operation of the new document, and what it was in the old one. */
export interface Successor {
  operation: Operation
  /** The one that called the same route, whatever its key. */
  before: Operation | undefined
  change: 'added' | 'changed' | undefined
}

/** A route does not change when a placeholder gets another name. No key looks like a route. */
export const identityOf = ({ key, route }: Operation) => route?.replace(/\{[^{}]*\}/g, '{}') ?? key

/** Many servers take a route with a final slash, or in another letter case, for the same. */
const looseIdentityOf = (operation: Operation) =>
  identityOf(operation).replace(/ \/.*/s, (path) => path.toLowerCase().replace(/(?<=\w|\})\/$/, ''))

/** All that an admin judges an operation by. */
export function appearance(operation: Operation) {
  const { key, name, route, description, inputSchema, destructive, readOnly = false } = operation
  return {
    key,
    name,
    route,
    description,
    destructive,
    readOnly,
    inputSchema,
    definition: operation.definition,
  }
}

/** Pairs two documents' operations by route, and by key where they have none. */
export function compareOperations(before: ReadonlyMap<string, Operation>, after: Operation[]) {
  const byIdentity = new Map([...before.values()].map((each) => [identityOf(each), each]))
  const successors = after.map((operation): Successor => {
    const namesake = before.get(operation.key)
    const isSame = namesake && identityOf(namesake) === identityOf(operation)
    const old = isSame ? namesake : byIdentity.get(identityOf(operation))
    if (!old) return { operation, before: old, change: 'added' }
    const hasChanged = !isDeepStrictEqual(appearance(old), appearance(operation))
    return { operation, before: old, change: hasChanged ? 'changed' : undefined }
  })
  const continued = new Set(successors.map((each) => each.before))
  const keys = new Set(after.map(({ key }) => key))
  const gone = [...before.values()].filter((operation) => !continued.has(operation))
  const changes: OperationChanges = { added: [], changed: [], removed: [] }
  for (const { operation, before: old, change } of successors) {
    const { key } = operation
    if (old && old.key !== key) changes.changed.push({ key, was: old.key })
    else if (change) before.has(key) ? changes.changed.push({ key }) : changes.added.push(key)
  }
  changes.removed = gone.flatMap(({ key }) => (keys.has(key) ? [] : key))
  return { successors, gone, changes }
}

export type Comparison = ReturnType<typeof compareOperations>

/**
 * The stored switches after a new document. A switch follows its route. One that holds an operation
 * back also stays with its key, and waits for a route that has gone; "on" does neither.
 */
export function followSwitches(
  stored: ReadonlyMap<string, string>,
  { successors, gone }: Comparison,
  initialState: (successor: Successor) => OperationState | undefined,
): Map<string, string> {
  const restraints = new Map([...stored].filter(([, state]) => state !== 'on'))
  for (const operation of gone) {
    const state = restraints.get(operation.key)
    if (state) restraints.set(looseIdentityOf(operation), state)
  }
  const switches = new Map(restraints)
  for (const successor of successors) {
    const { operation, before, change } = successor
    const identity = looseIdentityOf(operation)
    const carried = before
      ? stored.get(before.key)
      : (restraints.get(identity) ?? restraints.get(operation.key))
    const state = carried === 'off' || !change ? carried : (initialState(successor) ?? carried)
    if (!before) switches.delete(identity)
    if (state) switches.set(operation.key, state)
    else switches.delete(operation.key)
  }
  return switches
}
