import { isRecord } from '@keywick/support'
import type { JsonSchema } from './connector.js'

/** Every schema that may apply at one place: the node, its references and its alternatives. */
export function expand(node: unknown, root: JsonSchema, found: JsonSchema[] = []): JsonSchema[] {
  if (!isRecord(node) || found.includes(node)) return found
  found.push(node)
  if (typeof node.$ref === 'string') {
    const steps = node.$ref.split('/').slice(1)
    expand(
      steps.reduce<unknown>((at, step) => (isRecord(at) ? at[step] : undefined), root),
      root,
      found,
    )
  }
  for (const branches of [node.anyOf, node.oneOf, node.allOf]) {
    if (Array.isArray(branches)) for (const branch of branches) expand(branch, root, found)
  }
  return found
}

export function childNode(node: JsonSchema, key: string | number): unknown {
  if (typeof key === 'number')
    return (node.prefixItems as unknown[] | undefined)?.[key] ?? node.items
  const { properties } = node
  return isRecord(properties) && Object.hasOwn(properties, key)
    ? properties[key]
    : node.additionalProperties
}

/** What `expand` finds. */
export type Place = readonly JsonSchema[]

export const rootPlace = (root: JsonSchema): Place => expand(root, root)

export function childPlace(place: Place, key: string | number, root: JsonSchema): Place {
  const children: JsonSchema[] = []
  for (const node of place) expand(childNode(node, key), root, children)
  return children
}

export const typesAt = (place: Place): unknown[] => place.flatMap(({ type }) => type ?? [])

export const fieldsAt = (place: Place): string[] => [
  ...new Set(place.flatMap(({ properties }) => Object.keys(properties ?? {}))),
]

/** Whether digits in a string stand for a number there. */
export function wantsNumber(place: Place): boolean {
  const types = typesAt(place)
  return !types.includes('string') && (types.includes('integer') || types.includes('number'))
}

/** Rebuilds a value with `change` applied to each leaf. A property that becomes `undefined` goes. */
export function mapBySchema(
  value: unknown,
  place: Place,
  root: JsonSchema,
  change: (leaf: unknown, place: Place, field?: { key: string; parent: Place }) => unknown,
  field?: { key: string; parent: Place },
): unknown {
  if (Array.isArray(value))
    return value.map((item, index) =>
      mapBySchema(item, childPlace(place, index, root), root, change),
    )
  if (!isRecord(value)) return change(value, place, field)
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    mapBySchema(item, childPlace(place, key, root), root, change, { key, parent: place }),
  ])
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined))
}
