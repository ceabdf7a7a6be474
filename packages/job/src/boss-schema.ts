import { hash } from 'node:crypto'
import { sql } from '@keywick/db'
import { JobError } from './errors.js'
import type { JobTables } from './tables.js'

const SHARED = 'wick_boss'

/** Where pg-boss keeps one install's queues. */
export interface BossSchema {
  name: string
  exists: boolean
  /** Before each queue's name, so that installs which must share a schema share no queue. */
  prefix: string
}

/** pg-boss takes only plain names of up to 50 characters. */
const suffixOf = (schema: string) =>
  /^[a-z\d_]{1,40}$/.test(schema) ? schema : hash('sha256', schema).slice(0, 16)

/** `wick_boss` for an install in `public`, and `wick_boss_NAME` for one in another schema. */
export async function findBossSchema(db: JobTables): Promise<BossSchema> {
  const { rows } = await sql<{ home: string; role: string; may_create: boolean }>`
    select nspname as home, quote_ident(current_user) as role,
      has_database_privilege(current_database(), 'create') as may_create
    from pg_namespace
    where oid = (select relnamespace from pg_class where oid = 'wick_jobs'::regclass)`.execute(db)
  const { home = 'public', role, may_create } = rows[0] ?? {}
  const own = `${SHARED}_${suffixOf(home)}`
  const names = home === 'public' ? [SHARED, own] : [own, SHARED]
  const prefix = home === 'public' ? '' : `${suffixOf(home)}/`
  const { rows: found } = await sql<{ name: string; is_usable: boolean }>`
    select nspname as name, has_schema_privilege(oid, 'usage') as is_usable
    from pg_namespace where nspname in (${sql.join(names)})`.execute(db)
  for (const name of names) {
    const schema = found.find((each) => each.name === name)
    if (schema ? schema.is_usable : may_create) return { name, exists: Boolean(schema), prefix }
  }
  const free = names.find((name) => !found.some((each) => each.name === name))
  const statement = free
    ? `create schema ${free} authorization ${role};`
    : `alter schema ${names[0]} owner to ${role};`
  throw new JobError(
    'no_queue',
    `Jobs need a schema for their queues, and the role ${role} may not make or use one. Have an administrator of the database run: ${statement}`,
  )
}

export async function explainRefusal(db: JobTables, { name }: BossSchema, cause: unknown) {
  const { rows } = await sql<{ role: string }>`select quote_ident(current_user) as role`.execute(db)
  return new JobError(
    'no_queue',
    `Jobs keep their queues in the schema ${name}, where the role ${rows[0]?.role} lacks a right. Have an administrator of the database run: alter schema ${name} owner to ${rows[0]?.role}; The role must also own whatever is in that schema.`,
    { cause },
  )
}
