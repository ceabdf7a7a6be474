import { sql } from 'kysely'
import type { Database } from './engine.js'
import { tablesOf } from './tables.js'
import { LONG_WORK_MS, withTimeLimit } from './time-limit.js'

const BATCH_ROWS = 100

type Row = Readonly<Record<string, unknown>>
type Rewrite = (text: string, row: Row) => string

async function rewriteRow(db: Database, table: string, row: Row, marker: string, rewrite: Rewrite) {
  for (const [column, text] of Object.entries(row)) {
    if (typeof text !== 'string' || !text.includes(marker)) continue
    const rewritten = rewrite(text, row)
    if (rewritten === text) continue
    await sql`update ${sql.id(table)} set ${sql.id(column)} = ${rewritten}
      where id = ${row.id} and ${sql.id(column)} = ${text}`.execute(db)
  }
}

/**
 * Passes each text that contains `marker` through `rewrite`, in every `wick_` table that has an `id`
 * column. It commits in small batches, and leaves a text that someone changes meanwhile.
 */
export async function rewriteTexts(db: Database, marker: string, rewrite: Rewrite): Promise<void> {
  for (const table of await tablesOf(db)) {
    const sample = await db.selectFrom(table).selectAll().limit(1).executeTakeFirst()
    if (!sample || !('id' in sample)) continue
    const tests = Object.keys(sample).map(
      (column) => sql`cast(${sql.id(column)} as text) like ${`%${marker}%`}`,
    )
    for (let last: Row | undefined; ; ) {
      const { rows } = await sql<Row>`
        select * from ${sql.id(table)}
        where (${sql.join(tests, sql` or `)}) ${last ? sql`and id > ${last.id}` : sql``}
        order by id limit ${BATCH_ROWS}`.execute(withTimeLimit(db, LONG_WORK_MS))
      last = rows.at(-1)
      if (!last) break
      await db.transaction().execute(async (transaction) => {
        for (const row of rows) await rewriteRow(transaction, table, row, marker, rewrite)
      })
    }
  }
}
