import { z } from 'zod'
import type { Write } from './config-store.js'
import { ConfigError } from './errors.js'
import { ASYNC_CHECK, parseText } from './field-values.js'
import { type FieldSchema, readFields } from './fields.js'

function issuesOf(schema: FieldSchema, input: object): { path: PropertyKey[]; message: string }[] {
  try {
    return schema.safeParse(input).error?.issues ?? []
  } catch (error) {
    if (error instanceof z.core.$ZodAsyncError) return [{ path: [], message: ASYNC_CHECK }]
    throw error
  }
}

/** What the schemas' own `.refine()` objects to, once every field has a valid value. */
export function crossFieldProblems(
  schemas: readonly FieldSchema[],
  writes: readonly Write[],
  storedText: (key: string) => string,
): Record<string, string> {
  const problems: Record<string, string> = {}
  for (const schema of schemas) {
    if (!schema.def.checks?.length) continue
    const fields = readFields(schema)
    const inputs = fields.flatMap((field) => {
      const written = writes.findLast(({ key }) => key === field.key)
      const parsed = parseText(field, written?.text ?? storedText(field.key))
      return 'problem' in parsed ? [] : [[field.name, parsed.input]]
    })
    if (inputs.length < fields.length) continue
    for (const issue of issuesOf(schema, Object.fromEntries(inputs))) {
      const field = fields.find(({ name }) => name === issue.path[0]) ?? writes[0]
      problems[field?.key ?? ''] = issue.message
    }
  }
  return problems
}

export function refuse(problems: Record<string, string>): void {
  const lines = Object.entries(problems).map(([key, problem]) => `${key}: ${problem}.`)
  if (lines.length === 0) return
  throw new ConfigError('invalid_value', `${lines.join(' ')} Nothing was saved.`, problems)
}
