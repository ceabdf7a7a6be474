import type { Database, Migrations } from '@keywick/db'
import type { z } from 'zod'
import { APP, appSettings, generators } from './app-settings.js'
import { ConfigStore, type OwnerRows, type Write } from './config-store.js'
import { credentialsInUrl } from './credential-parts.js'
import type { Encryptor, MasterKey } from './encryption.js'
import { ConfigError } from './errors.js'
import { parseText, parseTyped, tidy } from './field-values.js'
import { type Field, type FieldSchema, readFields } from './fields.js'
import { KeyManager } from './key-manager.js'
import { type ModuleState, moduleState, stateShelf } from './module-state.js'
import { crossFieldProblems, refuse } from './problems.js'
import { warningAbout } from './secret-values.js'
import { migrations } from './tables.js'
import { tokenCipher } from './tokens.js'
import { Vault } from './vault.js'

/** How a {@link ConfigService} is set up. */
export interface ConfigServiceOptions {
  /**
   * The cipher for secrets, usually a {@link MasterKey}. Absent: a key is made and kept in the
   * database, unless that is sealed. `null`: none until `setEncryptor`.
   */
  encryptor?: Encryptor | null
  /** A key to use instead, from the moment that the database is rotated to it. */
  nextKey?: MasterKey | undefined
  /** The defaults of `app_name` and `app_description`. */
  app?: { name?: string; description?: string }
}

/** A field with its state, safe to show: a secret's `value` is always empty. */
export interface Setting extends Field {
  /** The stored text, or the default. */
  readonly value: string
  /** Whether a value is stored. */
  readonly isSet: boolean
  readonly canRegenerate: boolean
  /** What an admin should know about the stored value, such as that a secret is weak. */
  readonly warning?: string | undefined
}

interface Reading {
  rows: OwnerRows
  encryptor: Encryptor | undefined
  values: Readonly<Record<string, unknown>>
  missing: readonly string[]
  /** Why a field's schema can never give a value, by key. */
  faults: ReadonlyMap<string, string>
}

const isSecret = (field: Field, text: string) =>
  field.secret || (field.widget === 'url' && credentialsInUrl(text).length > 0)

const hasField = (schema: FieldSchema, key: string) =>
  readFields(schema).some((field) => field.key === key)

/**
 * Settings that change while the app runs. Each belongs to an owner: {@link APP}, or any name such as
 * `connector:<id>`. Reads come from memory, and follow other processes' writes within a second.
 */
export class ConfigService {
  /** For migrating several packages in one transaction; `start` also runs them. */
  static readonly migrations: Migrations = migrations
  /** Where the master key is kept, and how to replace it. */
  readonly key: KeyManager
  /** Secrets that are no settings, such as each user's tokens. */
  readonly vault: Vault
  readonly #db: Database
  readonly #store: ConfigStore
  readonly #states = new Map<string, ModuleState>()
  readonly #options: ConfigServiceOptions
  readonly #appSchema: ReturnType<typeof appSettings>
  readonly #schemas = new Map<string, FieldSchema[]>()
  #readings = new WeakMap<FieldSchema, Map<string, Reading>>()

