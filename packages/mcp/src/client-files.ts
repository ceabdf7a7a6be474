import { isDeepStrictEqual } from 'node:util'
import {
  evaluate,
  type ObjectNode,
  parse as parseJsonc,
  type ValueNode,
} from '@humanwhocodes/momoa'
import { isRecord, parseJson } from '@keywick/support'
import { parse as parseToml, stringify } from 'smol-toml'
import { McpClientError } from './errors.js'

/** A server's entry, and where in a client's file it goes. */
export interface Placement {
  path: string
  section: string
  name: string
  entry: object
  /** The names of entries that go. */
  replaces: readonly string[]
}

const notAnObject = ({ path, section }: Placement) =>
  new McpClientError('invalid_config', `${path}: "${section}" must be an object.`)

const memberOf = ({ members }: ObjectNode, key: string) =>
  members.findLast(({ name }) => name.type === 'String' && name.value === key)

/** Sets one member by changing only its own text, so that comments and layout stay. */
function withMember(
  text: string,
  object: ObjectNode,
  depth: number,
  key: string,
  value: object,
): string {
  const newline = text.includes('\r\n') ? '\r\n' : '\n'
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  '
  const indent = newline + unit.repeat(depth)
  const json = JSON.stringify(value, null, unit).replaceAll('\n', indent)
  const old = memberOf(object, key)?.value.loc
  if (old) return text.slice(0, old.start.offset) + json + text.slice(old.end.offset)
  // First, where no comment stands between it and its comma.
  const at = object.loc.start.offset + 1
  const end = object.members.length > 0 ? ',' : newline + unit.repeat(depth - 1)
  return `${text.slice(0, at)}${indent}${JSON.stringify(key)}: ${json}${end}${text.slice(at)}`
}

function rootOf(text: string, path: string, allowTrailingCommas: boolean): ValueNode {
  try {
    return parseJsonc(text, { mode: 'jsonc', allowTrailingCommas }).body
  } catch (error) {
    const { line, column } = error as { line?: number; column?: number }
    // Without comments in the way, the shared reader also says what to look for.
    if (!/(^|[\s,{[])\/[/*]/.test(text)) parseJson(text, path)
    throw new McpClientError(
      'invalid_config',
      `${path} is not valid JSON at line ${line}, column ${column}. Look for a stray comma or a missing quote.`,
    )
  }
}

function withoutMember(text: string, object: ObjectNode, key: string): string {
  const member = memberOf(object, key)
  if (!member) return text
  const gap = String.raw`(?:\s|//.*|/\*[^]*?\*/)*`
  let before = text.slice(0, member.loc.start.offset).replace(/\r?\n[ \t]*$/, '')
  const after = text.slice(member.loc.end.offset)
  const comma = new RegExp(`^(${gap}),`)
  const previous = object.members[object.members.indexOf(member) - 1]?.loc.end.offset
  // The last one has no comma of its own, and takes that of the one before.
  if (!comma.test(after) && previous !== undefined)
    before = before.slice(0, previous) + before.slice(previous).replace(comma, '$1')
  const rest = after.replace(comma, '$1')
  // What follows must not become part of a comment on the line above.
  return before + (/\/\/.*$/.test(before) && !/^\s*\n/.test(rest) ? '\n' : '') + rest
}

const orEmptyObject = (text: string) =>
  text.split('\n').every((line) => /^\s*(\/\/|$)/.test(line))
    ? `${text.trim()}\n{}\n`.trimStart()
    : text

export const readJson = (text: string, path: string): unknown =>
  evaluate(rootOf(orEmptyObject(text), path, true))

export function withJsonEntry(
  given: string,
  placement: Placement,
  allowTrailingCommas: boolean,
): string {
  const { path, section, name, entry, replaces } = placement
  const text = orEmptyObject(given)
  const root = rootOf(text, path, allowTrailingCommas)
  if (root.type !== 'Object') throw notAnObject(placement)
  const servers = memberOf(root, section)?.value
  if (!servers || servers.type === 'Null')
    return withMember(text, root, 1, section, { [name]: entry })
  if (servers.type !== 'Object') throw notAnObject(placement)
  const gone = replaces.find((each) => memberOf(servers, each))
  if (gone === undefined) return withMember(text, servers, 2, name, entry)
  return withJsonEntry(withoutMember(text, servers, gone), placement, allowTrailingCommas)
}

/** The text without the tables of the servers that are replaced. Comments stay, since they may be about what follows. */
function withoutTables(text: string, { section, name, replaces }: Placement): string {
  const starts = [name, ...replaces].map((each) => `${section}.${each.replace(/\s/g, '')}.`)
  let isOurs = false
  const lines = text.split(/(?<=\n)/).filter((line) => {
    const table = /^\s*\[([^\]]*)\]/.exec(line)?.[1]?.replace(/["'\s]/g, '')
    if (table !== undefined) isOurs = starts.some((start) => `${table}.`.startsWith(start))
    return !isOurs || /^\s*#/.test(line)
  })
  return lines.join('')
}

export function withTomlEntry(text: string, placement: Placement): string {
  const { section, name, entry, replaces } = placement
  const current = parseToml(text)
  const servers = current[section] ?? {}
  if (!isRecord(servers)) throw notAnObject(placement)
  const kept = Object.entries(servers).filter(([each]) => !replaces.includes(each))
  const rewritten = stringify({
    ...current,
    [section]: { ...Object.fromEntries(kept), [name]: entry },
  })
  const means = (other: string) => isDeepStrictEqual(parseToml(other), parseToml(rewritten))
  if (means(text)) return text
  const table = stringify({ [section]: { [name]: entry } })
  const appended = `${`${withoutTables(text, placement).trimEnd()}\n\n${table}`.trim()}\n`
  try {
    if (means(appended)) return appended
  } catch {
    // The servers are written inline. Only then are the file's comments lost.
  }
  return `${rewritten.trim()}\n`
}
