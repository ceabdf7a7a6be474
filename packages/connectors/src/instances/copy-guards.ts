import type { ConnectorTables } from '../tables.js'

/** Gives a copy the original's switches, marks, rules, removed fields and limit, and the document that they are about. */
export async function copyGuards(db: ConnectorTables, from: string, to: string): Promise<void> {
  const guards = await db
    .selectFrom('wick_connectors')
    .select(['calls_per_minute', 'document', 'rules', 'removed_fields', 'read_only_marks'])
    .where('id', '=', from)
    .executeTakeFirstOrThrow()
  await db.updateTable('wick_connectors').set(guards).where('id', '=', to).execute()
  for (const table of [
    'wick_connector_switches',
    'wick_connector_documents',
    'wick_connector_reviews',
  ] as const) {
    for (const row of await db
      .selectFrom(table)
      .selectAll()
      .where('connector_id', '=', from)
      .execute())
      await db
        .insertInto(table)
        .values({ ...row, connector_id: to })
        .execute()
  }
}
