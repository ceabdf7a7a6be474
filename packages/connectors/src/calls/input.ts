import { isRecord } from '@keywick/support'
import type { JsonSchema, Operation } from '../define.js'
import { ConnectorError } from '../errors.js'
import { mapLeaves, type Scrubber } from './scrubber.js'

const MAX_DEPTH = 64
const MAX_ISSUES = 5
const LONE_TOKEN = /^\s*wick_enc_[\w-]+\s*$/

/** Every schema that may apply at one place: the node, its references and its alternatives. */
function expand(node: unknown, root: JsonSchema, found: JsonSchema[] = []): JsonSchema[] {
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

function childNode(node: JsonSchema, key: string | number): unknown {
  if (typeof key === 'number')
    return (node.prefixItems as unknown[] | undefined)?.[key] ?? node.items
  const { properties } = node
  return isRecord(properties) && Object.hasOwn(properties, key)
    ? properties[key]
    : node.additionalProperties
}

/** Clients send objects, numbers and flags as strings. Convert only where no string would do. */
function fromString(text: string, nodes: JsonSchema[]): unknown {
  // The usual case, without the slow flatMap.
  if (nodes[0]?.type === 'string') return text
  const types = nodes.flatMap(({ type }) => type ?? [])
  if (types.length === 0 || types.includes('string')) return text
  if (types.includes('boolean') && /^(true|false)$/i.test(text.trim())) return /true/i.test(text)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    return text
  }
  // A long id would silently become a neighbouring number.
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return text
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value
  return types.includes(type) || (type === 'number' && types.includes('integer')) ? value : text
}

const secretBySchema = new WeakMap<object, boolean>()

function hasSecrets(schema: object): boolean {
  let answer = secretBySchema.get(schema)
  answer ??= JSON.stringify(schema).includes('"secret":true')
  secretBySchema.set(schema, answer)
  return answer
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return
  if (depth >= MAX_DEPTH) {
    throw new ConnectorError('too_large', `The input is nested deeper than ${MAX_DEPTH} levels.`)
  }
  for (const item of Object.values(value)) checkDepth(item, depth + 1)
}

/**
 * Converts an input's stringly values and opens its tokens. Returns what the operation gets, and the
 * copy for the audit log, in which secrets are tokens.
 */
export function prepareInput(raw: unknown, schema: JsonSchema, scrubber: Scrubber) {
  const guarded = hasSecrets(schema)

  function open(text: string, nodes: JsonSchema[]) {
    // JSON is read before its tokens are opened, or their plaintext would be read as JSON too.
    const value = fromString(text, nodes)
    const revealed = value === text ? scrubber.reveal(text) : text
    if (revealed === text) return { value, isFromToken: false }
    const converted = fromString(revealed, nodes)
    const isBroken = typeof converted === 'object' && !LONE_TOKEN.test(text)
    return { value: isBroken ? revealed : converted, isFromToken: true }
  }

  function visit(
    given: unknown,
    nodes: JsonSchema[],
    depth: number,
  ): [value: unknown, stored: unknown] {
    const isSecret = nodes.some((node) => node.secret === true || node.widget === 'password')
    const { value, isFromToken } =
      typeof given === 'string' ? open(given, nodes) : { value: given, isFromToken: false }
    const isStructure = typeof value === 'object' && value !== null
    if (depth === 0 || typeof given === 'string') checkDepth(value, depth)
    if (!isStructure) {
      if (isSecret && value !== null && value !== undefined)
        return [value, scrubber.mask(String(value))]
      // Text where a structure belongs may be broken JSON with a secret in it.
      const isBroken = guarded && nodes.some(({ type }) => type === 'object' || type === 'array')
      return [value, isBroken && typeof value === 'string' ? '[omitted]' : given]
    }
    if (isFromToken) {
      // The token stood for a whole structure, whose parts are as secret as it was.
      return [maskLeaves(value), given]
    }
    const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value)
    const visited = entries.map(([key, item]) => {
      const children: JsonSchema[] = []
      for (const node of nodes) expand(childNode(node, key), schema, children)
      const [converted, stored] = visit(item, children, depth + 1)
      // A field that the schema does not know may be a misspelt secret.
      const isStray = guarded && children.length === 0 && nodes.some((node) => node.properties)
      return { key, converted, stored: isStray ? '[omitted]' : stored }
    })
    const build = (pick: 'converted' | 'stored') =>
      Array.isArray(value)
        ? visited.map((entry) => entry[pick])
        : Object.fromEntries(visited.map((entry) => [entry.key, entry[pick]]))
    const converted = build('converted')
    if (!isSecret) return [converted, build('stored')]
    return [maskLeaves(converted), scrubber.mask(JSON.stringify(converted))]
  }

  function maskLeaves(value: unknown): unknown {
    return mapLeaves(value, (leaf) => {
      if (typeof leaf === 'string' || typeof leaf === 'number') scrubber.mask(String(leaf))
      return leaf
    })
  }

  const [value, stored] = visit(raw === '' ? {} : (raw ?? {}), expand(schema, schema), 0)
  return { value, storedJson: scrubber.inputJson(JSON.stringify(stored)) }
}

/** Checks an input against the operation's schema. */
export async function validateInput(operation: Operation, value: unknown) {
  const result = await operation.input.safeParseAsync(value)
  if (result.success) return result.data
  const { issues } = result.error
  const lines = issues
    .slice(0, MAX_ISSUES)
    .map(({ path, message }) => `${path.map(String).join('.') || 'params'}: ${message}`)
  if (issues.length > MAX_ISSUES) lines.push(`and ${issues.length - MAX_ISSUES} more`)
  throw new ConnectorError('invalid_input', `The input is not valid. ${lines.join('; ')}.`)
}
