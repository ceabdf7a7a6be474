import { isRecord } from '@keywick/support'
import { acceptsJson, type HeaderReader } from './message.js'
import { TOOL_NAMES } from './tools/list.js'

export const MODERN = '2026-07-28'
const LEGACY: unknown[] = [null, '2025-11-25', '2025-06-18', '2025-03-26']
const RESERVED = 'io.modelcontextprotocol/'
const VERSION = `${RESERVED}protocolVersion`
const CLIENT = `${RESERVED}clientInfo`
export const CAPABILITIES = `${RESERVED}clientCapabilities`
const LOG_LEVEL = `${RESERVED}logLevel`
const ENVELOPE_KEYS = [VERSION, CLIENT, CAPABILITIES, LOG_LEVEL]
const LOG_LEVELS: unknown[] = 'debug info notice warning error critical alert emergency'.split(' ')

export const SERVER_INFO = `${RESERVED}serverInfo`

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

function hasOnly(record: object, allowed: (key: string) => boolean): boolean {
  for (const key in record) if (!allowed(key)) return false
  return true
}

function isModernEnvelope(meta: Record<string, unknown>): boolean {
  const { [CLIENT]: client, [CAPABILITIES]: capabilities, [LOG_LEVEL]: level } = meta
  return (
    meta[VERSION] === MODERN &&
    (client === undefined ||
      (isRecord(client) &&
        typeof client.name === 'string' &&
        typeof client.version === 'string')) &&
    (level === undefined || LOG_LEVELS.includes(level)) &&
    isRecord(capabilities) &&
    Object.values(capabilities).every(isRecord)
  )
}

/**
 * Recognises an ordinary, well-formed `tools/call`. Those are answered without the SDK, which would
 * build a server and a transport for each. Anything unusual is left to it.
 */
export function recogniseCall(headers: HeaderReader, message: unknown): DirectCall | undefined {
  if (!isRecord(message) || message.method !== 'tools/call' || message.jsonrpc !== '2.0') return
  const { id, params } = message
  if (!isId(id) || !isRecord(params) || Object.keys(message).length !== 4) return
  const { name, arguments: args = {}, _meta: meta = {} } = params
  if (typeof name !== 'string' || !TOOL_NAMES.has(name) || !isRecord(args) || !isRecord(meta))
    return
  if (!hasOnly(params, (key) => key === 'name' || key === 'arguments' || key === '_meta')) return
  const { progressToken } = meta
  if ((progressToken !== undefined && !isId(progressToken)) || !acceptsJson(headers)) return

  const version = headers.get('mcp-protocol-version')
  const isModern = version === MODERN
  if (
    !hasOnly(meta, (key) => !key.startsWith(RESERVED) || (isModern && ENVELOPE_KEYS.includes(key)))
  )
    return
  const isWellFormed = isModern
    ? isModernEnvelope(meta) &&
      headers.get('mcp-method') === 'tools/call' &&
      headers.get('mcp-name') === name
    : LEGACY.includes(version)
  return isWellFormed ? { id, name, args, progressToken, isModern, meta } : undefined
}
