import type { Migrations } from '@keywick/db'
import { sql } from '@keywick/db'
import type { Kysely } from 'kysely'

/** Starts the owner of each row that belongs to the vault, and so is no setting. */
export const VAULT_PREFIX = 'wick-vault:'

export interface ConfigRow {
  owner: string
  key: string
  value: string
  secret: number
  /** A flag, because a plaintext could begin like a ciphertext. */
  encrypted: number
}

export type KeyRowName = 'encryption_key' | 'key_check' | 'seal' | 'retired_keys' | 'needs_scrub'

export type ConfigTables = Kysely<{
  wick_configs: ConfigRow
  wick_keys: { name: KeyRowName; value: string }
}>

export const migrations: Migrations = {
  name: 'configs',
  steps: [
    async (db) => {
      await sql`create table wick_configs (
        owner text not null, key text not null, value text not null,
        secret integer not null, encrypted integer not null, primary key (owner, key))`.execute(db)
      await sql`create table wick_keys (name text primary key, value text not null)`.execute(db)
    },
  ],
}

export async function putRow(db: ConfigTables, row: ConfigRow): Promise<void> {
  await db
    .insertInto('wick_configs')
    .values(row)
    .onConflict((conflict) => conflict.columns(['owner', 'key']).doUpdateSet(row))
    .execute()
}
