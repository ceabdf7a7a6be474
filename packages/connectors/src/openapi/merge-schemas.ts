// Inheritance in a document, turned into plain objects that an agent can read.
import { isRecord } from '@keywick/support'
import { listOf, MAPPED, type Node, recordOf, textOf, unresolved } from './values.js'

const MAX_SUBTYPES = 50

const alternativesOf = (node: Node) => listOf(node.oneOf ?? node.anyOf)
const isReadOnly = (schema: unknown) => flatten(recordOf(schema)).readOnly === true

function partsOf(node: Node, parts = new Set<Node>(), seen = new Set<Node>()): Set<Node> {
  if (seen.has(node)) return parts
  seen.add(node)
  for (const branch of listOf(node.allOf)) partsOf(recordOf(branch), parts, seen)
  return parts.add(node)
}

const flattened = new WeakMap<Node, Node>()

/**
 * A schema with its `allOf` merged in. Apart, one branch would demand what another calls read-only,
 * or refuse what another adds.
 */
export function flatten(node: Node): Node {
  if (!Array.isArray(node.allOf)) return node
  const known = flattened.get(node)
  if (known) return known
  const parts = [...partsOf(node)]
  const merged: Node = Object.assign({}, ...parts)
  const properties = new Map<string, unknown>()
  for (const [name, schema] of parts.flatMap((part) => Object.entries(recordOf(part.properties)))) {
    const earlier = properties.get(name)
    properties.set(name, earlier && earlier !== schema ? { allOf: [earlier, schema] } : schema)
  }
  if (properties.size > 0) merged.properties = Object.fromEntries(properties)
  merged.required = parts.flatMap((part) => listOf(part.required))
  if (parts.some((part) => part.readOnly === true)) merged.readOnly = true
  // A subtype does not have its base's subtypes. A wrapper that adds nothing does.
  const adds = parts.filter((part) => part.properties).length > 1
  const choices = parts.filter(
    (part) => alternativesOf(part).length > 0 && !(adds && part !== node && part.discriminator),
  )
  const origin = adds ? node : (parts.findLast((part) => part.discriminator) ?? node)
  const [choice, ...others] = choices
  merged.oneOf = choice && alternativesOf(choice)
  merged.anyOf = undefined
  merged.allOf =
    others.length > 0 ? others.map((part) => ({ anyOf: alternativesOf(part) })) : undefined
  merged.discriminator = origin.discriminator
  merged[ORIGIN] = origin
  flattened.set(node, merged).set(merged, merged)
  return merged
}

/** The schema whose discriminator a merged one carries. */
const ORIGIN = 'x-wick-origin'

/** The properties that the server sets, whichever branch says so. */
export function readOnlyNames(node: Node): Set<string> {
  const branches = [node, ...alternativesOf(node).map((branch) => flatten(recordOf(branch)))]
  const fields = branches.flatMap((branch) => Object.entries(recordOf(branch.properties)))
  const own = recordOf(node.properties)
  const isWritableHere = (name: string) => Object.hasOwn(own, name) && !isReadOnly(own[name])
  return new Set(
    fields.flatMap(([name, schema]) => (isReadOnly(schema) && !isWritableHere(name) ? name : [])),
  )
}

/** Finds the shapes that a schema's value can take, with what its discriminator says of each. */
export class Subtypes {
  readonly #named: Node
  #children: Map<unknown, string[]> | undefined

  constructor(document: Node) {
    this.#named = recordOf(recordOf(document.components).schemas ?? document.definitions)
  }

  /** `node` is flattened. */
  of(node: Node): unknown[] {
    const listed = alternativesOf(node).map((branch) => this.#withoutDemands(branch, node))
    const { discriminator } = node
    const field = textOf(isRecord(discriminator) ? discriminator.propertyName : discriminator)
    if (!field) return listed
    const mapped = (value: string) => {
      const schema = recordOf(recordOf(discriminator)[MAPPED])[value]
      return isRecord(schema) && !unresolved(schema) ? schema : undefined
    }
    const mapping = Object.entries(recordOf(recordOf(discriminator).mapping)).map(
      ([value, target]) => ({
        value,
        schema: mapped(value) ?? this.#named[textOf(target).replace(/.*\//, '')],
      }),
    )
    const tagged = (schema: unknown, name?: string) => {
      const values = mapping.flatMap((entry) => (entry.schema === schema ? entry.value : []))
      const value = textOf(recordOf(schema)['x-discriminator-value']) || name
      // Without a mapping, the name is only what the value should be.
      const tag = values.length > 0 ? { enum: values } : value && { example: value }
      return tag ? { allOf: [schema, { properties: { [field]: tag } }] } : schema
    }
    if (listed.length > 0) return listed.map((schema) => tagged(schema))
    const base = node[ORIGIN] ?? node
    const names = this.#childrenOf(base)
    const subtypes = new Map(names.map((name) => [this.#named[name], name as string | undefined]))
    for (const { schema } of mapping) if (schema && schema !== base) subtypes.set(schema, undefined)
    if (subtypes.size === 0) return []
    const shown = [...subtypes].slice(0, MAX_SUBTYPES).map(([schema, name]) => tagged(schema, name))
    return [...shown, { description: `Another value of ${field}` }]
  }

  /** A branch must not demand what its parent calls read-only. */
  #withoutDemands(branch: unknown, parent: Node): unknown {
    const properties = recordOf(parent.properties)
    const demanded = listOf(flatten(recordOf(branch)).required).filter(
      (name) => Object.hasOwn(properties, String(name)) && isReadOnly(properties[String(name)]),
    )
    if (demanded.length === 0) return branch
    const marks = Object.fromEntries(demanded.map((name) => [name, { readOnly: true }]))
    return { allOf: [branch, { properties: marks }] }
  }

  #childrenOf(base: unknown): string[] {
    if (!this.#children) {
      this.#children = new Map()
      for (const [name, schema] of Object.entries(this.#named)) {
        for (const part of partsOf(recordOf(schema)))
          if (part !== schema) this.#children.set(part, [...(this.#children.get(part) ?? []), name])
      }
    }
    return this.#children.get(base) ?? []
  }
}
