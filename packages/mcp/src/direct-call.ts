import { isRecord } from '@keywick/support'
import { acceptsJson, type HeaderReader } from './message.js'
import { TOOL_NAMES } from './tools/list.js'

export const MODERN = '2026-07-28'
export const LEGACY: unknown[] = ['2025-11-25', '2025-06-18', '2025-03-26']
const RESERVED = 'io.modelcontextprotocol/'
const VERSION = `${RESERVED}protocolVersion`
const CLIENT = `${RESERVED}clientInfo`
export const CAPABILITIES = `${RESERVED}clientCapabilities`
const LOG_LEVEL = `${RESERVED}logLevel`
const ENVELOPE_KEYS = [VERSION, CLIENT, CAPABILITIES, LOG_LEVEL]
const MESSAGE_KEYS = ['jsonrpc', 'id', 'method', 'params']
const LOG_LEVELS: unknown[] = 'debug info notice warning error critical alert emergency'.split(' ')

export const SERVER_INFO = `${RESERVED}serverInfo`

/** A request or, without an id, a notification, whose envelope and headers are as most clients send them. */
export interface Ordinary {
  id: string | number | undefined
  method: string
  params: Record<string, unknown>
  isModern: boolean
  meta: Record<string, unknown>
}

export interface DirectCall {
  id: string | number
  name: string
  args: Record<string, unknown>
  progressToken: string | number | undefined
  isModern: boolean
  meta: Record<string, unknown>
}

const isId = (value: unknown): value is string | number =>
  typeof value === 'string' || Number.isSafeInteger(value)

export function hasOnly(record: object, allowed: (key: string) => boolean): boolean {
  for (const key in record) if (!allowed(key)) return false
  return true
}

export const isClientInfo = (value: unknown): boolean =>
  isRecord(value) && typeof value.name === 'string' && typeof value.version === 'string'

export const isCapabilities = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).every(isRecord)

function isModernEnvelope(meta: Record<string, unknown>): boolean {
  const { [CLIENT]: client, [CAPABILITIES]: capabilities, [LOG_LEVEL]: level } = meta
  return (
    meta[VERSION] === MODERN &&
    (client === undefined || isClientInfo(client)) &&
    (level === undefined || LOG_LEVELS.includes(level)) &&
    isCapabilities(capabilities)
  )
}

/** What is ordinary can be answered without the SDK, which would build a server and a transport for it. */
export function recognise(headers: HeaderReader, message: unknown): Ordinary | undefined {
  if (!isRecord(message) || message.jsonrpc !== '2.0' || !acceptsJson(headers)) return
  const { id, method, params = {} } = message
  if (typeof method !== 'string' || (id !== undefined && !isId(id)) || !isRecord(params)) return
  const { _meta: meta = {} } = params
  if (!hasOnly(message, (key) => MESSAGE_KEYS.includes(key)) || !isRecord(meta)) return
  if (meta.progressToken !== undefined && !isId(meta.progressToken)) return

  const version = headers.get('mcp-protocol-version')
  const isModern = version === MODERN
  if (
    !hasOnly(meta, (key) => !key.startsWith(RESERVED) || (isModern && ENVELOPE_KEYS.includes(key)))
  )
    return
  const isWellFormed = isModern
    ? isModernEnvelope(meta) && headers.get('mcp-method') === method
    : version === null || LEGACY.includes(version)
  return isWellFormed ? { id, method, params, isModern, meta } : undefined
}

/** Recognises an ordinary `tools/call`. Anything unusual is left to the SDK. */
export function recogniseCall(headers: HeaderReader, message: unknown): DirectCall | undefined {
  const ordinary = recognise(headers, message)
  if (ordinary?.method !== 'tools/call') return
  const { id, params, isModern, meta } = ordinary
  const { name, arguments: args = {} } = params
  if (id === undefined || typeof name !== 'string' || !TOOL_NAMES.has(name) || !isRecord(args))
    return
  if (!hasOnly(params, (key) => key === 'name' || key === 'arguments' || key === '_meta')) return
  if (isModern && headers.get('mcp-name') !== name) return
  const progressToken = meta.progressToken as DirectCall['progressToken']
  return { id, name, args, progressToken, isModern, meta }
}
