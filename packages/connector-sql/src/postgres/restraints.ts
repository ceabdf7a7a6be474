import { type Limits, serverLimitMs } from '../engine.js'

/** The time limit, and the forms in which values are exact. */
export function settingsSql(limits: Limits, scope: 'transaction' | 'read-only session'): string {
  const isLocal = scope === 'transaction'
  const settings = Object.entries({
    statement_timeout: serverLimitMs(limits),
    datestyle: 'ISO',
    bytea_output: 'hex',
    extra_float_digits: 1,
    ...(!isLocal && { default_transaction_read_only: 'on' }),
  })
  return `select ${settings.map(([name, value]) => `set_config('${name}', '${value}', ${isLocal})`)}`
}

/** Fails, as any late switch to read-write does, if the transaction is no longer read-only. */
export const STILL_READ_ONLY = `
  select case when current_setting('transaction_read_only') = 'off' then
    set_config('transaction_read_only', 'on', true) || set_config('transaction_read_only', 'off', true)
  end`

/**
 * Says what the role can do beyond its tables, or nothing. It looks at every role that this one can
 * become, since a query can switch to any of them.
 */
export const POWER_SQL = `
  select case
    when bool_or(r.rolsuper) then 'is a superuser'
    when bool_or(r.rolname = 'pg_execute_server_program') then 'can run programs on the server'
    when bool_or(r.rolname in ('pg_read_server_files', 'pg_write_server_files') or exists (
      select from pg_catalog.pg_proc p
      where p.proname in ('pg_read_file', 'pg_read_binary_file', 'pg_ls_dir', 'lo_import', 'lo_export')
        and pg_catalog.has_function_privilege(r.oid, p.oid, 'execute')
    )) then 'can read or write files on the server'
  end
  from pg_catalog.pg_roles r where pg_catalog.pg_has_role(session_user, r.oid, 'member')`
