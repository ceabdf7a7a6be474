import { isInexact, isRecord } from '@keywick/support'
import type { JsonSchema, Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import { childPlace, type Place, rootPlace } from '../schema-nodes.js'
import { fromNumber, fromString, refuseGuessedDate } from './convert.js'
import { mapLeaves, type Scrubber } from './scrubber.js'
import { type Path, type Stray, valueAt } from './unknown-keys.js'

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
  /** Where a secret, or a token's plaintext, stands. */
  secrets: Path[]
  /** For the caller. */
  notes: string[]
}

/** A part of an input, and its copy for the audit log. */
type Visited = { value: unknown; stored: unknown }

const isSecretNode = (node: JsonSchema) => node.secret === true || node.widget === 'password'
const isStructure = ({ type }: JsonSchema) => type === 'object' || type === 'array'

/** Also for the key `__proto__`. */
function setField(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value
  else
    Object.defineProperty(record, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    })
}

/** Walks one input beside its schema. */
class InputReader {
  readonly strays: Stray[] = []
  readonly longNumbers: Path[] = []
  readonly secrets: Path[] = []
  /** Where the walk is. */
  readonly path: (string | number)[] = []
  readonly isFromDocument: boolean
  readonly #schema: JsonSchema
  readonly #isGuarded: boolean
  readonly #scrubber: Scrubber

  constructor({ inputSchema, route }: Operation, scrubber: Scrubber) {
    this.isFromDocument = route !== undefined
    this.#schema = inputSchema
    this.#isGuarded = hasSecrets(inputSchema)
    this.#scrubber = scrubber
  }

  visit(sent: unknown, place: Place): Visited {
    const given = typeof sent === 'string' ? sent : fromNumber(sent, place, this)
    const isSecret = place.some(isSecretNode)
    const { value, isFromToken } =
      typeof given === 'string' ? this.#open(given, place) : { value: given, isFromToken: false }
    if (typeof given === 'string') checkDepth(value, this.path.length)
    if (isSecret || isFromToken) this.secrets.push([...this.path])
    if (typeof value !== 'object' || value === null) {
      if (typeof value === 'string' && isInexact(value)) this.longNumbers.push([...this.path])
      if (isSecret && value !== null && value !== undefined)
        return { value, stored: this.#scrubber.mask(String(value)) }
      // Text where a structure belongs may be broken JSON with a secret in it.
      const isBroken = this.#isGuarded && typeof value === 'string' && place.some(isStructure)
      return { value, stored: isBroken ? '[omitted]' : given }
    }
    // The token stood for a whole structure, whose parts are as secret as it was.
    if (isFromToken) return { value: this.#maskLeaves(value), stored: given }
    const visited = Array.isArray(value)
      ? this.#visitList(value, place)
      : this.#visitRecord(value as Record<string, unknown>, place)
    if (!isSecret) return visited
    return {
      value: this.#maskLeaves(visited.value),
      stored: this.#scrubber.mask(JSON.stringify(visited.value)),
    }
  }

  #visitList(list: unknown[], place: Place): Visited {
    const value: unknown[] = []
    const stored: unknown[] = []
    for (let index = 0; index < list.length; index++) {
      const item = this.#visitAt(index, list[index], childPlace(place, index, this.#schema))
      value.push(item.value)
      stored.push(item.stored)
    }
    return { value, stored }
  }

  #visitRecord(object: Record<string, unknown>, place: Place): Visited {
    const value: Record<string, unknown> = {}
    const stored: Record<string, unknown> = {}
    let shapes = 0
    for (const node of place) if (node.properties) shapes++
    for (const key of Object.keys(object)) {
      const sent = object[key]
      const children = childPlace(place, key, this.#schema)
      const isUnknown = shapes > 0 && children.length === 0
      // Of several shapes, the one that fits may not have it.
      if ((isUnknown || shapes > 1) && sent !== undefined)
        this.strays.push({ path: [...this.path], place, key, object })
      const item = this.#visitAt(key, sent, children)
      setField(value, key, item.value)
      // A field that the schema does not know may be a misspelt secret.
      setField(stored, key, this.#isGuarded && isUnknown ? '[omitted]' : item.stored)
    }
    return { value, stored }
  }

  #visitAt(key: string | number, sent: unknown, place: Place): Visited {
    this.path.push(key)
    const visited = this.visit(sent, place)
    this.path.pop()
    return visited
  }

  #open(text: string, place: Place) {
    // JSON is read before its tokens are opened, or their plaintext would be read as JSON too.
    const value = fromString(text, place)
    refuseGuessedDate(text, place, this)
    const revealed = value === text ? this.#scrubber.reveal(text) : text
    if (revealed === text) return { value, isFromToken: false }
    const converted = fromString(revealed, place, place[0]?.widget === 'json')
    const isBroken = typeof converted === 'object' && !LONE_TOKEN.test(text)
    return { value: isBroken ? revealed : converted, isFromToken: true }
  }

  #maskLeaves(value: unknown): unknown {
    return mapLeaves(value, (leaf) => {
      if (typeof leaf === 'string' || typeof leaf === 'number') this.#scrubber.mask(String(leaf))
      return leaf
    })
  }
}

/** Converts an input's stringly values and opens its tokens. */
export function prepareInput(
  raw: unknown,
  operation: Operation,
  config: Readonly<Record<string, unknown>>,
  scrubber: Scrubber,
): Prepared {
  const root = rootPlace(operation.inputSchema)
  const parsed = typeof raw === 'string' ? fromString(raw || '{}', root) : (raw ?? {})
  checkDepth(parsed, 0)
  const notes: string[] = []
  const normal = isRecord(parsed)
    ? (operation.normalise?.(parsed, config, notes) ?? parsed)
    : parsed
  const reader = new InputReader(operation, scrubber)
  const { value, stored } = reader.visit(normal, root)
  const storedJson = scrubber.inputJson(JSON.stringify(stored))
  const { strays, longNumbers, secrets } = reader
  return { value, storedJson, strays, longNumbers, secrets, notes }
}

/** A schema may have changed a secret, as `toLowerCase()` does, and the operation gets that form. */
export function maskParsed(
  { value, secrets }: Prepared,
  parsed: unknown,
  scrubber: Scrubber,
): void {
  for (const path of secrets) {
    const form = valueAt(parsed, path)
    if (form === valueAt(value, path)) continue
    mapLeaves(form, (leaf) => typeof leaf === 'string' && scrubber.mask(leaf))
  }
}
