import type { Engine } from '../engine.js'
import { tableFacts } from '../table-facts.js'
import { SqliteSession } from './session.js'

const FROM = `from sqlite_master where type in ('table', 'view') and name not glob 'sqlite_*'`

const COLUMNS = `
  select name, type, not ("notnull" or pk), dflt_value from pragma_table_xinfo(?) where hidden <> 1 order by cid`

const KEYS = `
  with given (name) as (values (?))
  select '', 'p', c.name, null, null, c.pk as position from given, pragma_table_info(given.name) c where c.pk
  union all
  select i.name, 'u', c.name, null, null, c.seqno
  from given, pragma_index_list(given.name) i, pragma_index_info(i.name) c
  where i."unique" and i.origin <> 'pk' and not i.partial
  union all
  select k.id, 'f', k."from", k."table",
    coalesce(k."to", (select name from pragma_table_info(k."table") where pk = k.seq + 1)), k.seq
  from given, pragma_foreign_key_list(given.name) k
  order by position`

export function sqliteEngine(path: string): Engine {
  return {
    maxConnections: 4,
    newSession: () => new SqliteSession(path),
    tablesSql: `select name as "table", type, null as comment ${FROM} order by name`,
    async describe(given, read) {
      const unquoted = given.replace(/^main\./i, '').replace(/^["`[](.*)["`\]]$/, '$1')
      const sql = `select name, sql ${FROM} and name collate nocase in (?, ?)`
      const [[name, definition] = []] = await read(sql, given, unquoted)
      if (name === undefined) return undefined
      // SQLite keeps comments only in the text that made the table.
      const comment = /--|\/\*/.test(String(definition)) ? definition : undefined
      return tableFacts([name, comment], await read(COLUMNS, name), await read(KEYS, name))
    },
  }
}
