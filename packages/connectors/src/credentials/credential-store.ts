import { randomUUID } from 'node:crypto'
import type { Vault } from '@keywick/configs'
import { type Topic, watchTopic } from '@keywick/db'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables, CredentialRow } from '../tables.js'
import type { Holder } from './stored.js'

/** A record in memory. Its secret stays encrypted until a call needs it. */
export interface Held extends CredentialRow {
  sealed: string | undefined
}

/** What to write: the fields that change, and `secret` unless it stays. `null` removes it. */
export type Change = Partial<Omit<CredentialRow, 'connector_id' | 'holder' | 'stamp'>> & {
  secret?: object | null
}

const NONE: ReadonlyMap<Holder, Held> = new Map()
const shelfOf = (id: string) => `credentials:${id}`

/** What instances hold beside their settings: people's credentials, tokens and their health. */
export class CredentialStore {
  /** Called after each change, by any process. */
  onChange: () => void = () => {}
  readonly #db: ConnectorTables
  readonly #vault: Vault
  readonly #byInstance = new Map<string, Map<Holder, Held>>()
  #topic: Topic | undefined
  #loading: Promise<unknown> = Promise.resolve()

  constructor(db: ConnectorTables, vault: Vault) {
    this.#db = db
    this.#vault = vault
  }

  async start(): Promise<void> {
    this.#topic = await watchTopic(this.#db, 'credentials', (subject) => {
      const [id, holder] = JSON.parse(subject ?? '[]')
      return this.load(id, holder)
    })
  }

  async close(): Promise<void> {
    await this.#topic?.close()
    await this.#loading
  }

  of(id: string): ReadonlyMap<Holder, Held> {
    return this.#byInstance.get(id) ?? NONE
  }

  open<Value>({ sealed }: Held): Value | undefined {
    return sealed === undefined ? undefined : JSON.parse(this.#vault.open(sealed))
  }

  /**
   * Changes or makes one record. `plan` sees it while no other process can change it, and returns
   * nothing to leave it. Resolves with whether it was written.
   */
  write(id: string, holder: Holder, plan: (row?: CredentialRow) => Change | undefined) {
    return this.#write([id, holder], async (db) => {
      const row = await this.#rows(db, id, holder).executeTakeFirst()
      const change = plan(row)
      const instance = db.selectFrom('wick_connectors').select('id').where('id', '=', id)
      if (!change || !(await instance.executeTakeFirst())) return false
      const { secret, ...fields } = change
      const stamp = randomUUID()
      const next: CredentialRow = {
        ...(row ?? { connection: stamp, kind: 'key', place: '', account: null, problem: null }),
        created_at: row?.created_at ?? Date.now(),
        ...fields,
        connector_id: id,
        holder,
        stamp,
      }
      await db
        .insertInto('wick_connector_credentials')
        .values(next)
        .onConflict((conflict) => conflict.columns(['connector_id', 'holder']).doUpdateSet(next))
        .execute()
      if (secret) await this.#vault.put(db, shelfOf(id), holder, JSON.stringify(secret))
      else if (secret === null) await this.#vault.delete(db, shelfOf(id), holder)
      return true
    })
  }

  /** Deletes one record, all of an instance, or all of a holder. Resolves with their number. */
  delete(id: string | undefined, holder?: Holder): Promise<number> {
    return this.#write([id, holder], async (db) => {
      const rows = await this.#rows(db, id, holder).execute()
      for (const each of new Set(rows.map((row) => row.connector_id))) {
        await this.#vault.delete(db, shelfOf(each), holder)
        await db
          .deleteFrom('wick_connector_credentials')
          .where('connector_id', '=', each)
          .$if(holder !== undefined, (query) => query.where('holder', '=', holder as Holder))
          .execute()
      }
      return rows.length
    })
  }

  /** Brings memory up to date with the database. `afresh` also reads the secrets that look unchanged. */
  load(id?: string, holder?: Holder, afresh = false): Promise<void> {
    // In turn, so that an older reading never replaces a newer one.
    const turn = this.#loading.then(() => this.#load(id ?? undefined, holder ?? undefined, afresh))
    this.#loading = turn.catch(() => {})
    return turn
  }

  async #load(id: string | undefined, holder: Holder | undefined, afresh: boolean): Promise<void> {
    const rows = await this.#rows(this.#db, id, holder).execute()
    const stored = new Map<string, Map<Holder, CredentialRow>>()
    for (const row of rows) {
      const { connector_id: key } = row
      stored.set(key, (stored.get(key) ?? new Map()).set(row.holder, row))
    }
    for (const key of id ? [id] : new Set([...stored.keys(), ...this.#byInstance.keys()])) {
      const held = this.#byInstance.get(key) ?? new Map<Holder, Held>()
      const changed = [...(stored.get(key)?.values() ?? [])].filter(
        (row) => afresh || held.get(row.holder)?.stamp !== row.stamp,
      )
      const names = changed.map((row) => row.holder)
      const sealed = await this.#vault.read(shelfOf(key), names)
      for (const row of changed) held.set(row.holder, { ...row, sealed: sealed.get(row.holder) })
      for (const each of holder ? [holder] : held.keys())
        if (!stored.get(key)?.has(each)) held.delete(each)
      if (held.size > 0) this.#byInstance.set(key, held)
      else this.#byInstance.delete(key)
    }
    this.onChange()
  }

  #rows(db: ConnectorTables, id: string | undefined, holder: Holder | undefined) {
    let query = db.selectFrom('wick_connector_credentials').selectAll()
    if (id) query = query.where('connector_id', '=', id)
    return holder ? query.where('holder', '=', holder) : query
  }

  #write<Result>(subject: unknown[], work: (db: ConnectorTables) => Promise<Result>) {
    if (!this.#topic)
      throw new ConnectorError('not_started', 'Call start() on the ConnectorService first.')
    return this.#topic.write(work, JSON.stringify(subject))
  }
}
