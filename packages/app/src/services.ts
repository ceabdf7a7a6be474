import { AccountService, type OAuthServer } from '@keywick/accounts'
import { APP, ConfigService } from '@keywick/configs'
import { type CallOrigin, ConnectorService } from '@keywick/connectors'
import { ConsoleStore } from '@keywick/console/store'
import { type Database, migrate, openDatabase } from '@keywick/db'
import { JobService } from '@keywick/job'
import type { McpOptions } from '@keywick/mcp'
import { RedisStateStore } from '@keywick/oidckit/redis'
import { type Logger, ProcessOwner } from '@keywick/processctl'
import { errorMessage } from '@keywick/support'
import { TagService } from '@keywick/tags'
import { ToolService } from '@keywick/tool'
import { secretTools } from '@keywick/tool/secrets'
import { Upstream } from '@keywick/upstream'
import { z } from 'zod'
import {
  approvalRequested,
  credentialFailed,
  jobFailed,
  operationsChanged,
} from './announcements.js'
import { type Environment, normaliseUrl } from './environment.js'
import { createLogger } from './logger.js'
import { callFor } from './modules/call.js'
import { warnAboutModules } from './modules/warnings.js'
import { oauthOptions, oauthSettings } from './oauth-options.js'
import type { SettledOptions } from './options.js'
import { purgeJob, watchBudget } from './purge-job.js'
import { refreshJobs } from './refresh-job.js'
import { SealKeeper } from './sealing/keeper.js'
import { Webhook } from './webhook.js'
import { wickmanager } from './wickmanager.js'

/** Every table of an install. */
export const MIGRATIONS = [
  ConfigService,
  TagService,
  AccountService,
  ConnectorService,
  JobService,
  ToolService,
  ConsoleStore,
].map(({ migrations }) => migrations)

const mcpSettings = z.object({
  mcpMaxResultLength: z
    .int()
    .min(1000)
    .default(60_000)
    .describe('In characters. Longer results are cut, so that they fit into an LLM’s context.'),
})

/** Everything that a running app or a command works with, wired together. */
export class Services {
  readonly options: SettledOptions
  readonly environment: Environment
  readonly logger: Logger
  readonly db: Database
  /** Sends every outgoing HTTP request. */
  readonly upstream: Upstream
  readonly configs: ConfigService
  readonly tags: TagService
  readonly accounts: AccountService
  readonly oauth: OAuthServer
  /** With `REDIS_URL`. It connects at the first sign-in. */
  readonly signInStore: RedisStateStore | undefined
  readonly connectors: ConnectorService
  readonly jobs: JobService
  readonly tools: ToolService
  readonly consoleStore: ConsoleStore
  readonly seal: SealKeeper
  /** This process's worker and, after `configureServer`, its server. A tray sets `managed` here. */
  readonly processes: ProcessOwner
  /** The port in use, which differs from the setting when that is 0. */
  port: number
  readonly #webhook = new Webhook(this)
  readonly #started: { close(): Promise<void> }[] = []

  static async open(options: SettledOptions, environment: Environment): Promise<Services> {
    const db = await openDatabase(environment.database)
    let services: Services | undefined
    try {
      services = new Services(options, environment, db)
      await services.#start()
      return services
    } catch (error) {
      await (services ? services.close() : db.destroy())
      throw error
    }
  }

