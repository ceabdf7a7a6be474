import { type RawBuilder, sql } from 'kysely'
import { type Database, engineOf } from './engine.js'

/** A condition: `column` holds `text`, in any letter case. SQLite folds only ASCII letters. */
export function containsText(
  db: Database,
  column: RawBuilder<unknown>,
  text: string,
): RawBuilder<boolean> {
  const like = sql.raw(engineOf(db) === 'postgres' ? 'ilike' : 'like')
  return sql`(${column}) ${like} ${`%${text.replace(/[!%_]/g, '!$&')}%`} escape '!'`
}
