import { randomUUID } from 'node:crypto'
import type { ConfigService } from '@keywick/configs'
import { type Topic, watchTopic } from '@keywick/db'
import type { TagService } from '@keywick/tags'
import { denyOutdatedRequests } from '../audit/approval-requests.js'
import type { Connector, Operation, OperationState } from '../connector.js'
import { currentRoute, missingSettings } from '../credentials/route.js'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables, InstanceRow } from '../tables.js'
import { copyGuards } from './copy-guards.js'
import { type DocumentSummary, type LoadedDocument, readDocument } from './documents.js'
import { checkedLabel, type Instance, ownerOf, pathOf } from './instance.js'
import { withoutFixedInputs } from './offered-operations.js'
import { type Comparison, followSwitches, type Successor } from './operation-changes.js'
import { readMarks, withMarks } from './read-only-marks.js'
import { closeReviews, openReviews } from './reviews.js'

/** How a new instance starts. */
export interface NewInstance {
  settings?: Record<string, unknown>
  createdBy?: string
  /** Filter tags, by name or id, which it has from its first moment. A new name makes one. */
  tags?: readonly string[]
  /** Without a filter tag, it is for admins only until they say who may use it. */
  closed?: boolean
}

interface Services {
  configs: ConfigService
  tags: TagService
  /** Gives rules that hold after operations were renamed, from old key to new, or throws. */
  renameInRules(rules: string, renames: ReadonlyMap<string, string>): Promise<string>
}

/** The instances and their switches, in memory. */
export class InstanceStore {
  readonly #db: ConnectorTables
  readonly #connectors: ReadonlyMap<string, Connector>
  readonly #configs: ConfigService
  readonly #tags: TagService
  readonly #renameInRules: Services['renameInRules']
  /** The labels of deleted instances, by id. */
  readonly deletedLabels = new Map<string, string>()
  readonly #instances = new Map<string, Instance>()
  readonly #switches = new Map<string, Map<string, string>>()
  readonly #documents = new Map<string, LoadedDocument>()
  /** Instances whose document this process has asked for, and so keeps up to date. */
  readonly #wanted = new Set<string>()
  readonly #loading = new Map<string, Promise<void>>()
  /** Called after each change, by any process. */
  onChange: () => void = () => {}
  #newestFirst: Instance[] | undefined
  #topic: Topic | undefined

  constructor(db: ConnectorTables, connectors: ReadonlyMap<string, Connector>, services: Services) {
    this.#db = db
    this.#connectors = connectors
    this.#configs = services.configs
    this.#tags = services.tags
    this.#renameInRules = services.renameInRules
  }

  async start(): Promise<void> {
    this.#topic = await watchTopic(this.#db, 'connectors', (id) => this.#load(id))
    for (const connector of this.#connectors.values()) {
      const instances = this.withKey(connector.key)
      if (instances.length === 0)
        await this.create(connector, connector.name, { onlyIfFirst: true })
      for (const { path } of instances) await this.#tags.ensureDefaults(path, connector.defaultTags)
    }
  }

  async close(): Promise<void> {
    await this.#topic?.close()
  }

  resolve(idOrKey: string): Instance | undefined {
    const instance = this.#instances.get(idOrKey)
    if (instance) return instance
    const folded = idOrKey.trim().toLowerCase()
    const [only, another] = this.withKey(folded)
    return another ? undefined : (only ?? this.#instances.get(folded))
  }

  list(): readonly Instance[] {
    this.#newestFirst ??= [...this.#instances.values()].sort(
      (a, b) => +b.createdAt - +a.createdAt || (a.key < b.key ? -1 : 1),
    )
    return this.#newestFirst
  }

  withKey(key: string): Instance[] {
    return this.list().filter((instance) => instance.key === key)
  }

