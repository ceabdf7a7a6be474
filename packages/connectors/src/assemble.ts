import { APP, type ConfigService } from '@keywick/configs'
import { type Database, migrate } from '@keywick/db'
import type { Actor, TagService } from '@keywick/tags'
import { Upstream } from '@keywick/upstream'
import { AuditLog } from './audit/audit-log.js'
import type { Run } from './audit/run.js'
import { Runs } from './audit/runs.js'
import { Executor } from './calls/executor.js'
import { Rules } from './calls/rules.js'
import type { Connector, OperationChanges } from './connector.js'
import { Credentials } from './credentials/credentials.js'
import type { CredentialFailure } from './credentials/health.js'
import { Keyring } from './credentials/keyring.js'
import { ConnectorError } from './errors.js'
import { Approvals } from './guards/approvals.js'
import { Capacity } from './guards/capacity.js'
import { RateLimiter } from './guards/rate-limiter.js'
import { RuleBook, ruleEngine } from './guards/rule-book.js'
import { Discovery } from './instances/discovery.js'
import type { Instance } from './instances/instance.js'
import { InstanceStore } from './instances/instance-store.js'
import { Resources } from './instances/resources.js'
import { KeptResults } from './results/kept-results.js'
import { callSettings } from './settings.js'
import { migrations } from './tables.js'

/** What a `ConnectorService` is made of. Start `configs` and `tags` first. */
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

/** What the parts ask of the service. */
interface LookUps {
  get(id: string): Instance
  mayCall(user: Actor, id: string, operation: string): Promise<boolean>
}

function byKey(connectors: readonly Connector[]): ReadonlyMap<string, Connector> {
  const keyed = new Map<string, Connector>()
  for (const connector of connectors) {
    const { key } = connector
    if (keyed.has(key))
      throw new ConnectorError('invalid_definition', `Two connectors have the key "${key}".`)
    keyed.set(key, connector)
  }
  return keyed
}

const ignore = () => {}

/** Makes the parts of a `ConnectorService`, ties them together, and starts and closes them in order. */
export function assemble(
  db: Database,
  options: ConnectorServiceOptions,
  { get, mayCall }: LookUps,
) {
  const { configs, tags, onApprovalRequest } = options
  const { onAuditError = ignore, onModuleError = ignore, onModuleLog = ignore } = options
  const connectors = byKey(options.connectors)
  const upstream = options.upstream ?? new Upstream({ fetch: options.fetch })
  const instances = new InstanceStore(db, connectors, {
    configs,
    tags,
    renameInRules: async (rules, renames) => (await ruleEngine()).renameInRules(rules, renames),
  })
  const keyring = new Keyring(db, {
    configs,
    upstream,
    appUrl: options.url ?? (() => ''),
    onFailure: options.onCredentialFailure ?? ignore,
  })
  const resources: Resources = new Resources({
    configs,
    upstream,
    onModuleLog,
    find: (id) => instances.resolve(id),
    onFault: ({ key }, error) => onModuleError({ connector: key, error }),
    refresh: (...notice) => discovery.onNotice(...notice),
  })
  const shared = { instances, configs, resources, keyring, upstream, onModuleLog }
  const discovery = new Discovery({ ...shared, onChanges: options.onOperationsChanged })
  const audit = new AuditLog(db)
  const runs = new Runs(db, audit.stats)
  const ruleBook = new RuleBook()
  const executor = new Executor({
    ...shared,
    tags,
    audit,
    limiter: new RateLimiter(db),
    capacity: new Capacity(),
    ruleBook,
    discovery,
    onModuleError,
    onAuditError,
    onApprovalRequest,
  })
  const keptResults = new KeptResults(db, {
    idOf: (id) => get(id).id,
    mayCall,
    onError: onAuditError,
  })

  function followChange(): void {
    keyring.identities.sweep(({ id }) => !configs.locked && instances.resolve(id) !== undefined)
    resources.sweep()
    discovery.followChange()
  }
  instances.onChange = followChange
  keyring.store.onChange = followChange
  const closing = new AbortController()
  let stopListening = ignore

  return {
    ...shared,
    connectors,
    discovery,
    audit,
    runs,
    ruleBook,
    executor,
    keptResults,
    approvals: new Approvals(db, { runs, executor, configs }),
    rules: new Rules({ instances, runs, configs, tags, get }),
    credentials: new Credentials(keyring, configs, get),
    // A declaration cannot name the type that Node's own typings infer here.
    closed: closing.signal as AbortSignal,
    async start(): Promise<void> {
      await migrate(db, migrations)
      await configs.declare(APP, callSettings)
      await instances.start()
      await keyring.start()
      await audit.start()
      stopListening = configs.onChange(followChange)
    },
    async close(): Promise<void> {
      closing.abort(new ConnectorError('cancelled', 'The server stopped.'))
      await Promise.all([discovery.close(), executor.close()])
      keptResults.close()
      stopListening()
      await resources.close()
      await keyring.close()
      if (!options.upstream) await upstream.close()
      await audit.close()
      await instances.close()
    },
  }
}
