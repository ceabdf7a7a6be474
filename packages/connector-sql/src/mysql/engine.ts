import type { ServerAddress } from '../address.js'
import type { Engine, Limits } from '../engine.js'
import { tableFacts } from '../table-facts.js'
import { MysqlSession } from './session.js'

const nameOf = (schema: string, table: string) =>
  `if(${schema} <=> database(), ${table}, concat(${schema}, '.', ${table}))`

const NAME = nameOf('table_schema', 'table_name')
const COMMENT = `if(table_type = 'VIEW', null, nullif(table_comment, ''))`

const TABLES = `
  select ${NAME} as \`table\`, if(table_type = 'VIEW', 'view', 'table') as type, ${COMMENT} as comment
  from information_schema.tables
  where table_schema = coalesce(database(), table_schema)
    and table_schema not in ('mysql', 'sys', 'information_schema', 'performance_schema')
  order by 1`

const TABLE = `
  select ${NAME}, ${COMMENT}, table_schema, table_name from information_schema.tables
  where lower(?) in (lower(${NAME}), lower(concat(table_schema, '.', table_name)))
  order by cast(table_name as binary) = ? desc limit 1`

const COLUMNS = `
  select column_name, column_type, is_nullable = 'YES',
    if(extra like '%auto_increment%', 'auto_increment', nullif(column_default, 'NULL')), column_comment
  from information_schema.columns where table_schema = ? and table_name = ? order by ordinal_position`

const KEYS = `
  select constraint_name,
    case when referenced_table_name is not null then 'f' when constraint_name = 'PRIMARY' then 'p' else 'u' end,
    column_name, ${nameOf('referenced_table_schema', 'referenced_table_name')}, referenced_column_name
  from information_schema.key_column_usage where table_schema = ? and table_name = ?
  order by constraint_name, ordinal_position`

export function mysqlEngine(address: ServerAddress, limits: Limits): Engine {
  return {
    maxConnections: 10,
    newSession: () => new MysqlSession(address, limits),
    tablesSql: TABLES,
    async describe(given, read) {
      const name = given.replaceAll('`', '')
      const [table] = await read(TABLE, name, name)
      if (!table) return undefined
      const where = table.slice(2)
      return tableFacts(table, await read(COLUMNS, ...where), await read(KEYS, ...where))
    },
  }
}
