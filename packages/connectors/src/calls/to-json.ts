import { ConnectorError } from '../errors.js'
import { MAX_RESPONSE_BYTES } from './bound-fetch.js'

/** Twice a response, because escaping makes text longer. */
const MAX_OUTPUT = 2 * MAX_RESPONSE_BYTES

export function toJson(value: unknown): string {
  let json: string | undefined
  try {
    json = JSON.stringify(value)
  } catch {
    json = JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item))
  }
  if (json === undefined || json.length <= MAX_OUTPUT) return json ?? 'null'
  throw new ConnectorError('too_large', 'The result is larger than 20 MiB. Ask for less.')
}
