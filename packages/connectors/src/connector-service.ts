import type { ConfigService } from '@keywick/configs'
import type { Database, Migrations } from '@keywick/db'
import { listed } from '@keywick/support'
import type { Actor, TagService } from '@keywick/tags'
import { assemble, type ConnectorServiceOptions } from './assemble.js'
import type { Runs } from './audit/runs.js'
import type { Call, CallOrigin, Outcome } from './call.js'
import type { CallObserver } from './calls/executor.js'
import type { Rules } from './calls/rules.js'
import type {
  Connector,
  DocumentNote,
  Operation,
  OperationChanges,
  OperationState,
  ResourceState,
} from './connector.js'
import type { Credentials } from './credentials/credentials.js'
import { ConnectorError } from './errors.js'
import type { Approvals } from './guards/approvals.js'
import { checkedFields } from './guards/removed-fields.js'
import { mayUse } from './guards/target.js'
import { type CheckResult, checkInstance } from './instances/check.js'
import { exportDocument, readCompiled } from './instances/compiled-document.js'
import { describeInstance } from './instances/describe-instance.js'
import { type DocumentSource, readSource } from './instances/document-source.js'
import { download } from './instances/download.js'
import { checkedLabel, type Instance } from './instances/instance.js'
import type { InstanceStore, NewInstance } from './instances/instance-store.js'
import { isReadOnly } from './instances/read-only-marks.js'
import { type Review, readReviews } from './instances/reviews.js'
import { type FetchedDocument, readerOf, supplyOperations } from './instances/supply.js'
import type { KeptResults } from './results/kept-results.js'
import { MAX_CALLS_PER_MINUTE } from './settings.js'
import { migrations } from './tables.js'

function checkedLimit(limit: number | null | undefined) {
  if (typeof limit !== 'number') return limit
  if (Number.isInteger(limit) && limit >= 1 && limit <= MAX_CALLS_PER_MINUTE) return limit
  throw new ConnectorError(
    'invalid_limit',
    `A limit is a whole number from 1 to ${MAX_CALLS_PER_MINUTE}.`,
  )
}

/**
 * The registered connectors, their instances, and the one path by which they are called. Wherever an
 * instance is asked for, its connector's key will do while that has one instance.
 */
export class ConnectorService {
  /** For migrating several packages in one transaction; `start` also runs them. */
  static readonly migrations: Migrations = migrations
  /** The registered connectors by key, in the order given. */
  readonly connectors: ReadonlyMap<string, Connector>
  /** The audit log. */
  readonly runs: Runs
  /** Decisions on the calls that must ask first. */
  readonly approvals: Approvals
  /** Conditions on calls, which allow them, refuse them or make them ask. */
  readonly rules: Rules
  /** Results that were too large for one reply. */
  readonly keptResults: KeptResults
  /** The accounts and keys that people connect. */
  readonly credentials: Credentials
  readonly #db: Database
  readonly #configs: ConfigService
  readonly #tags: TagService
  readonly #instances: InstanceStore
  readonly #parts: ReturnType<typeof assemble>

  constructor(db: Database, options: ConnectorServiceOptions) {
    const parts = assemble(db, options, {
      get: (id) => this.get(id),
      mayCall: (user, id, key) => this.#mayCall(user, id, key),
    })
    this.#parts = parts
    this.#db = db
    this.#configs = options.configs
    this.#tags = options.tags
    this.#instances = parts.instances
    this.connectors = parts.connectors
    this.runs = parts.runs
    this.approvals = parts.approvals
    this.rules = parts.rules
    this.keptResults = parts.keptResults
    this.credentials = parts.credentials
  }

  /** Migrates, gives each connector without an instance an empty one, and closes dead processes' runs. */
  start(): Promise<void> {
    return this.#parts.start()
  }

  /** Cancels the calls in flight, records that, and stops. */
  close(): Promise<void> {
    return this.#parts.close()
  }

  /** Checks access, records the call, runs it and records the result. A failure is an outcome. */
  execute(call: Call): Promise<Outcome> {
    return this.#parts.executor.execute(call)
  }

  /** Resolves when no call is in flight, or when `signal` aborts. For a drain before `close`. */
  idle(signal?: AbortSignal): Promise<void> {
    return this.#parts.executor.idle(signal)
  }

  /** Fails, with the database's reason, unless a call could be recorded now. It leaves no run. */
  probeLog(): Promise<void> {
    return this.#parts.audit.probe()
  }

