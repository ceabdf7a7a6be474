import type { z } from 'zod'

type Schema = z.core.$ZodType

const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def

/** A schema's own metadata. Calls such as `.min()` keep it; wrappers such as `.optional()` hide it. */
export const metaOf = (schema: Schema): Record<string, unknown> =>
  (schema as z.ZodType).meta?.() ?? {}

/** A schema and those that it wraps, outermost first. The last says what a person must type. */
export function unwrap(schema: Schema): Schema[] {
  const def = definitionOf(schema)
  if ('innerType' in def) return [schema, ...unwrap(def.innerType)]
  if (def.type !== 'pipe') return [schema]
  return [schema, ...unwrap(definitionOf(def.in).type === 'transform' ? def.out : def.in)]
}

export function childrenOf(schema: Schema): readonly Schema[] {
  const def = definitionOf(schema)
  if ('innerType' in def) return [def.innerType]
  switch (def.type) {
    case 'pipe':
      return [def.in, def.out]
    case 'union':
      return def.options
    case 'intersection':
      return [def.left, def.right]
    case 'array':
      return [def.element]
    case 'tuple':
      return def.rest ? [...def.items, def.rest] : def.items
    case 'record':
      return [def.valueType]
    case 'object':
      return [...Object.values(def.shape), ...(def.catchall ? [def.catchall] : [])]
    case 'lazy':
      return [(schema as z.core.$ZodLazy)._zod.innerType]
    default:
      return []
  }
}

function isMarked(schema: Schema): boolean {
  const { secret, widget } = metaOf(schema)
  return Boolean(secret) || widget === 'password'
}

/** Whether `secret` stands anywhere in or below a schema. */
export function holdsSecret(schema: Schema, seen = new Set<Schema>()): boolean {
  // The size check ends a `z.lazy` that builds a new schema at each level.
  if (seen.has(schema) || seen.size > 10_000) return false
  seen.add(schema)
  if (isMarked(schema)) return true
  return childrenOf(schema).some((child) => holdsSecret(child, seen))
}

/** The parts of an input that its schema marks as secret. Where that is unclear, all of it. */
export function secretBranches(schema: Schema, value: unknown): unknown[] {
  if (value === undefined || value === null || !holdsSecret(schema)) return []
  const def = definitionOf(schema)
  if (isMarked(schema) || (def.type === 'pipe' && holdsSecret(def.out))) return [value]
  const entries = typeof value === 'object' ? Object.entries(value) : []
  const inEach = (schemaOf: (key: string) => Schema | null | undefined) =>
    entries.flatMap(([key, item]) => {
      const child = schemaOf(key)
      return child ? secretBranches(child, item) : []
    })
  switch (def.type) {
    case 'object':
      return inEach((key) => (Object.hasOwn(def.shape, key) ? def.shape[key] : def.catchall))
    case 'array':
      return inEach(() => def.element)
    case 'record':
      return inEach(() => def.valueType)
    case 'tuple':
      return inEach((index) => def.items[Number(index)] ?? def.rest)
    default:
      return childrenOf(schema).flatMap((child) => secretBranches(child, value))
  }
}

/** The values that an enum, a literal or a union of them allows. */
export function choicesOf(schema: Schema): unknown[] | undefined {
  const values = [...(schema._zod.values ?? [])].filter((value) => value != null)
  return values.length > 0 ? values : undefined
}

/** The zod type, and the string format if there is one. */
export function typeOf(schema: Schema): { type: string; format?: string } {
  const def = definitionOf(schema)
  const checks = [def, ...(def.checks ?? []).map((check) => check._zod.def)]
  const formats = checks.flatMap((check) => ('format' in check ? String(check.format) : []))
  return { type: def.type, format: formats.find((format) => format !== 'regex') }
}
