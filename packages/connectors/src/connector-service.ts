import { APP, type ConfigService } from '@keywick/configs'
import { type Database, type Migrations, migrate } from '@keywick/db'
import type { Actor, TagService } from '@keywick/tags'
import { Upstream } from '@keywick/upstream'
import { AuditLog } from './audit/audit-log.js'
import type { Run } from './audit/run.js'
import { Runs } from './audit/runs.js'
import type { Call, CallOrigin, Outcome } from './call.js'
import { type CallObserver, Executor } from './calls/executor.js'
import { Rules } from './calls/rules.js'
import { Credentials } from './credentials/credentials.js'
import type { CredentialFailure } from './credentials/health.js'
import { Keyring } from './credentials/keyring.js'
import type {
  Connector,
  DocumentNote,
  Operation,
  OperationChanges,
  OperationState,
  ResourceState,
} from './define.js'
import { ConnectorError } from './errors.js'
import { Approvals } from './guards/approvals.js'
import { Capacity } from './guards/capacity.js'
import { RateLimiter } from './guards/rate-limiter.js'
import { checkedFields } from './guards/removed-fields.js'
import { RuleBook, ruleEngine } from './guards/rule-book.js'
import { mayUse } from './guards/target.js'
import { type CheckParts, type CheckResult, checkInstance } from './instances/check.js'
import { exportDocument, readCompiled } from './instances/compiled-document.js'
import { describeInstance } from './instances/describe-instance.js'
import { Discovery } from './instances/discovery.js'
import { type DocumentSource, readSource } from './instances/document-source.js'
import { download } from './instances/download.js'
import { checkedLabel, type Instance } from './instances/instance.js'
import { InstanceStore, type NewInstance } from './instances/instance-store.js'
import { isReadOnly } from './instances/read-only-marks.js'
import { Resources } from './instances/resources.js'
import { type Review, readReviews } from './instances/reviews.js'
import { type FetchedDocument, readerOf, supplyOperations } from './instances/supply.js'
import { KeptResults } from './results/kept-results.js'
import { callSettings, MAX_CALLS_PER_MINUTE } from './settings.js'
import { migrations } from './tables.js'

