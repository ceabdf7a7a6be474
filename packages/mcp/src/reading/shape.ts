import { isRecord } from '@keywick/support'

const MAX_DEPTH = 5
const MAX_FIELDS = 40
/** Items differ, so the fields of this many are put together. */
const SAMPLED_ITEMS = 20
const LONG_TEXT = 1000

/** A field's name as JMESPath writes it. */
export const fieldName = (key: string): string =>
  /^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key)

function typicalOf(items: unknown[]): unknown {
  const sample = items.slice(0, SAMPLED_ITEMS).filter((item) => item !== null)
  if (sample.length === 0 || !sample.every(isRecord)) return sample[0] ?? null
  const fields = new Map<string, unknown>()
  for (const [key, value] of sample.flatMap(Object.entries))
    fields.set(key, fields.get(key) ?? value)
  return Object.fromEntries(fields)
}

function outline(value: unknown, depth: number): string {
  if (typeof value === 'string' && value.length > LONG_TEXT) return `string(${value.length})`
  if (Array.isArray(value)) {
    if (value.length === 0) return '[]'
    return `[${value.length} x ${outline(typicalOf(value), depth)}]`
  }
  if (!isRecord(value)) return value === null ? 'null' : typeof value
  const keys = Object.keys(value)
  if (depth === 0) return 'object'
  const fields = keys
    .slice(0, MAX_FIELDS)
    .map((key) => `${fieldName(key)}: ${outline(value[key], depth - 1)}`)
  if (keys.length > MAX_FIELDS) fields.push(`and ${keys.length - MAX_FIELDS} more`)
  return `{${fields.join(', ')}}`
}

/** A value's fields, types and sizes, such as `{body: [100 x {id: number}]}`, as deep as fits. */
export function shapeOf(value: unknown, maxLength: number): string {
  let shape = ''
  for (let depth = MAX_DEPTH; depth > 0; depth--) {
    shape = outline(value, depth)
    if (shape.length <= maxLength) return shape
  }
  return `${shape.slice(0, maxLength).replace(/[\uD800-\uDBFF]$/, '')}…`
}
