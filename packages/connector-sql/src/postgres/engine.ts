import type { ServerAddress } from '../address.js'
import type { Engine, Limits } from '../engine.js'
import { tableFacts } from '../table-facts.js'
import { PostgresSession } from './session.js'

const READABLE = `
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and has_schema_privilege(n.oid, 'usage')
    and has_any_column_privilege(c.oid, 'select')`

const TABLES = `
  select c.oid::regclass::text as "table",
    case when c.relkind in ('v', 'm') then 'view' else 'table' end as type,
    obj_description(c.oid, 'pg_class') as comment
  ${READABLE} and not c.relispartition and n.nspname !~ '^(pg_|information_schema$)' order by 1`

/** As a query would name it, or else as it is spelt, with or without its schema. */
const TABLE = `
  select c.oid::regclass::text, obj_description(c.oid, 'pg_class'), c.oid ${READABLE}
    and lower($1) in (lower(c.oid::regclass::text), lower(c.relname), lower(n.nspname || '.' || c.relname),
      lower(format('%I.%I', n.nspname, c.relname)), lower(format('"%s"."%s"', n.nspname, c.relname)),
      lower(format('"%s"', c.relname)))
  order by c.oid::regclass::text = $1 desc, c.relname = $1 desc, pg_table_is_visible(c.oid) desc limit 1`

const COLUMNS = `
  select a.attname,
    format_type(a.atttypid, a.atttypmod) || coalesce(' enum(' || (
      select string_agg(quote_literal(enumlabel), ',' order by enumsortorder)
      from pg_enum where enumtypid = a.atttypid) || ')', ''),
    not a.attnotnull,
    case when a.attidentity <> '' then 'identity' else pg_get_expr(d.adbin, d.adrelid) end,
    col_description(a.attrelid, a.attnum)
  from pg_attribute a left join pg_attrdef d on (d.adrelid, d.adnum) = (a.attrelid, a.attnum)
  where a.attrelid = $1 and a.attnum > 0 and not a.attisdropped
    and has_column_privilege(a.attrelid, a.attnum, 'select')
  order by a.attnum`

const KEYS = `
  select k.conname, k.contype, own.attname, nullif(k.confrelid, 0)::regclass::text, other.attname
  from pg_constraint k
  cross join unnest(k.conkey, k.confkey) with ordinality as part (own, other, position)
  join pg_attribute own on (own.attrelid, own.attnum) = (k.conrelid, part.own)
  left join pg_attribute other on (other.attrelid, other.attnum) = (k.confrelid, part.other)
  where k.conrelid = $1 and k.contype in ('p', 'u', 'f') order by k.conname, part.position`

export function postgresEngine(address: ServerAddress, limits: Limits): Engine {
  return {
    maxConnections: 10,
    newSession: () => new PostgresSession(address, limits),
    tablesSql: TABLES,
    async describe(name, read) {
      const [table] = await read(TABLE, name)
      return table && tableFacts(table, await read(COLUMNS, table[2]), await read(KEYS, table[2]))
    },
  }
}
