import type { ConnectorService } from '@keywick/connectors'
import { isRecord, nearest } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { ArgumentError } from '../errors.js'
import type { Selection } from '../reading/select.js'
import {
  type Arguments,
  isGiven,
  needs,
  optionalCount,
  optionalText,
  textArgument,
} from './arguments.js'
import { Catalog } from './catalog.js'
import { parseToolId } from './tool-id.js'

const MAX_TIMEOUT_MS = 86_400_000
const KNOWN = ['tool_id', 'params', 'params_json', 'select', 'timeout_ms', 'calls']
/** What other tools call `params`. */
const SYNONYMS = ['arguments', 'args', 'input', 'parameters', 'body']

/** One operation to run, as an agent asked for it. */
export interface Request {
  toolId: string
  connectorId: string
  operation: string
  input: unknown
  select: string | undefined
  timeoutMs: number | undefined
  /** Arguments that stand beside `tool_id` and mean nothing there. */
  strays: string[] | undefined
  /** From {@link prepare}. */
  selection: Selection | undefined
}

const isFilled = (value: unknown) =>
  isGiven(value) && !(isRecord(value) && Object.keys(value).length === 0)

function inputOf({ params, params_json: json }: Arguments): unknown {
  if (!isGiven(json)) return params
  if (!isFilled(params)) return json
  if (json === '{}') return params
  throw new ArgumentError('Give "params" or "params_json", not both.')
}

export function straysOf(args: Arguments): string[] | undefined {
  let strays: string[] | undefined
  for (const key in args) {
    if (KNOWN.includes(key) || !isGiven(args[key])) continue
    strays ??= []
    strays.push(key)
  }
  return strays
}

export const listed = (keys: string[]) =>
  keys
    .slice(0, 10)
    .map((key) => JSON.stringify(key.slice(0, 60)))
    .join(', ')

export const timeoutOf = (args: Arguments) => optionalCount(args, 'timeout_ms', MAX_TIMEOUT_MS)

export function readRequest(args: Arguments): Request {
  const toolId = textArgument(args.tool_id)
  if (!toolId) throw new ArgumentError(`${needs('tool_id')} Find one with wick_search.`)
  const { connectorId, operation } = parseToolId(toolId)
  return {
    toolId,
    connectorId,
    operation,
    input: inputOf(args),
    select: optionalText(args, 'select'),
    timeoutMs: timeoutOf(args),
    strays: straysOf(args),
    selection: undefined,
  }
}

/** A stray argument may be the filter of a deletion. Only one that cannot matter is passed over. */
async function checkStrays(connectors: ConnectorService, request: Request, user: Actor) {
  const { strays = [], connectorId, operation } = request
  const offer = await new Catalog(connectors, user).offer(connectorId, operation)
  if (!offer) return
  const { properties } = offer.operation.inputSchema
  const meaningful = [...KNOWN, ...SYNONYMS, ...Object.keys(isRecord(properties) ? properties : {})]
  const isHarmless = !offer.operation.destructive && offer.state === 'on' && !offer.conditional
  if (isHarmless && !strays.some((key) => nearest(key, meaningful))) return
  throw new ArgumentError(
    `Nothing ran: ${listed(strays)} cannot stand beside "tool_id". The operation's inputs belong inside "params", as in {"tool_id": "…", "params": {…}}. The other arguments are "select" and "timeout_ms".`,
  )
}

/** Loaded by the first expression, so that a server whose agents select nothing never pays for it. */
export const selectionOf = async (expression: string): Promise<Selection> =>
  (await import('../reading/select.js')).compileSelection(expression)

/** The checks that must wait for something. Most requests have none, and get no promise. */
export function prepare(connectors: ConnectorService, request: Request, user: Actor) {
  const { select, strays } = request
  if (!select && !strays) return undefined
  return (async () => {
    if (strays) await checkStrays(connectors, request, user)
    if (select) request.selection = await selectionOf(select)
  })()
}
