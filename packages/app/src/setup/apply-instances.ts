import type { Instance } from '@keywick/connectors'
import { matchingKeys } from '../cli/input.js'
import { type Application, applyAccess, applySettings } from './apply-common.js'
import { isBegun, oldestFirst } from './describe.js'
import { applyDocument, type Fetched } from './documents.js'
import type { InstanceEntry } from './schema.js'
import type { Path } from './setup-file.js'

const isUntouched = ({ services }: Application, instance: Instance): boolean =>
  instance.label === instance.connector?.name && !instance.rules && !isBegun(services, instance)

/** The instance that a start makes for a connector with none, as long as nobody has set it up. */
function isSeed(application: Application, instance: Instance): boolean {
  const ofItsKind = application.services.connectors.list().filter(({ key }) => key === instance.key)
  return ofItsKind.length === 1 && isUntouched(application, instance)
}

/** The instance that each entry means, if there is one: by id, else by label, else an empty seed. */
export function matchInstances(application: Application): (Instance | undefined)[] {
  const { services, file } = application
  const entries = file.setup.connectors ?? []
  const free = new Set(oldestFirst(services))
  const matches: (Instance | undefined)[] = entries.map(() => undefined)
  const sameLabel = (a: { label: string }, b: { label: string }) =>
    a.label.normalize().toLowerCase() === b.label.normalize().toLowerCase()
  for (const fits of [
    (entry: InstanceEntry, { id }: Instance) => entry.id?.toLowerCase() === id,
    (entry: InstanceEntry, { label }: Instance) => entry.label === label,
    sameLabel,
    (_: InstanceEntry, instance: Instance) =>
      isSeed(application, instance) && services.connectors.missing(instance.id).length > 0,
  ]) {
    for (const [index, entry] of entries.entries()) {
      matches[index] ??= [...free].find(
        (instance) => instance.key === entry.connector.toLowerCase() && fits(entry, instance),
      )
      free.delete(matches[index] as Instance)
    }
  }
  for (const [index, entry] of entries.entries()) {
    const twin = entries
      .slice(0, index)
      .find((other) =>
        entry.id && other.id
          ? entry.id === other.id
          : other.connector.toLowerCase() === entry.connector.toLowerCase() &&
            other.label === entry.label,
      )
    if (!twin) continue
    const problem = `"${entry.label}" is in the file twice. Give each its own label.`
    throw file.fault(['connectors', index], problem)
  }
  return matches
}

async function applyOperations(
  { services: { connectors }, file, prune, notes }: Application,
  path: Path,
  { id, label, connector }: Instance,
  entry: InstanceEntry,
): Promise<void> {
  const current = new Map(connectors.operations(id).map((each) => [each.operation.key, each]))
  function wanted<Value>(section: string, given: Record<string, Value> = {}) {
    const values = new Map<string, Value>()
    for (const [pattern, value] of Object.entries(given)) {
      const keys = current.has(pattern) ? [pattern] : matchingKeys([...current.keys()], pattern)
      if (keys.length === 0)
        throw file.fault([...path, section, pattern], `"${label}" has no operation "${pattern}".`)
      for (const key of keys) values.set(key, value)
    }
    return values
  }

  const states = wanted('operations', entry.operations)
  // A file that was written before a server changed a tool does not approve the change.
  for (const { operation } of await connectors.reviews(id)) {
    const isNamed = Object.hasOwn(entry.operations ?? {}, operation)
    if (isNamed && !connector?.documentReader?.discover) continue
    if (states.has(operation) && states.get(operation) !== current.get(operation)?.state)
      notes.push(`${operation} of "${label}" is new or changed, and waits for an admin's review.`)
    states.delete(operation)
  }
  for (const state of ['on', 'ask', 'off'] as const) {
    const keys = [...states.keys()].filter(
      (key) => states.get(key) === state && current.get(key)?.state !== state,
    )
    if (keys.length > 0) await connectors.setOperationState(id, keys, state)
  }

  const marks = wanted('read_only', entry.read_only)
  for (const mark of prune ? [undefined, true, false] : [true, false]) {
    const keys = [...current.keys()].filter((key) => marks.get(key) === mark)
    if (keys.length > 0) await connectors.setReadOnly(id, keys, mark)
  }
}

export async function applyInstances(application: Application, fetched: Fetched): Promise<void> {
  const { services, file, prune, notes } = application
  const { connectors } = services
  if (!file.setup.connectors) return
  const matches = matchInstances(application)
  const kept = new Set<string>()
  for (const [index, entry] of file.setup.connectors.entries()) {
    const path = ['connectors', index]
    const at = (key: string, work: () => unknown) => file.at([...path, key], work)
    const { label } = entry
    const instance =
      matches[index] ?? (await file.at(path, () => connectors.create(entry.connector, label)))
    const { id } = instance
    kept.add(id)
    const leftOut = <Value>(value: Value) => (prune ? value : undefined)
    const { disabled, rules = leftOut('') } = entry
    const { calls_per_minute: callsPerMinute = leftOut(null) } = entry
    const { removed_fields: removedFields = leftOut([]) } = entry
    await at('label', () => connectors.update(id, { label, disabled }))
    await at('calls_per_minute', () => connectors.update(id, { callsPerMinute }))
    await at('removed_fields', () => connectors.update(id, { removedFields }))
    await applyAccess(application, path, instance.path, entry)
    await applySettings(application, [...path, 'settings'], instance.owner, entry.settings)
    await at('document', () => applyDocument(application, id, entry, fetched))
    await applyOperations(application, path, connectors.get(id), entry)
    if (rules !== undefined && rules !== (connectors.get(id).rules ?? ''))
      await at('rules', () => connectors.rules.set(id, String(rules)))
    const missing = connectors.missing(id)
    if (missing.length > 0 && !isUntouched(application, connectors.get(id)))
      notes.push(`"${label}" still needs ${missing.join(', ')}.`)
  }
  const unlisted = oldestFirst(services).filter(({ id }) => !kept.has(id))
  for (const instance of unlisted) {
    // The next start would make it again.
    if (isSeed(application, instance)) continue
    if (prune) await connectors.delete(instance.id)
    else notes.push(`"${instance.label}" is not in the file, and stays. --prune deletes it.`)
  }
}