  /** Reads an instance's document on first use, so that starting a process never pays for it. */
  loadDocument({ id, connector }: Instance): Promise<void> | undefined {
    const reader = connector?.documentReader
    if (!reader || this.#documents.has(id)) return undefined
    this.#wanted.add(id)
    const loading =
      this.#loading.get(id) ??
      readDocument(this.#db, id, reader)
        .then((document) => {
          // A change that arrived meanwhile has brought a newer one.
          if (!this.#documents.has(id)) this.#documents.set(id, document)
        })
        .finally(() => this.#loading.delete(id))
    this.#loading.set(id, loading)
    return loading
  }

  contentsOf({ id, connector, document }: Instance): Omit<LoadedDocument, 'id'> {
    const loaded = this.#documents.get(id)
    if (loaded?.id) return loaded
    if (loaded || !document || !connector?.documentReader)
      return { operations: connector?.operations ?? new Map(), notes: [] }
    throw new ConnectorError('not_loaded', 'Call loadDocuments() on the ConnectorService first.')
  }

  /** The operations as callers get them. */
  offerOf(instance: Instance): ReadonlyMap<string, Operation> {
    const { operations } = this.contentsOf(instance)
    if (!instance.document) return operations
    return withoutFixedInputs(operations, currentRoute(instance, this.#configs)?.home?.fixed)
  }

  /** What an admin must still give an instance. */
  missing(instance: Instance): string[] {
    const { connector, document } = instance
    const settings = missingSettings(instance, this.#configs, currentRoute(instance, this.#configs))
    const reader = connector?.documentReader
    if (!reader || reader.optional || document) return settings
    return [...settings, reader.discover ? 'operations' : 'document']
  }

  stateOf(id: string, operation: Operation): OperationState {
    const state = this.#switches.get(id)?.get(operation.key)
    return (state ?? (operation.destructive ? 'off' : 'on')) as OperationState
  }

  /** The row comes last, so that no process sees an instance without its settings and filter tags. */
  async create(
    connector: Connector,
    label: string,
    options: NewInstance & { onlyIfFirst?: boolean; original?: Instance },
  ): Promise<string> {
    const id = randomUUID()
    const row: InstanceRow = {
      id,
      key: connector.key,
      label: checkedLabel(label),
      disabled: 0,
      calls_per_minute: null,
      document: null,
      created_by: options.createdBy ?? null,
      created_at: Date.now(),
    }
    let stored = false
    try {
      await this.#configs.declare(ownerOf(id), connector.config)
      if (options.settings) await this.#configs.set(ownerOf(id), options.settings)
      await this.#tags.ensureDefaults(pathOf(id), connector.defaultTags)
      await this.#setAccess(pathOf(id), options)
      await this.#write(id, async (db) => {
        const siblings = db.selectFrom('wick_connectors').select('id').where('key', '=', row.key)
        if (options.onlyIfFirst && (await siblings.executeTakeFirst())) return
        await db.insertInto('wick_connectors').values(row).execute()
        if (options.original) await copyGuards(db, options.original.id, id)
        stored = true
      })
    } finally {
      if (!stored) await this.#forget(id)
    }
    return id
  }

  async #setAccess(path: string, options: NewInstance & { original?: Instance }): Promise<void> {
    const { tags: names = [], closed = false, original } = options
    const tags = this.#tags
    if (original) {
      const held = tags.ofItem(original.path).filter((tag) => !tag.isSystem)
      const adminsOnly = tags.audienceOf(original.path) === 'admins'
      await tags.setItemTags(
        path,
        held.map((tag) => tag.id),
        { adminsOnly },
      )
    }
    const add: string[] = []
    for (const name of names) add.push((await tags.ensureFilter(name)).id)
    if (add.length > 0) await tags.setItemTags(path, { add })
    // A tag that only groups limits nobody, which is not what was meant.
    if ((closed || add.length > 0) && tags.audienceOf(path) === 'everyone')
      await tags.setItemTags(path, {}, { adminsOnly: true })
  }

  async update(id: string, changes: Partial<InstanceRow>): Promise<void> {
    await this.#write(id, (db) =>
      db
        .updateTable('wick_connectors')
        .set({ id, ...changes })
        .where('id', '=', id)
        .execute(),
    )
  }

  async setState(id: string, operations: readonly string[], state: OperationState): Promise<void> {
    await this.#write(id, async (db) => {
      for (const operation of operations) {
        await db
          .insertInto('wick_connector_switches')
          .values({ connector_id: id, operation, state })
          .onConflict((row) => row.columns(['connector_id', 'operation']).doUpdateSet({ state }))
          .execute()
        await closeReviews(db, id, operation)
      }
    })
  }

  async setReadOnly(
    id: string,
    operations: readonly Operation[],
    readOnly: boolean | undefined,
  ): Promise<void> {
    await this.#write(id, async (db) => {
      const row = await db
        .selectFrom('wick_connectors')
        .select('read_only_marks')
        .where('id', '=', id)
        .executeTakeFirst()
      const read_only_marks = withMarks(row?.read_only_marks, operations, readOnly)
      await db
        .updateTable('wick_connectors')
        .set({ read_only_marks })
        .where('id', '=', id)
        .execute()
    })
  }

  /** Stores a document, and moves the switches and the waiting requests along with its operations. */
  async setDocument(
    id: string,
    summary: DocumentSummary,
    stored: { content: string; notes: string },
    comparison: Comparison,
    initialState: (successor: Successor) => OperationState | undefined,
    isHeld: (successor: Successor) => boolean,
  ): Promise<void> {
    await this.#write(id, async (db) => {
      const document = JSON.stringify(summary)
      const update = db.updateTable('wick_connectors').set({ document }).where('id', '=', id)
      const updated = await update.returning('rules').executeTakeFirst()
      if (!updated) return
      const renames = new Map(
        comparison.changes.changed.flatMap(({ key, was }) => (was ? [[was, key] as const] : [])),
      )
      if (updated.rules && renames.size > 0) {
        const rules = await this.#renameInRules(updated.rules, renames)
        await db.updateTable('wick_connectors').set({ rules }).where('id', '=', id).execute()
      }
      await db.deleteFrom('wick_connector_documents').where('connector_id', '=', id).execute()
      const row = { connector_id: id, id: summary.id, ...stored }
      await db.insertInto('wick_connector_documents').values(row).execute()
      const removal = db.deleteFrom('wick_connector_switches').where('connector_id', '=', id)
      const old = await removal.returningAll().execute()
      const switches = new Map(old.map(({ operation, state }) => [operation, state]))
      for (const [operation, state] of followSwitches(switches, comparison, initialState)) {
        const switchRow = { connector_id: id, operation, state }
        await db.insertInto('wick_connector_switches').values(switchRow).execute()
      }
      await openReviews(db, id, comparison, isHeld)
      const unchanged = comparison.successors.flatMap(({ operation: { key, route }, before }) =>
        before?.key === key && before.route === route ? key : [],
      )
      await denyOutdatedRequests(db, id, new Set(unchanged))
    })
  }

  async delete(id: string): Promise<void> {
    await this.#write(id, async (db) => {
      await closeReviews(db, id)
      await db.deleteFrom('wick_connector_switches').where('connector_id', '=', id).execute()
      await db.deleteFrom('wick_connector_documents').where('connector_id', '=', id).execute()
      const removal = db.deleteFrom('wick_connectors').where('id', '=', id)
      const deleted = await removal.returning(['id', 'label']).executeTakeFirst()
      if (deleted) await db.insertInto('wick_deleted_connectors').values(deleted).execute()
    })
    await this.#forget(id)
  }

  /** Settings before tags: a process that has not caught up must not find it open and working. */
  async #forget(id: string): Promise<void> {
    await this.#configs.deleteOwner(ownerOf(id))
    await this.#tags.forgetItem(pathOf(id))
  }

  #write(id: string, work: (db: ConnectorTables) => Promise<unknown>): Promise<unknown> {
    if (!this.#topic)
      throw new ConnectorError('not_started', 'Call start() on the ConnectorService first.')
    return this.#topic.write(work, id)
  }

  async #load(only: string | undefined): Promise<void> {
    let rowQuery = this.#db.selectFrom('wick_connectors').selectAll()
    let switchQuery = this.#db.selectFrom('wick_connector_switches').selectAll()
    if (only) {
      rowQuery = rowQuery.where('id', '=', only)
      switchQuery = switchQuery.where('connector_id', '=', only)
    }
    const instances = (await rowQuery.execute()).map((row) => this.#toInstance(row))
    const switches = await switchQuery.execute()
    if (!only || instances.length === 0) {
      const deleted = await this.#db.selectFrom('wick_deleted_connectors').selectAll().execute()
      for (const { id, label } of deleted) this.deletedLabels.set(id, label)
    }
    const documents = new Map<string, LoadedDocument>()
    for (const { id, owner, connector, document } of instances) {
      if (connector) await this.#configs.declare(owner, connector.config)
      if (!connector?.documentReader || !this.#wanted.has(id)) continue
      const held = this.#documents.get(id)
      const isCurrent = held?.id === (document?.id ?? '')
      documents.set(
        id,
        isCurrent ? held : await readDocument(this.#db, id, connector.documentReader),
      )
    }
    for (const id of only ? [only] : this.#instances.keys()) {
      this.#instances.delete(id)
      this.#switches.delete(id)
      this.#documents.delete(id)
    }
    for (const [id, document] of documents) this.#documents.set(id, document)
    for (const instance of instances) this.#instances.set(instance.id, instance)
    for (const { connector_id: id, operation, state } of switches) {
      this.#switches.set(id, (this.#switches.get(id) ?? new Map()).set(operation, state))
    }
    this.#newestFirst = undefined
    this.onChange()
  }

  #toInstance(row: InstanceRow): Instance {
    return Object.freeze({
      id: row.id,
      key: row.key,
      label: row.label,
      disabled: row.disabled === 1,
      callsPerMinute: row.calls_per_minute ?? undefined,
      document: row.document ? JSON.parse(row.document) : undefined,
      rules: row.rules ?? undefined,
      removedFields: row.removed_fields ? JSON.parse(row.removed_fields) : undefined,
      readOnlyMarks: readMarks(row.read_only_marks),
      connector: this.#connectors.get(row.key),
      owner: ownerOf(row.id),
      path: pathOf(row.id),
      createdBy: row.created_by ?? undefined,
      createdAt: new Date(row.created_at),
    })
  }
}
