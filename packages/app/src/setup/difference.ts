import { hash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { isRecord } from '@keywick/support'
import type { Services } from '../services.js'
import { describeSetup } from './describe.js'

const SECRET = '\0secret '
const MAX_LISTED = 50

/** Each thing that is set up, by what stays the same about it, with its values flattened. */
export type Snapshot = Map<string, { title: string; values: Map<string, unknown> }>

function flatten(entry: object, prefix = ''): [string, unknown][] {
  return Object.entries(entry).flatMap(([key, value]): [string, unknown][] => {
    if (isRecord(value)) return flatten(value, `${prefix}${key}.`)
    return value === undefined ? [] : [[prefix + key, value]]
  })
}

export async function takeSnapshot(services: Services): Promise<Snapshot> {
  const setup = await describeSetup(
    services,
    ({ owner, key }) => SECRET + hash('sha256', services.configs.get(owner, key)),
  )
  const snapshot: Snapshot = new Map()
  const add = (title: string, entry: object, id = title) =>
    snapshot.set(id, { title, values: new Map(flatten(entry)) })
  add('settings', setup.settings ?? {})
  for (const [name, tag] of Object.entries(setup.tags ?? {})) add(`tag "${name}"`, tag)
  for (const { id, connector, document, ...entry } of setup.connectors ?? []) {
    const summary =
      typeof document === 'object'
        ? `${document.from} (${hash('sha256', document.compiled ?? '').slice(0, 8)})`
        : undefined
    add(`connector "${entry.label}" (${connector})`, { ...entry, document: summary }, id)
  }
  for (const [key, job] of Object.entries(setup.jobs ?? {})) add(`job ${key}`, job)
  for (const [key, tool] of Object.entries(setup.tools ?? {})) add(`tool ${key}`, tool)
  return snapshot
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return `[${value.join(', ')}]`
  return String(value).startsWith(SECRET) ? '[secret]' : String(value) || '""'
}

function linesFor(name: string, before: unknown, after: unknown): string[] {
  if (isDeepStrictEqual(before, after)) return []
  const mark = before === undefined ? '+' : after === undefined ? '-' : '~'
  const [was, now] = [before, after].map((value) => (value === undefined ? [] : [shown(value)]))
  const texts = [...(was ?? []), ...(now ?? [])]
  if (!texts.some((text) => text.includes('\n'))) return [`${mark} ${name}: ${texts.join(' -> ')}`]
  const block = (sign: string, text: string[] = []) =>
    text.flatMap((each) => each.trimEnd().split('\n')).map((line) => `    ${sign} ${line}`)
  return [`${mark} ${name}:`, ...block('-', was), ...block('+', now)]
}

/** For each thing that differs, its title and then its lines. No secret is in them. */
export function differences(before: Snapshot, after: Snapshot): string[][] {
  const removed = [...before].filter(([id]) => !after.has(id))
  return [
    ...[...after].flatMap(([id, { title, values }]) => {
      const old = before.get(id)?.values
      const names = [...new Set([...values.keys(), ...(old?.keys() ?? [])])]
      // A document can bring thousands of operations. A switch that moves is always shown.
      const isBulk = (name: string) =>
        name.startsWith('operations.') && !(old?.has(name) && values.has(name))
      const unlisted = new Set(names.filter(isBulk).slice(MAX_LISTED))
      const lines = names
        .filter((name) => !unlisted.has(name) && (old || name !== 'label'))
        .flatMap((name) => linesFor(name, old?.get(name), values.get(name)))
      if (unlisted.size > 0) lines.push(`and ${unlisted.size} more operations come or go`)
      if (old && lines.length === 0) return []
      return [[`${old ? '~' : '+'} ${title}`, ...lines.map((line) => `    ${line}`)]]
    }),
    ...removed.map(([, { title }]) => [`- ${title}`]),
  ]
}
