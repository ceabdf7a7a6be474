import { isRecord } from '@keywick/support'
import type { Schema } from './endpoint.js'
import { flatten, readOnlyNames, type Subtypes } from './merge-schemas.js'
import { listOf, type Node, type Note, proseOf, recordOf, textOf, unresolved } from './values.js'

/** In characters, roughly. It keeps one operation's schema well inside one reply to an LLM. */
const BUDGET = 30_000
const MAX_LITERAL_LENGTH = 4000
const MAX_CHOICES_LENGTH = 12_000
const MAX_EXAMPLE_LENGTH = 1000
const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null']
const BOUNDS = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
]
const NESTING = [
  'properties',
  'items',
  'prefixItems',
  'allOf',
  'anyOf',
  'oneOf',
  'additionalProperties',
  'discriminator',
]

function isSmallLiteral(value: unknown, limit = MAX_LITERAL_LENGTH): boolean {
  try {
    return value !== undefined && JSON.stringify(value).length <= limit
  } catch {
    // It holds a cycle.
    return false
  }
}

/** The keywords that hold no other schema, in the dialect of 2020-12. */
function ownKeywords(node: Node, note: Note): Schema {
  const schema: Schema = {}
  const isNullable = node.nullable === true || node['x-nullable'] === true
  const types = [node.type].flat().filter((type) => TYPES.includes(type as string))
  if (isNullable && types.length > 0) types.push('null')
  if (types.length > 0) schema.type = types.length === 1 ? types[0] : [...new Set(types)]
  for (const key of ['format', 'pattern'])
    if (textOf(node[key])) schema[key] = textOf(node[key], 500)
  if (node.format === 'password') schema.secret = true
  for (const key of ['deprecated', 'uniqueItems']) if (node[key] === true) schema[key] = true
  for (const key of BOUNDS) {
    const bound = textOf(node[key])
    if (Number.isFinite(Number(bound || Number.NaN))) schema[key] = Number(bound)
    else if (bound) note(`The ${key} "${bound}" is not a number, so it is not checked.`)
  }
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (node[flag] !== true || !(bound in schema)) continue
    schema[flag] = schema[bound]
    delete schema[bound]
  }
  for (const key of ['default', 'const']) if (isSmallLiteral(node[key])) schema[key] = node[key]
  const choices = listOf(node.enum)
  if (choices.length > 0 && isSmallLiteral(choices, MAX_CHOICES_LENGTH)) {
    // Unquoted in YAML, the choices of a string may have become numbers or flags.
    const typed =
      schema.type === 'string'
        ? choices.map((choice) => (choice === null ? null : String(choice)))
        : choices
    schema.enum = [...new Set(isNullable ? [...typed, null] : typed)]
  }
  return schema
}

function proseIn(node: Node): Schema {
  const example = node.example ?? listOf(node.examples)[0]
  const isShown = isSmallLiteral(example, MAX_EXAMPLE_LENGTH) && node.format !== 'password'
  return {
    ...(textOf(node.description) && { description: proseOf(node.description, 500) }),
    ...(isShown && { examples: [example] }),
  }
}

/**
 * Copies a dereferenced schema into plain JSON Schema. What occurs twice, as in a cycle, moves to
 * `$defs`. It works breadth first, and the words come last, so a huge schema loses its
 * descriptions and then its deepest parts.
 */
export function toInputSchema(root: Node, subtypes: Subtypes, note: Note): Schema {
  const copies = new Map<Node, { copy: Schema; name?: string }>()
  const queue: [Node, Schema][] = []
  let names = 0

  function refer(value: unknown): Schema {
    const node = flatten(recordOf(value))
    const earlier = copies.get(node)
    if (earlier) {
      earlier.name ??= `${textOf(node.title, 40).replace(/\W+/g, '_') || 'schema'}_${++names}`
      return { $ref: `#/$defs/${earlier.name}` }
    }
    const copy: Schema = {}
    if (NESTING.some((key) => node[key] !== undefined)) copies.set(node, { copy })
    queue.push([node, copy])
    return copy
  }

  function fill(node: Node, copy: Schema): void {
    Object.assign(copy, ownKeywords(node, note))
    const properties = recordOf(node.properties)
    // The server sets these, so a caller need not. One who sends a record back whole still may.
    const serverSet = node === root ? new Set() : readOnlyNames(node)
    const isWritable = (name: string) => !serverSet.has(name)
    const alternatives = subtypes.of(node)
    const isClosed = node.additionalProperties === false && alternatives.length === 0
    if (isRecord(node.properties)) {
      const shown = Object.keys(properties).filter(
        (name) => isWritable(name) || node.additionalProperties !== undefined,
      )
      copy.properties = Object.fromEntries(
        shown.map((name) => [
          name,
          isWritable(name) ? refer(properties[name]) : { readOnly: true },
        ]),
      )
    }
    // Some documents demand a name that they also refuse, which no input could satisfy.
    const isPossible = (name: string) => !isClosed || Object.hasOwn(properties, name)
    const required = listOf(node.required).filter(
      (name) => typeof name === 'string' && isWritable(name) && isPossible(name),
    )
    if (required.length > 0) copy.required = [...new Set(required)]
    if (isClosed && !node.patternProperties) copy.additionalProperties = false
    else if (node.additionalProperties && !node.patternProperties)
      copy.additionalProperties = refer(node.additionalProperties)
    if (isRecord(node.items)) copy.items = refer(node.items)
    // Real documents' "oneOf" branches overlap, which would refuse what their servers take.
    const lists = {
      prefixItems: node.prefixItems,
      allOf: node.allOf,
      anyOf: alternatives,
    }
    for (const [key, list] of Object.entries(lists))
      if (listOf(list).length > 0) copy[key] = listOf(list).map(refer)
    if (node.nullable === true && !copy.type && Array.isArray(copy.anyOf))
      copy.anyOf.push({ type: 'null' })
  }

  const schema = refer(root)
  let spent = 0
  for (const [node, copy] of queue) {
    const missing = unresolved(node)
    if (missing) note(`${missing} Any value is accepted there.`)
    if (spent > BUDGET) {
      note('Its input schema is very large, so the deepest parts accept any value.')
      if (node.format === 'password') copy.secret = true
      continue
    }
    fill(node, copy)
    spent += JSON.stringify(copy).length
  }
  for (const [node, copy] of queue) {
    const prose = Object.entries(spent < BUDGET ? proseIn(node) : {})
    for (const [key, value] of prose) {
      const length = key.length + JSON.stringify(value).length + 4
      if (spent + length > BUDGET) continue
      spent += length
      copy[key] = value
    }
  }
  const definitions: Schema = {}
  for (const { copy, name } of copies.values()) {
    if (!name) continue
    definitions[name] = { ...copy }
    for (const key of Object.keys(copy)) delete copy[key]
    copy.$ref = `#/$defs/${name}`
  }
  return names > 0 ? { ...schema, $defs: definitions } : schema
}
