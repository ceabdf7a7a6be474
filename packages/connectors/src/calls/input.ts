import { isInexact, isRecord } from '@keywick/support'
import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import { childPlace, type Place, rootPlace } from '../schema-nodes.js'
import { fromNumber, fromString, refuseGuessedDate } from './convert.js'
import { mapLeaves, type Scrubber } from './scrubber.js'
import type { Path, Stray } from './unknown-keys.js'

const MAX_DEPTH = 64
const LONE_TOKEN = /^\s*wick_enc_[\w-]+\s*$/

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

/** An input on its way to its checker. */
export interface Prepared {
  value: unknown
  /** The copy for the audit log, in which secrets are tokens. */
  storedJson: string
  strays: Stray[]
  /** Where a long number stands as text. */
  longNumbers: Path[]
  /** For the caller. */
  notes: string[]
}

/** Converts an input's stringly values and opens its tokens. */
export function prepareInput(
  raw: unknown,
  operation: Operation,
  config: Readonly<Record<string, unknown>>,
  scrubber: Scrubber,
): Prepared {
  const schema = operation.inputSchema
  const guarded = hasSecrets(schema)
  const strays: Stray[] = []
  const longNumbers: Path[] = []
  const notes: string[] = []
  const path: (string | number)[] = []
  const site = { path, isFromDocument: operation.route !== undefined }

  function open(text: string, place: Place) {
    // JSON is read before its tokens are opened, or their plaintext would be read as JSON too.
    const value = fromString(text, place)
    refuseGuessedDate(text, place, site)
    const revealed = value === text ? scrubber.reveal(text) : text
    if (revealed === text) return { value, isFromToken: false }
    const converted = fromString(revealed, place, place[0]?.widget === 'json')
    const isBroken = typeof converted === 'object' && !LONE_TOKEN.test(text)
    return { value: isBroken ? revealed : converted, isFromToken: true }
  }

  function visitField(object: object, key: string | number, place: Place) {
    const item: unknown = Reflect.get(object, key)
    const children = childPlace(place, key, schema)
    const shapes = typeof key === 'string' ? place.filter((node) => node.properties).length : 0
    // Of several shapes, the one that fits may not have it.
    const isStray = shapes > 0 && (children.length === 0 || shapes > 1)
    if (isStray && item !== undefined)
      strays.push({ path: [...path], place, key: String(key), object })
    path.push(key)
    const [converted, stored] = visit(item, children)
    path.pop()
    // A field that the schema does not know may be a misspelt secret.
    const isHidden = guarded && shapes > 0 && children.length === 0
    return { key, converted, stored: isHidden ? '[omitted]' : stored }
  }

  function visit(sent: unknown, place: Place): [value: unknown, stored: unknown] {
    const given = typeof sent === 'string' ? sent : fromNumber(sent, place, site)
    const isSecret = place.some((node) => node.secret === true || node.widget === 'password')
    const { value, isFromToken } =
      typeof given === 'string' ? open(given, place) : { value: given, isFromToken: false }
    if (typeof given === 'string') checkDepth(value, path.length)
    if (typeof value !== 'object' || value === null) {
      if (typeof value === 'string' && isInexact(value)) longNumbers.push([...path])
      if (isSecret && value !== null && value !== undefined)
        return [value, scrubber.mask(String(value))]
      // Text where a structure belongs may be broken JSON with a secret in it.
      const isBroken = guarded && place.some(({ type }) => type === 'object' || type === 'array')
      return [value, isBroken && typeof value === 'string' ? '[omitted]' : given]
    }
    // The token stood for a whole structure, whose parts are as secret as it was.
    if (isFromToken) return [maskLeaves(value), given]
    const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(value)
    const visited = keys.map((key) => visitField(value, key, place))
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

  const root = rootPlace(schema)
  const parsed = typeof raw === 'string' ? fromString(raw || '{}', root) : (raw ?? {})
  checkDepth(parsed, 0)
  const normal = isRecord(parsed)
    ? (operation.normalise?.(parsed, config, notes) ?? parsed)
    : parsed
  const [value, stored] = visit(normal, root)
  const storedJson = scrubber.inputJson(JSON.stringify(stored))
  return { value, storedJson, strays, longNumbers, notes }
}
