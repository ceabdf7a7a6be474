import { errorMessage } from '@keywick/support'
import { parse } from 'yaml'
import { z } from 'zod'
import type { Dialect } from '../engine.js'
import { SqlError } from '../errors.js'
import { GENERAL_OPERATIONS, statementText } from '../operations.js'
import { parameter } from './parameters.js'
import { bindByPosition } from './placeholders.js'

const MAX_LENGTH = 1024 * 1024
const DIALECTS: Dialect[] = ['postgres', 'mysql', 'sqlite']

const named = <Value extends z.ZodType>(value: Value) =>
  z.record(z.string().regex(/^[A-Za-z]\w{0,63}$/), value, {
    error: ({ code }) =>
      code === 'invalid_key' ? 'A name is a letter, and then letters, digits and "_"' : undefined,
  })

const query = z
  .strictObject({
    description: z.string().trim().min(1).max(4000),
    parameters: named(parameter).nullish(),
    sql: statementText,
    writes: z.boolean().default(false),
  })
  .superRefine(({ sql, parameters }, context) => {
    // The url may be set later, so a fault must be one in every dialect.
    const readings = DIALECTS.map((dialect) => bindByPosition(sql, dialect).names)
    const declared = Object.keys(parameters ?? {})
    const used = [...new Set(readings.flat())]
    for (const name of used) {
      if (!declared.includes(name) && readings.every((names) => names.includes(name)))
        context.addIssue(`The statement uses :${name}, which is not among its parameters`)
    }
    for (const name of declared) {
      if (!used.includes(name)) context.addIssue(`The statement does not use :${name}`)
    }
  })

const document = z.strictObject({
  title: z.string().trim().min(1).max(200).default('Named SQL queries'),
  keep: z.array(z.enum(GENERAL_OPERATIONS)).default([]),
  queries: named(query).default({}),
})

export type NamedQuery = z.output<typeof query>
export type QueryDocument = z.output<typeof document>

export function readQueries(text: string, source: string): QueryDocument {
  const refused = (problem: string) => new SqlError('invalid_document', `${source} ${problem}`)
  if (text.length > MAX_LENGTH) throw refused('is larger than the limit of 1 MiB.')
  let data: unknown
  try {
    data = parse(text, { logLevel: 'error' })
  } catch (error) {
    throw refused(`is not valid YAML: ${errorMessage(error).split('\n')[0]?.replace(/:$/, '')}.`)
  }
  const result = document.safeParse(data ?? {})
  if (!result.success) {
    const problems = result.error.issues
      .slice(0, 5)
      .map(({ path, message }) => `${path.join('.') || 'At the top'}: ${message}.`)
    throw refused(
      `is not a document of named queries. ${problems.join(' ')} Under "queries", each name has a description, parameters and sql.`,
    )
  }
  const { keep, queries } = result.data
  const taken = GENERAL_OPERATIONS.find((key) => Object.hasOwn(queries, key))
  if (taken) throw refused(`names a query "${taken}", as a general operation is called. Rename it.`)
  if (keep.length + Object.keys(queries).length === 0) throw refused('has nothing under "queries".')
  return result.data
}
