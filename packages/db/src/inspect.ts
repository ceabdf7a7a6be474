import { sql } from 'kysely'
import { type Database, engineOf } from './engine.js'
import { DatabaseError } from './errors.js'

/** SQL_ASCII converts nothing, so it stores UTF-8 as it comes. */
const WHOLE_ENCODINGS = ['UTF8', 'SQL_ASCII']

async function encodingProblem(db: Database): Promise<string | undefined> {
  if (engineOf(db) !== 'postgres') return undefined
  const { rows } = await sql<{ server_encoding: string }>`show server_encoding`.execute(db)
  const encoding = rows[0]?.server_encoding ?? ''
  if (WHOLE_ENCODINGS.includes(encoding)) return undefined
  return `The database's encoding is ${encoding}, so a call with a character that it lacks cannot be logged, and fails. Make one in UTF8: createdb --encoding UTF8 --locale C --template template0 NAME`
}

export async function refuseEncoding(db: Database): Promise<void> {
  const problem = await encodingProblem(db)
  if (problem) throw new DatabaseError('wrong_encoding', problem)
}

interface Reader {
  role: string
  tables: string
  /** The role whose default privileges would give it new tables too, with their schema. */
  defaults: string | null
}

async function grantProblems(db: Database, tables: readonly string[]): Promise<string[]> {
  const { rows: readers } = await sql<Reader>`
    select case when a.grantee = 0 then 'public' else a.grantee::regrole::text end as role,
      string_agg(distinct format('%s.%I', c.relnamespace::regnamespace, c.relname), ', ') as tables,
      min(d.defaclrole::regrole::text || case when d.defaclnamespace = 0 then ''
        else ' in schema ' || d.defaclnamespace::regnamespace::text end) as defaults
    from pg_class c cross join aclexplode(c.relacl) a
      left join pg_default_acl d on d.defaclrole = c.relowner and d.defaclobjtype = 'r'
        and d.defaclnamespace in (0, c.relnamespace)
        and exists (select from aclexplode(d.defaclacl) e where e.grantee = a.grantee)
    where c.oid in (select to_regclass(name) from unnest(${tables}::text[]) name)
      and a.privilege_type = 'SELECT' and a.grantee <> c.relowner
      and (a.grantee = 0 or pg_get_userbyid(a.grantee) <> current_user)
    group by a.grantee order by 1`.execute(db)
  const { rows: members } = await sql<{ role: string }>`
    select member::regrole::text as role from pg_auth_members
    where roleid = to_regrole('pg_read_all_data') and pg_get_userbyid(member) <> current_user
    order by 1`.execute(db)
  return [
    ...readers.map(({ role, tables: names, defaults }) => {
      const who = role === 'public' ? 'Every role' : `The role ${role}`
      const later = defaults
        ? ` alter default privileges for role ${defaults} revoke all on tables from ${role};`
        : ''
      return `${who} can read ${names}, which hold keys and secrets. To mend it, run: revoke all on ${names} from ${role};${later}`
    }),
    ...members.map(
      ({ role }) =>
        `The role ${role} can read every table, also those with keys and secrets. To mend it, run: revoke pg_read_all_data from ${role};`,
    ),
  ]
}

/**
 * What is wrong with how PostgreSQL is set up, each with its fix: other roles that can read
 * `secretTables`, and an encoding that cannot hold all text.
 */
export async function databaseWarnings(
  db: Database,
  secretTables: readonly string[],
): Promise<string[]> {
  if (engineOf(db) !== 'postgres') return []
  const encoding = await encodingProblem(db)
  return [...(await grantProblems(db, secretTables)), ...(encoding ? [encoding] : [])]
}
