import { isRecord } from '@keywick/support'
import type { JsonSchema } from './define.js'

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