/** What a {@link ConnectorService} is made of. Start `configs` and `tags` first. */
export interface ConnectorServiceOptions {
  connectors: readonly Connector[]
  configs: ConfigService
  tags: TagService
  /** What operations' `fetch` is built on, for a proxy or a test. */
  fetch?: typeof fetch
  /** The way out to the network, if the program shares one. It is used instead of `fetch`. */
  upstream?: Upstream
  /** Hears of a fault in a connector's own code, without its secrets. It must not throw. */
  onModuleError?: (report: { connector: string; operation?: string; error: string }) => void
  /** Gets the lines that connectors `log`, without their secrets. It must not throw. */
  onModuleLog?: (
    fields: { connector: string; instance: string; operation?: string },
    line: string,
  ) => void
  /** Hears why the audit log could not be written. Callers learn only that it could not. */
  onAuditError?: (error: unknown) => void
  /** Hears of each request for approval that this process has stored. It must not throw. */
  onApprovalRequest?: (request: Run) => void
  /** Hears when this process finds that an upstream's operations have changed. It must not throw. */
  onOperationsChanged?: (instance: Instance, changes: OperationChanges) => void
  /** Hears, in one process, when an instance's own credential has stopped working. It must not throw. */
  onCredentialFailure?: (failure: CredentialFailure) => void
  /** The console's public address, without a final slash, for the links at which people connect. */
  url?: () => string
}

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
  readonly #keyring: Keyring
  readonly #checkParts: CheckParts
  readonly #closed = new AbortController()
  readonly #ruleBook = new RuleBook()
  readonly #db: Database
  readonly #upstream: Upstream
  readonly #ownsUpstream: boolean
  readonly #resources: Resources
  readonly #discovery: Discovery
  #stopListening: (() => void) | undefined
  readonly #configs: ConfigService
  readonly #tags: TagService
  readonly #instances: InstanceStore
  readonly #audit: AuditLog
  readonly #executor: Executor

  constructor(db: Database, options: ConnectorServiceOptions) {
    const { configs, tags, onAuditError = () => {}, onModuleError = () => {} } = options
    const { onModuleLog = () => {} } = options
    const connectors = new Map<string, Connector>()
    for (const connector of options.connectors) {
      if (connectors.has(connector.key)) {
        throw new ConnectorError(
          'invalid_definition',
          `Two connectors have the key "${connector.key}".`,
        )
      }
      connectors.set(connector.key, connector)
    }
    this.connectors = connectors
    this.#db = db
    this.#upstream = options.upstream ?? new Upstream({ fetch: options.fetch })
    this.#ownsUpstream = !options.upstream
    this.#configs = configs
    this.#tags = tags
    this.#instances = new InstanceStore(db, connectors, {
      configs,
      tags,
      renameInRules: async (rules, renames) => (await ruleEngine()).renameInRules(rules, renames),
    })
    const upstream = this.#upstream
    const keyring = new Keyring(db, {
      configs,
      upstream,
      appUrl: options.url ?? (() => ''),
      onFailure: options.onCredentialFailure ?? (() => {}),
    })
    this.#keyring = keyring
    this.credentials = new Credentials(keyring, configs, (id) => this.get(id))
    this.#resources = new Resources({
      configs,
      upstream,
      onModuleLog,
      find: (id) => this.#instances.resolve(id),
      onCloseError: ({ key }, error) => onModuleError({ connector: key, error }),
      refresh: (...notice) => this.#discovery.onNotice(...notice),
    })
    const parts = {
      instances: this.#instances,
      configs,
      resources: this.#resources,
      keyring,
      upstream,
    }
    this.#discovery = new Discovery({ ...parts, onChanges: options.onOperationsChanged })
    this.#checkParts = { ...parts, discovery: this.#discovery, onModuleLog }
    this.#instances.onChange = () => this.#followChange()
    keyring.store.onChange = () => this.#followChange()
    this.#audit = new AuditLog(db)
    this.runs = new Runs(db, this.#audit.stats)
    this.#executor = new Executor({
      instances: this.#instances,
      audit: this.#audit,
      limiter: new RateLimiter(db),
      capacity: new Capacity(),
      ruleBook: this.#ruleBook,
      discovery: this.#discovery,
      keyring,
      upstream,
      resources: this.#resources,
      onModuleError,
      onModuleLog,
      configs,
      tags,
      onAuditError,
      onApprovalRequest: options.onApprovalRequest,
    })
    this.approvals = new Approvals(db, { runs: this.runs, executor: this.#executor, configs })
    this.keptResults = new KeptResults(db, {
      idOf: (id) => this.get(id).id,
      mayCall: (user, id, key) => this.#mayCall(user, id, key),
      onError: onAuditError,
    })
    this.rules = new Rules({
      instances: this.#instances,
      runs: this.runs,
      configs,
      tags,
      get: (id) => this.get(id),
    })
  }

  /** Migrates, gives each connector without an instance an empty one, and closes dead processes' runs. */
  async start(): Promise<void> {
    await migrate(this.#db, migrations)
    await this.#configs.declare(APP, callSettings)
    await this.#instances.start()
    await this.#keyring.start()
    await this.#audit.start()
    this.#stopListening = this.#configs.onChange(() => this.#followChange())
  }

  /** Cancels the calls in flight, records that, and stops. */
  async close(): Promise<void> {
    this.#closed.abort(new ConnectorError('cancelled', 'The server stopped.'))
    await Promise.all([this.#discovery.close(), this.#executor.close()])
    this.keptResults.close()
    this.#stopListening?.()
    await this.#resources.close()
    await this.#keyring.close()
    if (this.#ownsUpstream) await this.#upstream.close()
    await this.#audit.close()
    await this.#instances.close()
  }

  /** Checks access, records the call, runs it and records the result. A failure is an outcome. */
  execute(call: Call): Promise<Outcome> {
    return this.#executor.execute(call)
  }

  /** Resolves when no call is in flight, or when `signal` aborts. For a drain before `close`. */
  idle(signal?: AbortSignal): Promise<void> {
    return this.#executor.idle(signal)
  }

  /** Fails, with the database's reason, unless a call could be recorded now. It leaves no run. */
  probeLog(): Promise<void> {
    return this.#audit.probe()
  }

  /** Tells `observer`, which must not throw, how each call ends. Returns the way to stop. */
  observe(observer: CallObserver): () => void {
    this.#executor.observers.add(observer)
    return () => void this.#executor.observers.delete(observer)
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
    return this.#executor.execute(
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
        `"${id}" has several instances. Name one: ${ids.join(', ')}.`,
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
      if (instance.rules && !this.#ruleBook.held(instance))
        await this.#ruleBook.load(instance).catch(() => {})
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
    if (!source) return this.#discovery.fetch(instance.id)
    const reader = readerOf(instance)
    if (reader.discover) {
      const fix = 'Run "connector refresh".'
      throw new ConnectorError(
        'invalid_document',
        `"${instance.label}" asks its server for its operations. ${fix}`,
      )
    }
    const { name, text, readNeighbour } = await readSource(source, (url) =>
      download(this.#checkParts, instance, url, this.#closed.signal),
    )
    return { source: name, compiled: await reader.compile(text, name, { only, readNeighbour }) }
  }

  /** Stores what `fetchDocument` gave, here or on another install, for an instance of the same connector. */
  setFetchedDocument(id: string, { source, compiled }: FetchedDocument): Promise<OperationChanges> {
    const parts = { instances: this.#instances, configs: this.#configs }
    return supplyOperations(parts, this.get(id), source, compiled)
  }

  /**
   * Asks the upstream of an instance, such as an MCP server, for its operations again. Where the
   * identity is personal, it asks as `user`, or else as the user who was asked last.
   */
  refresh(id: string, { user }: { user?: Actor | undefined } = {}): Promise<OperationChanges> {
    return this.#discovery.refresh(this.get(id), user?.id)
  }

  /**
   * Tests whether an instance's upstream can be reached and takes its credential: `user`'s, where the
   * identity is personal. It changes nothing there, and is no call in the log.
   */
  check(id: string, { user }: { user?: Actor | undefined } = {}): Promise<CheckResult> {
    return checkInstance(this.#checkParts, this.get(id), user?.id, this.#closed.signal)
  }

  /** For a process that serves: from now on, discovers each new instance's operations once it is set up. */
  discoverInBackground(): void {
    this.#discovery.watch()
  }

  /** The operations that are held back since they appeared or changed, until their switch is set. */
  async reviews(id: string): Promise<Review[]> {
    await this.loadDocuments(id)
    const instance = this.get(id)
    return readReviews(this.#db, instance.id, this.#instances.contentsOf(instance).operations)
  }

  /** How an instance's resource is doing in this process, if it is open and its connector says. */
  inspect(id: string): Promise<ResourceState | undefined> {
    return this.#resources.inspect(this.get(id).id)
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
      ...(this.#ruleBook.isConditional(instance, operation) && { conditional: true }),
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
      const known = [...operations.keys()].slice(0, 20).join(', ') || 'none yet'
      throw new ConnectorError(
        'unknown_operation',
        `There is no operation "${key}". There are: ${known}${operations.size > 20 ? ' and more' : ''}.`,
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
    await this.#keyring.store.delete(instance.id)
  }

  #followChange(): void {
    this.#keyring.identities.sweep(({ id }) => !this.#configs.locked && this.find(id) !== undefined)
    this.#resources.sweep()
    this.#discovery.followChange()
  }
}
