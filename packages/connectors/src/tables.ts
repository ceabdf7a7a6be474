import type { Migrations } from '@keywick/db'
import { sql } from '@keywick/db'
import type { Kysely } from 'kysely'

export interface InstanceRow {
  id: string
  key: string
  label: string
  disabled: number
  calls_per_minute: number | null
  /** A `DocumentSummary` as JSON. */
  document: string | null
  /** YAML, as the admin wrote it. */
  rules?: string | null
  /** A list of names as JSON. */
  removed_fields?: string | null
  /** Pairs of a route and whether it only reads, as JSON. */
  read_only_marks?: string | null
  created_by: string | null
  created_at: number
}

export interface RunRow {
  /** A UUIDv7, so the primary key is also the index by time. */
  id: string
  connector_id: string
  operation: string
  source: string
  user_id: string
  ip: string
  user_agent: string
  parent_id: string | null
  process_id: string
  started_at: number
  status: 'running' | 'success' | 'error' | 'pending' | 'approved' | 'denied' | 'expired'
  latency_ms: number | null
  http_status: number | null
  error: string | null
  input: string | null
  output: string | null
  token_id: string | null
  token_name: string | null
  /** A `DecidingRule` as JSON. */
  rule: string | null
  /** When a request was decided, or upkeep closed a run that was left open. */
  decided_at?: number | null
  /** Only a request for approval has these. */
  token_limits?: string | null
  expires_at?: number | null
  decided_by?: string | null
  result_id?: string | null
}

export interface StatsRow {
  hour: number
  connector_id: string
  calls: number
  errors: number
  latency_ms: number
}

interface KeptResultRow {
  id: string
  user_id: string
  connector_id: string
  operation: string
  expires_at: number
  bytes: number
  content: string
}

/** Whose a credential is: a user's, or one of the instance's own. */
export type Holder = `user:${string}` | 'shared' | 'client' | 'registration' | 'health'

/** The part of a credential that is no secret. */
export interface CredentialRow {
  connector_id: string
  holder: Holder
  /** New at each write, so that other processes load only what changed. */
  stamp: string
  /** New at each connection, and the same across renewals. */
  connection: string
  /** For `health`: whether the failure has been announced. */
  kind: 'key' | 'account' | 'client' | 'registration' | 'noticed' | 'announced'
  place: string
  /** What the provider calls the account. */
  account: string | null
  problem: string | null
  created_at: number
}

export interface RenewalRow {
  key: string
  process_id: string
  ends_at: number
}

export type ConnectorTables = Kysely<{
  wick_connector_results: KeptResultRow
  wick_connectors: InstanceRow
  /** `seen` is the operation as it was before, as JSON. A new one has none. */
  wick_connector_reviews: { connector_id: string; operation: string; seen: string | null }
  wick_deleted_connectors: { id: string; label: string }
  wick_connector_switches: { connector_id: string; operation: string; state: string }
  wick_connector_runs: RunRow
  wick_connector_stats: StatsRow
  wick_connector_credentials: CredentialRow
  wick_connector_renewals: RenewalRow
  wick_connector_limits: { key: string; calls: number; ends_at: number }
  wick_connector_documents: { connector_id: string; id: string; content: string; notes: string }
}>

export const migrations: Migrations = {
  name: 'connectors',
  steps: [
    async (db) => {
      const statements = [
        sql`create table wick_connectors (
          id text primary key, key text not null, label text not null, disabled integer not null,
          calls_per_minute integer, document text,
          created_by text, created_at double precision not null)`,
        sql`create table wick_connector_switches (
          connector_id text not null, operation text not null, state text not null,
          primary key (connector_id, operation))`,
        sql`create table wick_connector_runs (
          id text primary key, connector_id text not null, operation text not null,
          source text not null, user_id text not null, ip text not null, user_agent text not null,
          parent_id text, process_id text not null, started_at double precision not null,
          status text not null, latency_ms integer, http_status integer,
          expires_at double precision, decided_by text, decided_at double precision, result_id text,
          error text, input text, output text)`,
        sql`create index wick_runs_by_connector on wick_connector_runs (connector_id, id, operation)`,
        sql`create index wick_runs_by_operation on wick_connector_runs (operation, id)`,
        sql`create index wick_runs_by_user on wick_connector_runs (user_id, id)`,
        sql`create index wick_runs_running on wick_connector_runs (id) where status = 'running'`,
        sql`create index wick_runs_failed on wick_connector_runs (id) where status = 'error'`,
        sql`create index wick_runs_pending on wick_connector_runs (id) where status = 'pending'`,
        sql`create index wick_runs_asked on wick_connector_runs (id) where expires_at is not null`,
        sql`create index wick_runs_by_source on wick_connector_runs (source, id) where source <> 'mcp'`,
        sql`create table wick_connector_limits (
          key text primary key, calls integer not null, ends_at double precision not null)`,
        sql`create table wick_connector_documents (
          connector_id text primary key, id text not null, content text not null, notes text not null)`,
        sql`create table wick_connector_stats (
          hour double precision not null, connector_id text not null,
          calls double precision not null, errors double precision not null,
          latency_ms double precision not null, primary key (hour, connector_id))`,
      ]
      for (const statement of statements) await statement.execute(db)
    },
    // Empty columns and no index, so that this takes no longer on a large log.
    async (db) => {
      for (const [table, columns] of Object.entries({
        wick_connectors: ['rules', 'removed_fields'],
        wick_connector_runs: ['token_id', 'token_name', 'token_limits', 'rule'],
      })) {
        for (const column of columns)
          await sql`alter table ${sql.table(table)} add column ${sql.ref(column)} text`.execute(db)
      }
      await sql`create table wick_deleted_connectors (id text primary key, label text not null)`.execute(
        db,
      )
    },
    async (db) => {
      await sql`alter table wick_connectors add column read_only_marks text`.execute(db)
      await sql`create table wick_connector_results (
        id text primary key, user_id text not null, connector_id text not null,
        operation text not null, expires_at double precision not null, bytes integer not null,
        content text not null)`.execute(db)
    },
    async (db) => {
      await sql`create table wick_connector_reviews (
        connector_id text not null, operation text not null, seen text,
        primary key (connector_id, operation))`.execute(db)
    },
    async (db) => {
      await sql`create table wick_connector_credentials (
        connector_id text not null, holder text not null, stamp text not null,
        connection text not null, kind text not null, place text not null, account text,
        problem text, created_at double precision not null,
        primary key (connector_id, holder))`.execute(db)
      await sql`create table wick_connector_renewals (
        key text primary key, process_id text not null, ends_at double precision not null)`.execute(
        db,
      )
    },
  ],
}
