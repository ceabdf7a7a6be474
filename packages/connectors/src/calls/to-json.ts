import { ConnectorError } from '../errors.js'

/** Twice a response, because escaping makes text longer. */
const MAX_OUTPUT = 20 * 1024 * 1024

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
