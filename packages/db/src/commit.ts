import { CompiledQuery } from 'kysely'
import type { Database } from './engine.js'

/** Marks a statement for SQLite's commit thread. */
export interface OffLoop {
  offLoop?: { startsThread: boolean }
}

/**
 * Runs one writing statement, and resolves when it is on the disk. SQLite would hold the event loop
 * meanwhile. So from the first time that the caller `isUnderLoad`, a thread does that work.
 */
export async function commitStatement(
  db: Database,
  statement: { sql: string; parameters: unknown[]; isUnderLoad: boolean },
): Promise<void> {
  const { sql, parameters, isUnderLoad } = statement
  const { query: node, queryId } = CompiledQuery.raw(sql)
  const offLoop = { startsThread: isUnderLoad }
  const query: CompiledQuery & OffLoop = { sql, parameters, query: node, queryId, offLoop }
  await db.executeQuery(query)
}
