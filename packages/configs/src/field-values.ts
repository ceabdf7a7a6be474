import { errorMessage, readIsoDate } from '@keywick/support'
import { z } from 'zod'
import { type Field, toText } from './fields.js'
import { typingProblem } from './typing-problem.js'
import { choicesOf, typeOf, unwrap } from './zod-tree.js'

const MAX_LENGTH = 1024 * 1024
const MAX_SECRET_LENGTH = 16 * 1024
const TRUE = ['true', '1', 'yes', 'on']
const FALSE = ['false', '0', 'no', 'off']

export const ASYNC_CHECK =
  'Its schema has an async refinement or transform, which a setting cannot have. Its author must move that to "check" or "run"'

/** Tidies what a person typed. A secret's spaces may matter, so it loses only line endings. */
export function tidy(field: Field, value: unknown): string {
  const text = toText(value)
  if (field.widget === 'textarea') return text.replace(/\r\n/g, '\n')
  return field.secret ? text.replace(/^[\r\n]+|[\r\n]{1,8}$/g, '') : text.trim()
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/** A browser's date-time widget sends no zone, and may send no seconds. That is read as UTC. */
const withZone = (text: string) =>
  text.replace(/^([\d-]{10})[T ](\d\d:\d\d)(:[\d.]+)?$/, (_, day, time, seconds = ':00') => {
    return `${day}T${time}${seconds}Z`
  })

/** `a, b`, or an item a line. */
function listReadings(text: string): unknown[] {
  if (/^\s*[[{]/.test(text)) return []
  const items = text
    .split(text.trim().includes('\n') ? '\n' : ',')
    .map((item) => item.trim())
    .filter(Boolean)
  const unquoted = items.map((item) => (item.startsWith('"') ? fromJson(item) : item))
  return [unquoted, items.map(fromJson)]
}

/** The values that a text could stand for, the likeliest first. */
function readings(field: Field, text: string): unknown[] {
  const core = unwrap(field.schema).at(-1) ?? field.schema
  const word = text.trim().toLowerCase()
  const choices = choicesOf(core)
  if (choices) {
    const alike = choices.filter((choice) => toText(choice).toLowerCase() === word)
    return [alike.find((choice) => choice === text) ?? alike[0] ?? text]
  }
  switch (typeOf(core).type) {
    case 'string':
      return field.widget === 'datetime' ? [text, withZone(text)] : [text]
    case 'boolean':
      return [TRUE.includes(word) ? true : FALSE.includes(word) ? false : text]
    case 'number':
      return [/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(word) ? Number(word) : text]
    case 'bigint':
      return [/^-?\d{1,100}$/.test(word) ? BigInt(word) : text]
    case 'date':
      return [readIsoDate(text) ?? new Date(text)]
    case 'array': {
      const json = fromJson(text)
      return Array.isArray(json) ? [json] : [...listReadings(text), json, text]
    }
    default:
      return field.widget === 'json' ? [fromJson(text), text] : [text, fromJson(text)]
  }
}

/** A schema's own transform or refinement may throw, and quote any part of what it was given. */
function validate({ schema, secret }: Field, input: unknown): { output: unknown } | Refusal {
  try {
    const result = schema.safeParse(input)
    if (result.success) return { output: result.data }
    const [{ path = [], message = 'Invalid value' } = {}] = result.error.issues
    return { problem: path.length > 0 ? `${path.join('.')}: ${message}` : message }
  } catch (error) {
    if (error instanceof z.core.$ZodAsyncError) return { problem: ASYNC_CHECK, isAsync: true }
    return { problem: secret ? 'Invalid value' : errorMessage(error) }
  }
}

type Refusal = { problem: string } | { problem: string; isAsync: true }
export type ParsedText = { input: unknown; output: unknown } | Refusal

/** Converts a field's text to its type and validates it. Empty text means no value. */
export function parseText(field: Field, text: string): ParsedText {
  const limit = field.secret ? MAX_SECRET_LENGTH : MAX_LENGTH
  if (text.length > limit) return { problem: `Use at most ${limit} characters` }
  if (text.includes('\0')) return { problem: 'Remove the NUL character' }
  if (text === '' && field.required) return { problem: 'A value is required' }
  if (
    text &&
    field.widget === 'dropdown' &&
    !choicesOf(unwrap(field.schema).at(-1) ?? field.schema)
  ) {
    if (!field.options.includes(text))
      return { problem: `Pick one of: ${field.options.join(', ')}` }
  }
  let problem: string | undefined
  for (const input of text === '' ? [undefined] : readings(field, text)) {
    const result = validate(field, input)
    if ('output' in result) return { input, output: result.output }
    if ('isAsync' in result) return result
    problem ??= result.problem
  }
  // A schema's own message may quote what it was given.
  return {
    problem: field.secret && text ? `${problem}`.replaceAll(text, '[redacted]') : `${problem}`,
  }
}

/** For what is being entered. A stored value goes on being read as it was. */
export function parseTyped(field: Field, text: string): ParsedText {
  const problem = text.length <= MAX_LENGTH && typingProblem(field, text)
  return problem ? { problem } : parseText(field, text)
}

/**
 * Turns a form's texts, by key, into the input that a schema expects, by property name. Empty fields
 * are left out. `problems` says, by key, what is wrong.
 */
export function parseFields(
  fields: readonly Field[],
  texts: Readonly<Record<string, string | undefined>>,
): { values: Record<string, unknown>; problems: Record<string, string> } {
  const values: Record<string, unknown> = {}
  const problems: Record<string, string> = {}
  for (const field of fields) {
    const text = tidy(field, texts[field.key])
    let parsed = parseTyped(field, text)
    if ('isAsync' in parsed) {
      // An asynchronous refinement cannot be checked here. Whoever uses the value checks it.
      parsed = { input: text ? readings(field, text)[0] : undefined, output: undefined }
    }
    if ('problem' in parsed) problems[field.key] = parsed.problem
    else if (parsed.input !== undefined) values[field.name] = parsed.input
  }
  return { values, problems }
}