  /** Tells `observer`, which must not throw, how each call ends. Returns the way to stop. */
  observe(observer: CallObserver): () => void {
    this.#parts.executor.observers.add(observer)
    return () => void this.#parts.executor.observers.delete(observer)
  }

  /** Repeats a run's input with today's settings and access. Members can retry only their own. */
  async retry(runId: string, origin: CallOrigin): Promise<Outcome> {
    const run = await this.runs.find(runId)
    if (!run || (origin.user.role !== 'admin' && run.userId !== origin.user.id)) {
      throw new ConnectorError('not_found', 'There is no such run, or it is not yours.')
    }
    if (run.input === undefined) {
      throw new ConnectorError('not_retryable', 'That call was refused before its input was kept.')
    }
    if (run.input.includes('[redacted]') || run.input.includes('"[omitted]"')) {
      throw new ConnectorError(
        'not_retryable',
        "A part of that call's input was left out of the log, so a retry would send something else. Make the call again.",
      )
    }
    const { connectorId, operation } = run
    const input: unknown = JSON.parse(run.input)
    return this.#parts.executor.execute(
      { ...origin, connectorId, operation, input, source: 'retry' },
      { parentId: run.id },
    )
  }

  /** Every instance, newest first; or those that `user` and their token may use, disabled ones included. */
  list(user?: Actor): Instance[] {
    return this.#instances.list().filter((instance) => !user || mayUse(user, instance, this.#tags))
  }

  /** One instance. With `user`, only if they and their token may use it. */
  find(id: string, user?: Actor): Instance | undefined {
    const instance = this.#instances.resolve(id)
    return instance && (!user || mayUse(user, instance, this.#tags)) ? instance : undefined
  }

  /**
   * Whether access and the token's limits let `user` call an operation, and so read its results.
   * Switches and rules are not asked.
   */
  permits(user: Actor, id: string, operationKey: string): boolean {
    const instance = this.find(id, user)
    if (!instance || !user.token?.readOnly) return instance !== undefined
    const operation = this.#instances.contentsOf(instance).operations.get(operationKey)
    return operation !== undefined && isReadOnly(instance, operation)
  }

  /** Like `permits`, and the instance and the operation are on. */
  async #mayCall(user: Actor, id: string, key: string): Promise<boolean> {
    if (this.#configs.locked || this.find(id, user)?.disabled !== false) return false
    await this.loadDocuments(id)
    return this.operations(id, user).some(
      ({ operation, state }) => operation.key === key && state !== 'off',
    )
  }

  /** The label of the instance with this id, also after it was deleted. */
  labelOf(id: string): string | undefined {
    return this.find(id)?.label ?? this.#instances.deletedLabels.get(id)
  }

  /** The deleted instances, which the log may still name. */
  deleted(): { id: string; label: string }[] {
    return [...this.#instances.deletedLabels].map(([id, label]) => ({ id, label }))
  }

  /** Like `find`, but says why there is none. */
  get(id: string): Instance {
    const instance = this.find(id)
    if (instance) return instance
    const ids = this.#instances.withKey(id).map((each) => `${each.id} (${each.label})`)
    if (ids.length > 1) {
      throw new ConnectorError(
        'ambiguous',
        `"${id}" has several instances. Name one: ${listed(ids)}.`,
      )
    }
    throw new ConnectorError('not_found', `There is no connector "${id}". See "connector list".`)
  }

  /** Whether an instance can be called, or why not. */
  status(id: string): 'ready' | 'needs_setup' | 'disabled' | 'orphaned' {
    const { connector, disabled } = this.get(id)
    if (!connector) return 'orphaned'
    if (disabled) return 'disabled'
    return this.missing(id).length > 0 ? 'needs_setup' : 'ready'
  }

  /** What an admin must still give an instance: the keys of settings, and `document`, or `operations` that are yet to be discovered. */
  missing(id: string): string[] {
    return this.#instances.missing(this.get(id))
  }

  /** What an LLM is told about an instance. */
  describe(id: string): string {
    return describeInstance(this.get(id), this.#configs)
  }

  /**
   * Brings one instance's document into memory, or every instance's. Call it before `operations` and
   * `documentNotes`. Only the first call reads the database.
   */
  async loadDocuments(id?: string): Promise<void> {
    for (const instance of id ? [this.get(id)] : this.#instances.list()) {
      const loading = this.#instances.loadDocument(instance)
      if (loading) await loading
      // Rules that do not compile refuse each call, and say why then.
      if (instance.rules && !this.#parts.ruleBook.held(instance))
        await this.#parts.ruleBook.load(instance).catch(() => {})
    }
  }

  /**
   * Gives an instance the document that its operations come from. A refused one changes nothing.
   * Each switch follows its operation's route, also to a new key.
   */
  async setDocument(
    id: string,
    source: DocumentSource,
    { only }: { /** Tags or paths to take. Default: all. */ only?: readonly string[] } = {},
  ): Promise<Instance & { changes: OperationChanges }> {
    const changes = await this.setFetchedDocument(
      id,
      await this.fetchDocument(id, source, { only }),
    )
    return { ...this.get(id), changes }
  }

  /** The slow half of `setDocument`, or without `source` of `refresh`. It stores no operation. */
  async fetchDocument(
    id: string,
    source?: DocumentSource,
    { only }: { only?: readonly string[] | undefined } = {},
  ): Promise<FetchedDocument> {
    const instance = this.get(id)
    if (!source) return this.#parts.discovery.fetch(instance.id)
    const reader = readerOf(instance)
    if (reader.discover) {
      const fix = 'Run "connector refresh".'
      throw new ConnectorError(
        'invalid_document',
        `"${instance.label}" asks its server for its operations. ${fix}`,
      )
    }
    const { name, text, readNeighbour } = await readSource(source, (url) =>
      download(this.#parts, instance, url, this.#parts.closed),
    )
    return { source: name, compiled: await reader.compile(text, name, { only, readNeighbour }) }
  }

  /** Stores what `fetchDocument` gave, here or on another install, for an instance of the same connector. */
  setFetchedDocument(id: string, { source, compiled }: FetchedDocument): Promise<OperationChanges> {
    return supplyOperations(this.#parts, this.get(id), source, compiled)
  }

  /**
   * Asks the upstream of an instance, such as an MCP server, for its operations again. Where the
   * identity is personal, it asks as `user`, or else as the user who was asked last.
   */
  refresh(id: string, { user }: { user?: Actor | undefined } = {}): Promise<OperationChanges> {
    return this.#parts.discovery.refresh(this.get(id), user?.id)
  }

  /**
   * Tests whether an instance's upstream can be reached and takes its credential: `user`'s, where the
   * identity is personal. It changes nothing there, and is no call in the log.
   */
  check(id: string, { user }: { user?: Actor | undefined } = {}): Promise<CheckResult> {
    return checkInstance(this.#parts, this.get(id), user?.id, this.#parts.closed)
  }

  /** For a process that serves: from now on, discovers each new instance's operations once it is set up. */
  discoverInBackground(): void {
    this.#parts.discovery.watch()
  }

  /** The operations that are held back since they appeared or changed, until their switch is set. */
  async reviews(id: string): Promise<Review[]> {
    await this.loadDocuments(id)
    const instance = this.get(id)
    return readReviews(this.#db, instance.id, this.#instances.contentsOf(instance).operations)
  }

  /** How an instance's resource is doing in this process, if it is open and its connector says. */
  inspect(id: string): Promise<ResourceState | undefined> {
    return this.#parts.resources.inspect(this.get(id).id)
  }

  /** An imported document as it is stored, in a text that `setCompiledDocument` takes on any install. */
  compiledDocument(id: string): Promise<string | undefined> {
    return exportDocument(this.#db, this.get(id))
  }

  /** Like `setDocument`, with the text from `compiledDocument`. `source` says where that came from. */
  async setCompiledDocument(id: string, source: string, compiled: string): Promise<void> {
    await this.setFetchedDocument(id, {
      source,
      compiled: await readCompiled(this.get(id), compiled),
    })
  }

  /** What is unsupported in an instance's document. */
  documentNotes(id: string): readonly DocumentNote[] {
    return this.#instances.contentsOf(this.get(id)).notes
  }

  /**
   * An instance's operations, each with its switch, and `conditional` if a rule may overrule that.
   * `readOnly` is the operation's own, unless an admin has overruled it. With `user`, only those that
   * their token may call.
   */
  operations(
    id: string,
    user?: Actor,
  ): { operation: Operation; state: OperationState; readOnly: boolean; conditional?: boolean }[] {
    const instance = this.get(id)
    const all = [...this.#instances.offerOf(instance).values()]
    if (user?.token && !mayUse(user, instance, this.#tags)) return []
    const permitted = user?.token?.readOnly ? all.filter((each) => isReadOnly(instance, each)) : all
    return permitted.map((operation) => ({
      operation,
      state: this.#instances.stateOf(instance.id, operation),
      readOnly: isReadOnly(instance, operation),
      ...(this.#parts.ruleBook.isConditional(instance, operation) && { conditional: true }),
    }))
  }

  /** Moves the switch of an operation, or of several at once. */
  async setOperationState(
    id: string,
    operation: string | readonly string[],
    state: OperationState,
  ): Promise<void> {
    if (!['on', 'ask', 'off'].includes(state)) {
      throw new ConnectorError('invalid_state', 'A switch is "on", "ask" or "off".')
    }
    const keys = (await this.#named(id, operation)).map(({ key }) => key)
    await this.#instances.setState(this.get(id).id, keys, state)
  }

  /**
   * Overrules whether an operation, or several, only read, and so whether `wick_read` and read-only
   * tokens may call them. `undefined` goes back to what the connector says. No switch moves.
   */
  async setReadOnly(
    id: string,
    operation: string | readonly string[],
    readOnly: boolean | undefined,
  ): Promise<void> {
    const operations = await this.#named(id, operation)
    await this.#instances.setReadOnly(this.get(id).id, operations, readOnly)
  }

  async #named(id: string, keys: string | readonly string[]): Promise<Operation[]> {
    await this.loadDocuments(id)
    const { operations } = this.#instances.contentsOf(this.get(id))
    return [keys].flat().map((key) => {
      const operation = operations.get(key)
      if (operation) return operation
      const known = listed([...operations.keys()]) || 'none yet'
      throw new ConnectorError(
        'unknown_operation',
        `There is no operation "${key}". There are: ${known}.`,
      )
    })
  }

  /** Adds an instance of a registered connector. */
  create(key: string, label: string, options: NewInstance = {}): Promise<Instance> {
    return this.#create(key, label, options)
  }

  async #create(
    key: string,
    label: string,
    options: NewInstance & { original?: Instance },
  ): Promise<Instance> {
    const connector = this.connectors.get(key.trim().toLowerCase())
    if (!connector) {
      const known = [...this.connectors.keys()].join(', ')
      throw new ConnectorError('not_found', `This app has no connector "${key}". It has: ${known}.`)
    }
    return this.get(await this.#instances.create(connector, label, options))
  }

  /**
   * Adds an instance of the same connector, without settings. With `keepAccess` it has the original's
   * tags, document, switches, rules, removed fields and limit; otherwise those start afresh.
   */
  duplicate(
    id: string,
    { keepAccess, ...options }: NewInstance & { keepAccess?: boolean } = {},
  ): Promise<Instance> {
    const instance = this.get(id)
    const original = keepAccess ? instance : undefined
    return this.#create(instance.key, `${instance.label.slice(0, 193)} (copy)`, {
      ...options,
      original,
    })
  }

  /** Changes an instance's settings (an empty value clears one), label, off-switch or limit (`null` lifts it). */
  async update(
    id: string,
    changes: {
      label?: string
      disabled?: boolean
      callsPerMinute?: number | null
      settings?: Record<string, unknown>
      /** The names of all the fields to remove from results and the log from now on. */
      removedFields?: readonly string[]
    },
  ): Promise<Instance> {
    const instance = this.get(id)
    const label = changes.label === undefined ? undefined : checkedLabel(changes.label)
    const disabled = changes.disabled === undefined ? undefined : Number(changes.disabled)
    const limit = checkedLimit(changes.callsPerMinute)
    const removed = changes.removedFields && checkedFields(changes.removedFields)
    if (changes.settings) await this.#configs.set(instance.owner, changes.settings)
    const row = { label, disabled, calls_per_minute: limit, removed_fields: removed }
    if (Object.values(row).some((value) => value !== undefined))
      await this.#instances.update(instance.id, row)
    return this.get(instance.id)
  }

  /** Deletes an instance with its settings, credentials, switches and tags. Its runs stay. */
  async delete(id: string): Promise<void> {
    const instance = this.get(id)
    await this.#instances.delete(instance.id)
    await this.#parts.keyring.store.delete(instance.id)
  }
}
