import type { OperationBuilder } from '@keywick/connectors'
import { z } from 'zod'
import type { Database } from './database.js'
import { MAX_TIMEOUT_SECONDS, type Settings } from './settings.js'

/** Above every `timeout_seconds`, with time to wait for a connection. */
export const timeoutMs = (MAX_TIMEOUT_SECONDS + 60) * 1000

export const GENERAL_OPERATIONS = ['tables', 'describe', 'query', 'execute'] as const

export const statementText = z
  .string()
  .trim()
  .min(1)
  .max(1_000_000)
  // PostgreSQL and SQLite would take it for the end, and the rest would not be what runs.
  .refine((sql) => !sql.includes('\0'), 'A statement cannot hold a NUL character')

const statementInput = z.object({
  sql: statementText.meta({ widget: 'textarea', title: 'SQL' }).describe('One statement.'),
  params: z
    .array(
      z.union([
        z.string(),
        z.number(),
        z.boolean(),
        z.null(),
        z.array(z.unknown()),
        z.looseObject({}),
      ]),
    )
    .max(10_000)
    .default([])
    .describe('The values of its placeholders: $1, $2 in PostgreSQL, and ? in MySQL and SQLite.'),
})

export const generalOperations = (op: OperationBuilder<Settings, Database>) => ({
  tables: op({
    description: 'List the tables and views of the SQL database, with their comments.',
    readOnly: true,
    timeoutMs,
    run: ({ resource, signal }) => resource.tables({ signal }),
  }),
  describe: op({
    description: "Show a table's schema: its columns, their types and comments, and its keys.",
    input: z.object({ table: z.string().trim().min(1).max(300).describe('A name from "tables".') }),
    readOnly: true,
    timeoutMs,
    run: ({ resource, input, signal }) => resource.describe(input.table, { signal }),
  }),
  query: op({
    description:
      'Run one read-only SQL query, such as a SELECT. "truncated" says that there were more rows.',
    input: statementInput,
    readOnly: true,
    timeoutMs,
    run: ({ resource, input: { sql, params }, signal }) =>
      resource.run({ sql, params }, { signal }),
  }),
  execute: op({
    description:
      'Run one SQL statement that changes the database, such as INSERT, UPDATE or DELETE, and commit it.',
    input: statementInput,
    destructive: true,
    timeoutMs,
    run: ({ resource, input: { sql, params }, signal }) =>
      resource.run({ sql, params, writes: true }, { signal }),
  }),
})
