import { type Database, migrate, sql, type Topic, watchTopic } from '@keywick/db'
import { type Encryptor, MasterKey } from './encryption.js'
import { ConfigError } from './errors.js'
import { adoptKey, ensureStoredKey, type KeyRows, opens, readKeys, verifyKey } from './key-store.js'
import { type ConfigRow, type ConfigTables, migrations, putRow, VAULT_PREFIX } from './tables.js'

/** One owner's rows by key. A change replaces the map, so its identity says whether it is current. */
export type OwnerRows = ReadonlyMap<string, ConfigRow>

export interface Write {
  key: string
  /** Empty deletes the row. */
  text: string
  secret: boolean
}

const NO_ROWS: OwnerRows = new Map()
/** The app's owner name is empty, and an empty subject would read as none. */
const SUBJECT = 'owner '

/** The rows of the settings table in memory, and the cipher between them and the database. */
export class ConfigStore {
  readonly #db: ConfigTables
  #owners = new Map<string, OwnerRows>()
  #topic: Topic | undefined
  #keys: KeyRows = {}
  #encryptor: Encryptor | undefined
  /** Keys to switch to as soon as the database is under one of them. */
  readonly #standby = new Set<Encryptor>()
  readonly #usesStoredKey: boolean
  /** From then on a missing key means a reset, after which nothing may be stored in the clear. */
  #expectsKey = false
  /** Called when the key is replaced, gained or lost. */
  readonly keyListeners = new Set<() => void>()
  /** Called after each load. */
  readonly rowListeners = new Set<() => void>()

  constructor(db: Database, options: { usesStoredKey: boolean; nextKey?: Encryptor | undefined }) {
    this.#db = db
    this.#usesStoredKey = options.usesStoredKey
    if (options.nextKey) this.#standby.add(options.nextKey)
  }

  get encryptor(): Encryptor | undefined {
    return this.#encryptor
  }

  get keys(): KeyRows {
    return this.#keys
  }

  /** Secrets are encrypted, and this process has no key for them. */
  get locked(): boolean {
    return (this.#keys.key_check !== undefined || this.#expectsKey) && !this.#encryptor
  }

  lockedError(keys = this.#keys): ConfigError {
    return new ConfigError(
      'locked',
      keys.seal
        ? 'The app is sealed: its secrets are locked until the key holders unseal it. They can do that at /unseal on a server, or with --unlock on a command.'
        : 'Secrets are locked: this process does not have the current encryption key. Restart it with that key.',
    )
  }

  async start(): Promise<void> {
    await migrate(this.#db, migrations)
    this.#topic = await watchTopic(this.#db, 'configs', async (subject) => {
      await this.#load(subject?.slice(SUBJECT.length))
      for (const listener of this.rowListeners) listener()
    })
  }

  async close(): Promise<void> {
    await this.#topic?.close()
  }

  rowsOf(owner: string): OwnerRows {
    return this.#owners.get(owner) ?? NO_ROWS
  }

