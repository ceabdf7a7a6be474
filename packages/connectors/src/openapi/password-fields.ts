import { isRecord } from '@keywick/support'

const MAX_FIELDS = 100

/** The names of the fields with `format: password` in a document's responses, whose references are resolved. */
export function passwordFieldsOf(document: Record<string, unknown>): string[] {
  const names = new Set<string>()
  const isPassword = (node: unknown, depth = 0): boolean => {
    if (!isRecord(node) || node.writeOnly === true || depth > 3) return false
    const parts = [node.items, node.allOf, node.anyOf, node.oneOf].flat()
    return node.format === 'password' || parts.some((part) => isPassword(part, depth + 1))
  }
  const valuesOf = (node: unknown) => (isRecord(node) ? Object.values(node) : [])
  const operations = valuesOf(document.paths).flatMap(valuesOf)
  // A set also visits what is added on the way, and each node once.
  const nodes = new Set<unknown>(
    operations.map((operation) => isRecord(operation) && operation.responses),
  )
  for (const node of nodes) {
    if (typeof node !== 'object' || node === null) continue
    for (const child of Object.values(node)) if (typeof child === 'object') nodes.add(child)
    const { properties } = node as { properties?: unknown }
    for (const [name, schema] of Object.entries(isRecord(properties) ? properties : {}))
      if (isPassword(schema)) names.add(name)
  }
  return [...names].filter((name) => /^[\w$@:#-]{1,100}$/.test(name)).slice(0, MAX_FIELDS)
}
