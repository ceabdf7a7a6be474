import type { CompiledQuery } from 'kysely'
import type { Database } from './engine.js'

/** For work that grows with the data, such as a migration or a rebuild. */
export const LONG_WORK_MS = 3_600_000

const limits = new WeakMap<object, number>()

/** The same database, with another time limit for each query on PostgreSQL. */
export function withTimeLimit(db: Database, ms: number): Database {
  return db.withPlugin({
    transformQuery({ queryId, node }) {
      limits.set(queryId, ms)
      return node
    },
    transformResult: async ({ result }) => result,
  })
}

export const timeLimitOf = (query: CompiledQuery): number | undefined => limits.get(query.queryId)
