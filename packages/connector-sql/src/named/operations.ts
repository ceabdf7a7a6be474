import { defineConnector, type Operation, type OperationBuilder } from '@keywick/connectors'
import { z } from 'zod'
import type { Database } from '../database.js'
import type { Dialect } from '../engine.js'
import { SqlError } from '../errors.js'
import { generalOperations, timeoutMs } from '../operations.js'
import { type Settings, settings } from '../settings.js'
import type { NamedQuery, QueryDocument } from './document.js'
import { fieldOf } from './parameters.js'
import { bindByPosition } from './placeholders.js'

function namedOperation(op: OperationBuilder<Settings, Database>, query: NamedQuery) {
  const { description, writes } = query
  const declared = Object.entries(query.parameters ?? {})
  const bound: Partial<Record<Dialect, ReturnType<typeof bindByPosition>>> = {}
  function bind(dialect: Dialect) {
    const statement = bindByPosition(query.sql, dialect)
    if (new Set(statement.names).size === declared.length) return statement
    throw new SqlError('invalid_document', 'Its statement and its parameters do not match.')
  }
  return op({
    description,
    // Strict, since a misspelt filter that is optional would give other rows without a word.
    input: z.strictObject(
      Object.fromEntries(declared.map(([name, parameter]) => [name, fieldOf(name, parameter)])),
    ),
    destructive: writes,
    readOnly: !writes,
    timeoutMs,
    run(context) {
      const { resource, input } = context
      const { sql, names } = bound[resource.dialect] ?? bind(resource.dialect)
      bound[resource.dialect] ??= { sql, names }
      const params = names.map((name) => input[name])
      return resource.run({ sql, params, writes, isTrusted: true }, context)
    },
  })
}

/** A document's queries, with the general operations that it keeps. */
export function operationsOf({ keep, queries }: QueryDocument): Operation[] {
  const { operations } = defineConnector<typeof settings, Database>({
    key: 'sql',
    name: 'SQL',
    config: settings,
    operations: (op) => ({
      ...Object.fromEntries(keep.map((key) => [key, generalOperations(op)[key]])),
      ...Object.fromEntries(
        Object.entries(queries).map(([key, query]) => [key, namedOperation(op, query)]),
      ),
    }),
  })
  return [...operations.values()].map((operation) =>
    Object.hasOwn(queries, operation.key)
      ? Object.assign(operation, { definition: { sql: queries[operation.key]?.sql } })
      : operation,
  )
}