  private constructor(options: SettledOptions, environment: Environment, db: Database) {
    const { name, title = name, description } = options
    this.options = options
    this.environment = environment
    this.port = environment.port
    this.logger = options.logger ?? createLogger(environment.logLevel)
    this.db = db
    this.upstream = new Upstream({ env: options.env, fetch: options.fetch })
    this.configs = new ConfigService(db, {
      encryptor: environment.masterKey,
      nextKey: environment.nextKey,
      app: { name: title, description },
    })
    this.tags = new TagService(db)
    this.accounts = new AccountService(db, {
      sessionSecret: () => this.configs.app.sessionSecret,
      onUserDeleted: (id) => this.connectors.credentials.forgetUser(id),
    })
    this.oauth = this.accounts.createOAuthServer(oauthOptions(this))
    if (environment.redisUrl) {
      this.signInStore = new RedisStateStore(environment.redisUrl, { prefix: `${name}:sign-in:` })
      this.#started.push(this.signInStore)
    }
    this.processes = new ProcessOwner({
      host: environment.host,
      port: environment.port,
      drainTimeoutMs: environment.drainMs,
      serverLogger: this.logger,
      workerLogger: this.logger,
      worker: (context) => {
        void watchBudget(this, context.signal)
        return this.jobs.work(context)
      },
    })
    const manager = wickmanager({
      control: this.processes.control,
      jobs: () => this.jobs,
      logger: this.logger,
    })
    this.connectors = new ConnectorService(db, {
      connectors: [...(options.connectors ?? []), manager],
      configs: this.configs,
      tags: this.tags,
      upstream: this.upstream,
      onModuleError: (report) => this.logger.error(report, 'A connector has failed.'),
      onModuleLog: (fields, line) => this.logger.info(fields, line),
      onAuditError: this.reporter('The audit log cannot be written.'),
      onOperationsChanged: (instance, changes) => {
        this.logger.warn({ connector: instance.label, ...changes }, 'Operations have changed.')
        this.#webhook.announce(operationsChanged(this, instance, changes))
      },
      onApprovalRequest: (request) => this.#webhook.announce(approvalRequested(this, request)),
      onCredentialFailure: (failure) => {
        const { label: connector, problem } = failure
        this.logger.error({ connector, error: problem }, 'A credential has stopped working.')
        this.#webhook.announce(credentialFailed(this, failure))
      },
      url: () => this.url(),
    })
    const callAs = this.callAs.bind(this)
    this.jobs = new JobService(db, {
      jobs: [...(options.jobs ?? []), purgeJob(this), ...refreshJobs(this.connectors)],
      configs: this.configs,
      tags: this.tags,
      callAs,
      resolveOwner: (name) => this.ownerOf(name),
      onFailure: (run) => this.#webhook.announce(jobFailed(this, run)),
    })
    this.tools = new ToolService(db, {
      tools: [...(options.tools ?? []), ...secretTools(this.configs)],
      callAs,
      logger: this.logger,
      configs: this.configs,
      tags: this.tags,
    })
    this.consoleStore = new ConsoleStore(db)
    this.seal = new SealKeeper({
      configs: this.configs,
      env: options.env ?? process.env,
      logger: this.logger,
      record: (action) => this.consoleStore.adminLog.record({ actor: 'server', ip: '', action }),
    })
  }

  /** The public address, without a final slash. */
  url(): string {
    const { url, host } = this.environment
    if (url) return url
    const { appUrl } = this.configs.app
    const name =
      host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host
    return (appUrl && normaliseUrl(appUrl)) || `http://${name}:${this.port}`
  }

  get mcpOptions(): McpOptions {
    return {
      connectors: this.connectors,
      name: this.options.name,
      version: this.options.version,
      url: () => this.url(),
      maxResultLength: () => this.configs.read(APP, mcpSettings).mcpMaxResultLength,
      onError: this.reporter('An MCP call failed.'),
    }
  }

  /** A module's `call`. */
  callAs(caller: CallOrigin & { source: string }) {
    const onNote = (note: string) => this.logger.warn({ caller: caller.source }, note)
    return callFor(this.connectors, caller, onNote)
  }

  /** The owner of some settings. In `connector:<id>`, a key stands for its only instance. */
  ownerOf(name: string): string {
    const [, id] = /^connector:(.*)/.exec(name) ?? []
    return id === undefined ? name : this.connectors.get(id).owner
  }

  /** Logs a failure by its message alone: an error's other fields can hold a query's values. */
  reporter(what: string): (error: unknown) => void {
    return (error) => this.logger.error({ error: errorMessage(error) }, what)
  }

  async close(): Promise<void> {
    // Closing the jobs aborts their runs, so the worker has nothing left to wait for.
    const stopping = this.processes.stopAll().catch(this.reporter('The app does not stop.'))
    await Promise.all([stopping, this.jobs.close()])
    for (const service of this.#started.splice(0).reverse()) await service.close()
    await this.upstream.close()
    await this.db.destroy()
  }

  async #start(): Promise<void> {
    // Together and first, so that a newer release's database is refused before anything is written.
    await migrate(this.db, ...MIGRATIONS)
    const { configs, tags, accounts, connectors, tools, consoleStore } = this
    for (const service of [
      configs,
      this.seal,
      tags,
      accounts,
      this.#webhook,
      connectors,
      tools,
      consoleStore,
    ]) {
      this.#started.push(service)
      await service.start()
    }
    await this.jobs.start()
    await this.configs.declare(APP, mcpSettings)
    await this.configs.declare(APP, oauthSettings)
    warnAboutModules(this.options, connectors.connectors, this.logger)
  }
}
