import type { Migrations } from '@keywick/db'
import { sql } from '@keywick/db'
import type { Kysely } from 'kysely'

export interface UserRow {
  id: string
  email: string
  name: string
  role: 'admin' | 'member'
  status: 'pending' | 'active' | 'disabled'
  password_hash: string | null
  must_change_password: number
  created_at: number
}

export interface TokenRow {
  id: string
  user_id: string
  name: string
  hash: string
  hint: string
  created_at: number
  expires_at: number | null
  last_used_at: number | null
  /** `TokenLimits` as JSON, here and in a code and a grant. */
  limits: string | null
}

export interface SessionRow {
  id: string
  user_id: string
  ip: string
  user_agent: string
  created_at: number
  expires_at: number
}

export interface IdentityRow {
  id: string
  user_id: string
  issuer: string
  subject: string
  provider: string
  label: string
  tag_ids: string
  created_at: number
}

interface ClientRow {
  id: string
  name: string
  redirect_uris: string
  secret_hash: string | null
  approved: number
  created_at: number
}

export interface CodeRow {
  hash: string
  user_id: string
  client_id: string
  client_name: string
  redirect_uri: string
  challenge: string
  expires_at: number
  /** Set once the code is used. */
  grant_id: string | null
  limits: string | null
}

export interface GrantRow {
  id: string
  user_id: string
  client_id: string
  client_name: string
  destination: string
  family_hash: string
  created_at: number
  refreshed_at: number
  expires_at: number
  limits: string | null
}

export interface OAuthTokenRow {
  hash: string
  grant_id: string
  user_id: string
  /** `replaced` is a refresh token in its grace period. */
  kind: 'access' | 'refresh' | 'replaced'
  expires_at: number
}

export type AccountTables = Kysely<{
  wick_users: UserRow
  wick_deleted_users: { id: string; email: string }
  wick_tokens: TokenRow
  wick_sessions: SessionRow
  wick_attempts: { key: string; count: number; resets_at: number }
  wick_identities: IdentityRow
  wick_pending_sign_ins: { key: string; value: string; expires_at: number }
  wick_oauth_clients: ClientRow
  wick_oauth_codes: CodeRow
  wick_oauth_grants: GrantRow
  wick_oauth_tokens: OAuthTokenRow
}>

export const migrations: Migrations = {
  name: 'accounts',
  steps: [
    async (db) => {
      await sql`create table wick_users (
        id text primary key, email text not null unique, name text not null, role text not null,
        status text not null, password_hash text, must_change_password integer not null,
        created_at double precision not null)`.execute(db)
      await sql`create table wick_tokens (
        id text primary key, user_id text not null, name text not null, hash text not null unique,
        hint text not null, created_at double precision not null, expires_at double precision,
        last_used_at double precision)`.execute(db)
      await sql`create index wick_tokens_user on wick_tokens (user_id)`.execute(db)
      await sql`create table wick_sessions (
        id text primary key, user_id text not null, ip text not null, user_agent text not null,
        created_at double precision not null, expires_at double precision not null)`.execute(db)
      await sql`create index wick_sessions_user on wick_sessions (user_id)`.execute(db)
      await sql`create table wick_attempts (
        key text primary key, count integer not null, resets_at double precision not null)`.execute(
        db,
      )
    },
    async (db) => {
      const statements = [
        sql`create table wick_identities (
          id text primary key, user_id text not null, issuer text not null, subject text not null,
          provider text not null, label text not null, tag_ids text not null,
          created_at double precision not null)`,
        sql`create index wick_identities_user on wick_identities (user_id)`,
        sql`create table wick_pending_sign_ins (
          key text primary key, value text not null, expires_at double precision not null)`,
        sql`create table wick_oauth_clients (
          id text primary key, name text not null, redirect_uris text not null, secret_hash text,
          approved integer not null, created_at double precision not null)`,
        sql`create index wick_oauth_clients_age on wick_oauth_clients (approved, created_at)`,
        sql`create table wick_oauth_codes (
          hash text primary key, user_id text not null, client_id text not null,
          client_name text not null, redirect_uri text not null, challenge text not null,
          expires_at double precision not null, grant_id text)`,
        sql`create table wick_oauth_grants (
          id text primary key, user_id text not null, client_id text not null,
          client_name text not null, destination text not null, family_hash text not null unique,
          created_at double precision not null, refreshed_at double precision not null,
          expires_at double precision not null)`,
        sql`create index wick_oauth_grants_user on wick_oauth_grants (user_id)`,
        sql`create table wick_oauth_tokens (
          hash text primary key, grant_id text not null, user_id text not null, kind text not null,
          expires_at double precision not null)`,
        sql`create index wick_oauth_tokens_grant on wick_oauth_tokens (grant_id)`,
        sql`create index wick_oauth_tokens_user on wick_oauth_tokens (user_id)`,
      ]
      for (const statement of statements) await statement.execute(db)
    },
    async (db) => {
      for (const table of ['wick_tokens', 'wick_oauth_codes', 'wick_oauth_grants'])
        await sql`alter table ${sql.table(table)} add column limits text`.execute(db)
      await sql`create table wick_deleted_users (id text primary key, email text not null)`.execute(
        db,
      )
    },
  ],
}
