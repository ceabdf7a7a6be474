// Makes an input from the schema that an agent is shown.

const BY_FORMAT = {
  date: '2026-03-01',
  'date-time': '2026-03-01T10:00:00Z',
  time: '10:00:00Z',
  email: 'someone@example.com',
  uri: 'https://example.com/a?b=c&d',
  url: 'https://example.com/a?b=c&d',
  uuid: '0b9f0f3e-6f0e-4c58-9d57-0d8f3c1f9a11',
  hostname: 'example.com',
  ipv4: '192.0.2.1',
  ipv6: '2001:db8::1',
  byte: 'AP8=',
  decimal: '1.5',
}
/** Fields below this depth are filled only if they are required. */
const OPTIONAL_DEPTH = 2
const MAX_DEPTH = 12

function number({ minimum, maximum, exclusiveMinimum }) {
  return Math.min(Math.max(minimum ?? 1, (exclusiveMinimum ?? 0) + 1), maximum ?? Infinity)
}

/** `fromPattern` gives a text that a schema's pattern takes. With `isFull`, optional fields are filled too. */
export function sample(root, isFull, fromPattern) {
  function resolved(node) {
    if (node.$ref) return resolved(root.$defs[node.$ref.split('/').at(-1)])
    if (!node.anyOf) return node
    const { anyOf, ...own } = node
    const branch = resolved(anyOf.find(({ type }) => type !== 'null') ?? {})
    const properties = own.properties && { ...own.properties, ...branch.properties }
    const required = [...(own.required ?? []), ...(branch.required ?? [])]
    return { ...own, ...branch, ...(properties && { properties }), required }
  }

  function make(given, depth) {
    const node = resolved(given)
    const type = [node.type].flat()[0] ?? (node.properties ? 'object' : node.items && 'array')
    if (node.const !== undefined) return node.const
    if (node.enum) return node.enum.find((choice) => choice !== null && choice !== '') ?? ''
    if (type === 'boolean') return true
    if (type === 'integer' || type === 'number') return number(node)
    if (type === 'array') {
      const wanted = depth > MAX_DEPTH ? 0 : node.uniqueItems || depth > OPTIONAL_DEPTH ? 1 : 2
      const length = Math.min(Math.max(node.minItems ?? 0, wanted), node.maxItems ?? Infinity)
      return Array.from({ length }, () => make(node.items ?? {}, depth + 1))
    }
    if (type !== 'object') {
      if (node.pattern) return fromPattern(node)
      const text = BY_FORMAT[node.format] ?? 'a é&b'.padEnd(node.minLength ?? 0, 'x')
      return text.slice(0, node.maxLength)
    }
    const fields = Object.entries(node.properties ?? {}).filter(([, field]) => !field.readOnly)
    if (node.minProperties && fields.length === 0)
      return { key: make(node.additionalProperties ?? {}, depth + 1) }
    const optional = isFull && depth < OPTIONAL_DEPTH ? fields.map(([name]) => name) : []
    const names = depth > MAX_DEPTH ? [] : [...(node.required ?? []), ...optional]
    return Object.fromEntries(
      names.map((name) => [name, make(node.properties?.[name] ?? {}, depth + 1)]),
    )
  }

  return make(root, 0)
}