  constructor(db: Database, options: ConfigServiceOptions = {}) {
    const { encryptor, nextKey } = options
    const usesStoredKey = encryptor !== null && !encryptor?.disabled
    this.#store = new ConfigStore(db, { usesStoredKey, nextKey })
    this.#db = db
    this.key = new KeyManager(db, this.#store)
    this.vault = new Vault(db, this.#store)
    // A process that has lost the key keeps no plaintext either.
    this.key.onChange(() => {
      this.#readings = new WeakMap()
    })
    this.#options = options
    this.#appSchema = appSettings(options.app ?? {})
    this.#schemas.set(APP, [this.#appSchema])
  }

  /** Migrates, loads and checks the key. A wrong key fails with `wrong_key` and changes nothing. */
  async start(): Promise<void> {
    await this.#store.start()
    try {
      const encryptor = await this.#firstEncryptor()
      if (encryptor && !encryptor.disabled) await this.#store.useEncryptor(encryptor)
      await this.#generateMissing()
    } catch (error) {
      await this.close()
      throw error
    }
  }

  /** Stops following other processes' changes. */
  close(): Promise<void> {
    return this.#store.close()
  }

  /** Calls `listener`, which must not throw, after any process's change. Returns the way to stop. */
  onChange(listener: () => void): () => void {
    this.#store.rowListeners.add(listener)
    return () => void this.#store.rowListeners.delete(listener)
  }

  /** Starts to use a cipher, and encrypts the secrets that were stored without one. */
  async setEncryptor(encryptor: Encryptor): Promise<void> {
    if (encryptor.disabled) return
    await this.#store.useEncryptor(encryptor)
    await this.#generateMissing()
    for (const [owner, schemas] of this.#schemas) {
      await this.#encryptExposed(owner, schemas.flatMap(readFields))
    }
  }

  /** Whether secrets cannot be read, because this process lacks their key. */
  get locked(): boolean {
    return this.#store.locked
  }

  /** While {@link locked}: why, and how to unlock. */
  get lockedReason(): string | undefined {
    return this.locked ? this.#store.lockedError().message : undefined
  }

  /** The cipher for one user's `wick_enc_` tokens, also earlier keys'. It needs a {@link MasterKey}. */
  tokensFor(userId: string): Encryptor {
    return tokenCipher(this.#store, userId)
  }

  /** The way out when the key is lost: deletes it and every secret under it, and lists them. */
  discardSecrets(): Promise<{ owner: string; key: string }[]> {
    return this.#store.discardSecrets()
  }

  /** The app's own settings. */
  get app(): Readonly<{
    appName: string
    appDescription: string
    appUrl?: string | undefined
    sessionSecret: string
    adminPasswordChanged: boolean
  }> {
    return this.read(APP, this.#appSchema)
  }

  /**
   * Adds a schema's fields to an owner, in place of any with the same keys. Stored values stay; one
   * that became secret is encrypted.
   */
  async declare(owner: string, schema: FieldSchema): Promise<void> {
    const fields = readFields(schema)
    const others = (this.#schemas.get(owner) ?? []).filter((other) =>
      readFields(other).some(({ key }) => !hasField(schema, key)),
    )
    this.#schemas.set(owner, [...others, schema])
    await this.#encryptExposed(owner, fields)
  }

  /**
   * An owner's settings with their types. A required one that is {@link missing} is `undefined`.
   * The object is frozen, and stays the same one until a setting changes.
   */
  read<Schema extends FieldSchema>(owner: string, schema: Schema): Readonly<z.output<Schema>> {
    return this.#read(owner, schema).values as z.output<Schema>
  }

  /** One setting as text: the stored value, else its default, else empty. */
  get(owner: string, key: string): string {
    const field = this.#findField(owner, key)
    const row = this.#store.rowsOf(owner).get(field?.key ?? key)
    return row ? this.#store.plaintext(row) : (field?.defaultValue ?? '')
  }

  /** The keys that need a value: required and unset, or no longer valid. */
  missing(owner: string): string[] {
    const schemas = this.#schemas.get(owner) ?? []
    if (schemas.every((schema) => this.#read(owner, schema).missing.length === 0)) return []
    return schemas.flatMap((schema) =>
      this.#read(owner, schema).missing.filter(
        (key) => schemas.findLast((each) => hasField(each, key)) === schema,
      ),
    )
  }

  /** An owner's declared settings, for a form or a listing. */
  list(owner: string): Setting[] {
    const schemas = this.#schemas.get(owner) ?? []
    const faults = new Map(schemas.flatMap((schema) => [...this.#read(owner, schema).faults]))
    return this.#fieldsOf(owner).map((field) => {
      const row = this.#store.rowsOf(owner).get(field.key)
      const secret = field.secret || row?.secret === 1
      const warning =
        faults.get(field.key) ??
        (row && !this.locked && warningAbout(field, this.#store.plaintext(row)))
      return {
        ...field,
        secret,
        defaultValue: secret ? '' : field.defaultValue,
        value: secret ? '' : (row?.value ?? field.defaultValue),
        isSet: row !== undefined,
        canRegenerate: owner === APP && generators.has(field.key),
        ...(warning && { warning }),
      }
    })
  }

  /**
   * Validates and stores some settings, all or none. Name each by its key or its property name.
   * Empty text or `null` clears the setting, and `undefined` leaves it as it is.
   */
  async set(owner: string, values: Readonly<Record<string, unknown>>): Promise<void> {
    const writes = this.#validated(owner, values)
    await this.#store.update(owner, (rows) => {
      const storedText = (key: string) => {
        const row = rows.get(key)
        return row ? this.#store.plaintext(row) : ''
      }
      refuse(crossFieldProblems(this.#schemas.get(owner) ?? [], writes, storedText))
      return writes
    })
  }

  /** Validates each value as `set` would, and stores nothing. */
  check(owner: string, values: Readonly<Record<string, unknown>>): void {
    this.#validated(owner, values)
  }

  /** Replaces a generated app setting, such as `session_secret`. */
  async regenerate(key: string): Promise<void> {
    const generate = generators.get(this.#requireField(APP, key).key)
    if (!generate) throw new ConfigError('cannot_regenerate', `"${key}" is not generated. Set it.`)
    await this.set(APP, { [key]: generate() })
  }

  /** What an owner remembers beside its settings. Declare the owner before it stores any. */
  state(owner: string): ModuleState {
    return this.#states.get(owner) ?? this.#newState(owner)
  }

  /** Deletes everything that an owner has stored and declared, and its state. */
  async deleteOwner(owner: string): Promise<void> {
    await this.#store.update(owner, (rows) =>
      [...rows.keys()].map((key) => ({ key, text: '', secret: false })),
    )
    if (owner === APP) return this.#generateMissing()
    for (const schema of this.#schemas.get(owner) ?? []) this.#readings.get(schema)?.delete(owner)
    this.#schemas.delete(owner)
    this.#states.delete(owner)
    await this.#db.transaction().execute((db) => this.vault.delete(db, stateShelf(owner)))
  }

  #newState(owner: string): ModuleState {
    const state = moduleState(this.#db, this.vault, owner, () => this.#schemas.has(owner))
    this.#states.set(owner, state)
    return state
  }

  async #firstEncryptor(): Promise<Encryptor | null> {
    const { encryptor: given, nextKey } = this.#options
    const found = this.#store.encryptor
    if (found && (given === undefined || found === nextKey)) return found
    if (given !== undefined) return given
    return this.key.seal ? null : this.#store.storedKey()
  }

  async #encryptExposed(owner: string, fields: readonly Field[]): Promise<void> {
    const exposed = (rows: OwnerRows): Write[] =>
      fields.flatMap((field) => {
        const row = rows.get(field.key)
        const isExposed = row && !row.secret && isSecret(field, row.value)
        return isExposed ? [{ key: field.key, text: row.value, secret: true }] : []
      })
    if (this.locked || exposed(this.#store.rowsOf(owner)).length === 0) return
    await this.#store.update(owner, exposed)
  }

  #validated(owner: string, values: Readonly<Record<string, unknown>>): Write[] {
    const problems: Record<string, string> = {}
    const given = Object.entries(values).filter(([, value]) => value !== undefined)
    const writes = given.map(([name, value]): Write => {
      const field = this.#requireField(owner, name)
      const text = tidy(field, value)
      const mayBeEmpty = !(owner === APP && generators.has(field.key))
      const parsed = text === '' && mayBeEmpty ? undefined : parseTyped(field, text)
      if (parsed && 'problem' in parsed) problems[field.key] = parsed.problem
      return { key: field.key, text, secret: isSecret(field, text) }
    })
    refuse(problems)
    return writes
  }

  async #generateMissing(): Promise<void> {
    const absent = (rows: OwnerRows) =>
      [...generators]
        .filter(([key]) => !rows.has(key))
        .map(([key, generate]) => ({ key, text: generate(), secret: true }))
    if (this.locked || absent(this.#store.rowsOf(APP)).length === 0) return
    await this.#store.update(APP, absent)
  }

  #read(owner: string, schema: FieldSchema): Reading {
    const rows = this.#store.rowsOf(owner)
    const { encryptor } = this.#store
    const byOwner = this.#readings.get(schema) ?? new Map<string, Reading>()
    const cached = byOwner.get(owner)
    if (cached?.rows === rows && cached.encryptor === encryptor) return cached

    const values: Record<string, unknown> = {}
    const missing: string[] = []
    const faults = new Map<string, string>()
    for (const field of readFields(schema)) {
      const row = rows.get(field.key)
      if (row?.encrypted && !encryptor) {
        // The other settings stay readable while secrets are locked.
        const get = () => this.#store.plaintext(row)
        Object.defineProperty(values, field.name, { get, enumerable: true })
        continue
      }
      const parsed = parseText(field, row ? this.#store.plaintext(row) : '')
      if ('isAsync' in parsed) faults.set(field.key, `${field.key}: ${parsed.problem}.`)
      if ('problem' in parsed) missing.push(field.key)
      else if (parsed.output !== undefined) values[field.name] = parsed.output
    }
    const reading = { rows, encryptor, values: Object.freeze(values), missing, faults }
    this.#readings.set(schema, byOwner.set(owner, reading))
    return reading
  }

  #fieldsOf(owner: string): Field[] {
    const fields = (this.#schemas.get(owner) ?? []).flatMap(readFields)
    return [...new Map(fields.map((field) => [field.key, field])).values()]
  }

  #findField(owner: string, name: string): Field | undefined {
    const fields = this.#fieldsOf(owner)
    const fold = (text: string) => text.replace(/[\s_-]/g, '').toLowerCase()
    return (
      fields.find(({ key }) => key === name) ??
      fields.find((field) => [field.key, field.name].map(fold).includes(fold(name)))
    )
  }

  #requireField(owner: string, name: string): Field {
    const field = this.#findField(owner, name)
    if (field) return field
    const keys = this.#fieldsOf(owner).map(({ key }) => key)
    const known = keys.length > 0 ? `The settings are: ${keys.join(', ')}.` : 'There are none here.'
    throw new ConfigError('unknown_key', `There is no setting "${name.slice(0, 64)}". ${known}`)
  }
}
