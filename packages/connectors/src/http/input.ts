import { exactDigits, isRecord, parseExactJson, stringifyExact } from '@keywick/support'
import { z } from 'zod'
import { ConnectorError } from '../errors.js'
import { kindOf, MEDIA_TYPE } from './request-body.js'

const scalar = z.union([z.string(), z.number(), z.boolean()])
const NOT_SCALAR =
  'Give text, a number, true, false or a list of those. Write a nested name out, as in filter[name]'

export const readInput = z.object({
  path: z.string().max(8000).describe('Below the base URL, such as /users/42'),
  query: z
    .record(z.string(), z.union([scalar, z.array(scalar)], NOT_SCALAR))
    .optional()
    .describe('Query parameters'),
  accept: z
    .string()
    .regex(/^[\x20-\x7e]{1,500}$/, 'Give media types, such as text/csv')
    .optional()
    .describe('The media type to ask for. Default: JSON'),
})

export const writeInput = readInput.extend({
  body: z
    .union(
      [z.record(z.string(), z.unknown()), z.array(z.unknown()), z.string()],
      'Give an object, a list or text',
    )
    .optional()
    .meta({ widget: 'json' })
    .describe('JSON, the fields of a form, or text. Bytes and files: { base64, filename }'),
  content_type: z
    .string()
    .max(500)
    .regex(MEDIA_TYPE, 'Give a media type, such as application/xml')
    .optional()
    .describe('How the body is sent. Default: JSON'),
})

const refused = (message: string) => new ConnectorError('invalid_input', message)
const countStrings = (json: string) => json.match(/"[^"\\]*(?:\\.[^"\\]*)*"/g)?.length ?? 0

/** The structure that a text body stands for, or the text if it is to be sent as it is. */
function readText(text: string, hasType: boolean): unknown {
  let value: unknown
  try {
    value = parseExactJson(text)
  } catch {
    if (hasType || !/^\s*[[{]/.test(text)) return text
    throw refused('body is not valid JSON. To send it as it is, give a content_type.')
  }
  if (typeof value !== 'object' || value === null) return text
  // A token's plaintext needs escaping, and servers differ on a key that stands twice.
  const isSafe =
    !text.includes('wick_enc_') && countStrings(text) === countStrings(stringifyExact(value))
  return hasType && isSafe ? text : value
}

/** Puts a body into the one form that is logged and sent. With long numbers, that is JSON text. */
export function normaliseBody(input: Record<string, unknown>): Record<string, unknown> {
  const { body, content_type: type } = input
  if (body === undefined) return input
  if (typeof type === 'string' && kindOf(type) !== 'json')
    return { ...input, body: digitsAsText(body) }
  const value = typeof body === 'string' ? readText(body, type !== undefined) : body
  const text = typeof value === 'string' ? undefined : stringifyExact(value)
  if (text === undefined || text === JSON.stringify(value)) return { ...input, body: value }
  if (text.includes('wick_enc_'))
    throw refused('A body cannot hold both a wick_enc_ token and a number of over 15 digits.')
  return { ...input, body: text, content_type: type ?? 'application/json' }
}

function digitsAsText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(digitsAsText)
  if (!isRecord(value)) return value
  const entries = () => Object.entries(value).map(([key, item]) => [key, digitsAsText(item)])
  return exactDigits(value) ?? Object.fromEntries(entries())
}
