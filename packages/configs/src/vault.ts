import { type Database, engineOf, sql } from '@keywick/db'
import type { ConfigStore } from './config-store.js'
import { ConfigError } from './errors.js'
import { type ConfigTables, putRow, VAULT_PREFIX } from './tables.js'
import { retiredKeysOf } from './tokens.js'

/** Past this many names, reading the whole shelf is the smaller statement. */
const MAX_NAMES = 200

/** Makes a rotation wait for this transaction, or this one for it. SQLite has one writer anyway. */
async function excludeRotation(transaction: Database): Promise<void> {
  if (engineOf(transaction) !== 'postgres') return
  await sql`select 1 from wick_changes where topic = 'configs' for share`.execute(transaction)
}

/**
 * Secrets that are too many, or change too often, to be settings, each with a name on a shelf. They
 * are encrypted, rotated and sealed with the settings, but no process follows them. Get it as
 * `configs.vault`.
 */
export class Vault {
  readonly #db: ConfigTables
  readonly #store: ConfigStore

  /** @internal */
  constructor(db: Database, store: ConfigStore) {
    this.#db = db
    this.#store = store
  }

  /** Stores a secret, as part of the caller's transaction. */
  async put(transaction: Database, shelf: string, name: string, text: string): Promise<void> {
    await excludeRotation(transaction)
    const encryptor = await this.#store.encryptorForWrite(transaction)
    const value = encryptor ? encryptor.encrypt(text) : text
    const row = { owner: VAULT_PREFIX + shelf, key: name, value }
    await putRow(transaction, { ...row, secret: 1, encrypted: encryptor ? 1 : 0 })
  }

  /** Deletes one secret or a whole shelf, as part of the caller's transaction. Says if there was any. */
  async delete(transaction: Database, shelf: string, name?: string): Promise<boolean> {
    await excludeRotation(transaction)
    const db: ConfigTables = transaction
    const all = db.deleteFrom('wick_configs').where('owner', '=', VAULT_PREFIX + shelf)
    const result = await (name === undefined ? all : all.where('key', '=', name)).executeTakeFirst()
    return result.numDeletedRows > 0
  }

  /** @internal */
  async countBeside(transaction: Database, shelf: string, name: string): Promise<number> {
    const { rows } = await sql<{ others: number }>`select count(*) as others from wick_configs
      where owner = ${VAULT_PREFIX + shelf} and key <> ${name}`.execute(transaction)
    return Number(rows[0]?.others)
  }

  /** Those of `names` that exist, still encrypted, for {@link open}. It works while locked. */
  async read(shelf: string, names: readonly string[]): Promise<Map<string, string>> {
    if (names.length === 0) return new Map()
    const all = this.#db.selectFrom('wick_configs').where('owner', '=', VAULT_PREFIX + shelf)
    const query = names.length > MAX_NAMES ? all : all.where('key', 'in', names)
    const wanted = new Set(names)
    const rows = await query.select(['key', 'value', 'encrypted']).execute()
    return new Map(
      rows.flatMap(({ key, value, encrypted }) =>
        wanted.has(key) ? [[key, encrypted + value]] : [],
      ),
    )
  }

  /** Decrypts what `read` gave, also if the key has been replaced since. */
  open(sealed: string): string {
    const text = sealed.slice(1)
    if (sealed.startsWith('0')) return text
    const { encryptor } = this.#store
    if (!encryptor) throw this.#store.lockedError()
    try {
      return encryptor.decrypt(text)
    } catch {
      for (const key of retiredKeysOf(this.#store)) {
        try {
          return key.decrypt(text)
        } catch {
          // It may be under the next.
        }
      }
    }
    throw new ConfigError(
      'wrong_key',
      'A stored secret does not open with this key. If the key was just replaced, try again; if not, enter the secret again.',
    )
  }
}