  plaintext(row: ConfigRow): string {
    if (!row.encrypted) return row.value
    if (this.#encryptor) return this.#encryptor.decrypt(row.value)
    throw this.lockedError()
  }

  async storedKey(): Promise<MasterKey> {
    const { encryption_key } = await readKeys(this.#db)
    return encryption_key ? new MasterKey(encryption_key) : this.write(ensureStoredKey)
  }

  async useEncryptor(encryptor: Encryptor): Promise<void> {
    const rows = [...this.#owners.values()].flatMap((owned) => [...owned.values()])
    const isCurrent = opens(encryptor, this.#keys.key_check ?? '')
    if (isCurrent && !rows.some((row) => row.secret && !row.encrypted)) {
      return this.#setKey(this.#keys, encryptor)
    }
    await verifyKey(this.#db, encryptor)
    await this.switchTo(encryptor, (db) => adoptKey(db, encryptor))
  }

  /** Runs a write that puts the database under `encryptor`. Rows and key change in memory together. */
  async switchTo<Result>(
    encryptor: Encryptor,
    work: (db: ConfigTables) => Promise<Result>,
  ): Promise<Result> {
    const wasOnStandby = this.#standby.has(encryptor)
    this.#standby.add(encryptor)
    try {
      return await this.write(work)
    } finally {
      if (!wasOnStandby) this.#standby.delete(encryptor)
    }
  }

  /** `plan` sees the owner's stored rows while no other process can change them. */
  async update(owner: string, plan: (rows: OwnerRows) => Write[]): Promise<void> {
    await this.write(async (db) => {
      const rows = await db
        .selectFrom('wick_configs')
        .selectAll()
        .where('owner', '=', owner)
        .execute()
      for (const { key, text, secret } of plan(new Map(rows.map((row) => [row.key, row])))) {
        if (text === '') {
          const owned = db.deleteFrom('wick_configs').where('owner', '=', owner)
          await owned.where('key', '=', key).execute()
          continue
        }
        const encryptor = secret ? await this.encryptorForWrite(db) : undefined
        const value = encryptor ? encryptor.encrypt(text) : text
        await putRow(db, { owner, key, value, secret: +secret, encrypted: encryptor ? 1 : 0 })
      }
    }, SUBJECT + owner)
  }

  /** Deletes the key and every secret under it. Returns what was deleted. */
  discardSecrets(): Promise<{ owner: string; key: string }[]> {
    this.#encryptor = undefined
    return this.write(async (db) => {
      await db.deleteFrom('wick_keys').execute()
      const secrets = db.deleteFrom('wick_configs').where('encrypted', '=', 1)
      return secrets.returning(['owner', 'key']).execute()
    })
  }

  write<Result>(work: (db: ConfigTables) => Promise<Result>, subject?: string): Promise<Result> {
    if (!this.#topic)
      throw new ConfigError('not_started', 'Call start() on the ConfigService first.')
    return this.#topic.write(work, subject)
  }

  async encryptorForWrite(db: ConfigTables): Promise<Encryptor | undefined> {
    // Another process may have replaced or discarded the key a moment ago.
    const keys = await readKeys(db)
    if (keys.key_check === undefined && !this.#encryptor && !this.locked) return undefined
    const encryptor = this.#keyFor(keys)
    if (encryptor) return encryptor
    throw this.lockedError(keys)
  }

  /** Of the keys within this process's reach, the one that the database is under. */
  #keyFor({ key_check = '', encryption_key }: KeyRows): Encryptor | undefined {
    const stored = this.#usesStoredKey && encryption_key ? new MasterKey(encryption_key) : undefined
    return [this.#encryptor, ...this.#standby, stored].find((key) => key && opens(key, key_check))
  }

  #setKey(keys: KeyRows, encryptor: Encryptor | undefined): void {
    const hasChanged = keys.key_check !== this.#keys.key_check || encryptor !== this.#encryptor
    this.#keys = keys
    this.#encryptor = encryptor
    this.#expectsKey ||= this.#usesStoredKey && keys.key_check !== undefined
    if (hasChanged) for (const listener of this.keyListeners) listener()
  }

  async #load(owner: string | undefined): Promise<void> {
    // One statement, so that a rotation cannot fall between the rows and their key.
    const { rows } = await sql<ConfigRow & { is_key: number }>`
      select 0 as is_key, owner, key, value, secret, encrypted from wick_configs
      where ${owner === undefined ? sql`owner not like ${`${VAULT_PREFIX}%`}` : sql`owner = ${owner}`}
      union all select 1, '', name, value, 0, 0 from wick_keys`.execute(this.#db)
    const loaded = new Map<string, Map<string, ConfigRow>>()
    const keys: Record<string, string> = {}
    for (const { is_key, ...row } of rows) {
      if (is_key) keys[row.key] = row.value
      else loaded.set(row.owner, (loaded.get(row.owner) ?? new Map()).set(row.key, row))
    }
    if (owner === undefined) {
      this.#owners = loaded
      return this.#setKey(keys, this.#keyFor(keys))
    }
    if (keys.key_check !== this.#keys.key_check) return this.#load(undefined)
    const owned = loaded.get(owner)
    if (owned) this.#owners.set(owner, owned)
    else this.#owners.delete(owner)
  }
}
