import type { ConfigService } from '@keywick/configs'
import { Redactor } from '@keywick/configs/redaction'
import { type Database, type Migrations, migrate, sql, type Topic, watchTopic } from '@keywick/db'
import type { CallConnector } from '@keywick/support'
import type { Actor, TagService } from '@keywick/tags'
import type { Kysely } from 'kysely'
import type { ToolHost } from './context.js'
import type { Tool } from './define.js'
import { ToolError } from './errors.js'
import type { ToolMeta, Visibility } from './meta.js'
import { redactError, stackOf } from './redact-error.js'
import type { compileRoutes } from './router.js'
import { onStrayError } from './stray-errors.js'

const MAX_LOG_LENGTH = 4000

/** What an admin has changed. Null follows the code. */
interface ToolRow {
  key: string
  visibility: Visibility | null
  disabled: number | null
}

const migrations: Migrations = {
  name: 'tool',
  steps: [
    async (db) => {
      await sql`create table wick_tools (key text primary key, visibility text, disabled integer)`.execute(
        db,
      )
    },
  ],
}

/** As Hono gives it to a host: `%25` and `%2F` stay, for a route's parameters to decode. */
function decodedPath(request: Request, prefix = ''): string {
  const path = new URL(request.url).pathname.slice(prefix.length)
  try {
    return decodeURI(path.replaceAll('%25', '%2525'))
  } catch {
    return path
  }
}

/** A registered tool with its current state. */
export interface ToolState extends ToolMeta {
  readonly visibility: Visibility
  readonly disabled: boolean
  /** Its owner name in `configs`. */
  readonly owner: string
  /** Its item path in `tags`, which is also where it is mounted. */
  readonly path: string
}

/** What a {@link ToolService} is made of. Start `configs` and `tags` first. */
export interface ToolServiceOptions {
  tools: readonly Tool[]
  configs: ConfigService
  tags: TagService
  /** Makes a request's `call`. Without it, every call is refused. */
  callAs?: (caller: {
    user: Actor
    source: string
    signal: AbortSignal
    ip?: string
    userAgent?: string
  }) => CallConnector
  /** Gets the tools' own lines and the stacks of their errors, without secrets. A pino logger fits. */
  logger?: Record<'info' | 'error', (fields: object, message: string) => void>
}

/** The registered tools: who may open them, and the answers to their requests. */
export class ToolService {
  /** For migrating several packages in one transaction; `start` also runs them. */
  static readonly migrations: Migrations = migrations
  readonly #db: Kysely<{ wick_tools: ToolRow }>
  readonly #configs: ConfigService
  readonly #tags: TagService
  readonly #options: ToolServiceOptions
  readonly #tools = new Map<string, { tool: Tool; routes?: ReturnType<typeof compileRoutes> }>()
  #rows = new Map<string, ToolRow>()
  #topic: Topic | undefined

  constructor(db: Database, options: ToolServiceOptions) {
    const { tools, configs, tags } = options
    this.#options = options
    this.#db = db
    this.#configs = configs
    this.#tags = tags
    for (const tool of tools) {
      if (this.#tools.has(tool.key))
        throw new ToolError('invalid_definition', `Two tools have the key "${tool.key}".`)
      this.#tools.set(tool.key, { tool })
    }
  }

  /** Migrates, declares the tools' settings and seeds their tags. */
  async start(): Promise<void> {
    await migrate(this.#db, migrations)
    this.#topic = await watchTopic(this.#db, 'tools', async () => {
      const rows = await this.#db.selectFrom('wick_tools').selectAll().execute()
      this.#rows = new Map(rows.map((row) => [row.key, row]))
    })
    for (const { tool } of this.#tools.values()) {
      const { owner, path } = this.#installed(tool)
      await this.#configs.declare(owner, tool.config)
      await this.#tags.ensureDefaults(path, tool.defaultTags)
    }
  }

  /** Stops following other processes' changes. */
  async close(): Promise<void> {
    await this.#topic?.close()
  }

  /** Every tool, in the order given. */
  list(): ToolState[] {
    return [...this.#tools.values()].map(({ tool }) => this.#installed(tool))
  }

  /** One tool. */
  find(key: string): ToolState | undefined {
    const tool = this.#tools.get(key)?.tool
    return tool && this.#installed(tool)
  }

  /** Whether a user, or an anonymous visitor, may open a tool. */
  canOpen(user: Actor | undefined, key: string): boolean {
    const tool = this.find(key)
    if (!tool || tool.disabled || (!user && tool.visibility !== 'public')) return false
    return this.#tags.canAccess(user, tool.path)
  }

  /** Changes a tool's visibility or off-switch. */
  async update(
    key: string,
    changes: { visibility?: Visibility; disabled?: boolean },
  ): Promise<void> {
    if (!this.#tools.has(key)) throw new ToolError('not_found', `There is no tool "${key}".`)
    if (!this.#topic) throw new ToolError('not_started', 'Call start() on the ToolService first.')
    const disabled = changes.disabled === undefined ? undefined : Number(changes.disabled)
    const row = { key, visibility: changes.visibility, disabled }
    await this.#topic.write((db) =>
      db
        .insertInto('wick_tools')
        .values(row)
        .onConflict((conflict) => conflict.column('key').doUpdateSet(row))
        .execute(),
    )
  }

  /**
   * Answers a request below `/tools/`. What the visitor may not open is 401 without a user, and 404
   * with one. The host authenticates, and guards against cross-site requests.
   */
  async fetch(request: Request, host: ToolHost = {}): Promise<Response> {
    const fullPath = host.path ?? decodedPath(request, host.prefix)
    const [, key = '', path = ''] = /^\/tools\/([^/]+)(.*)$/s.exec(fullPath) ?? []
    const entry = this.#tools.get(key)
    if (!entry || !this.canOpen(host.user, key)) {
      return new Response(host.user ? 'Not found' : 'Sign in first', {
        status: host.user ? 404 : 401,
      })
    }
    const tool = this.#installed(entry.tool)
    entry.routes ??= (await import('./router.js')).compileRoutes(entry.tool)
    const redactor = new Redactor(this.#configs)
    const config = redactor.read(tool.owner, entry.tool.config)
    const missing = this.#configs.missing(tool.owner)
    const { logger } = this.#options
    const clean = (text: string) => redactor.redact(text).slice(0, MAX_LOG_LENGTH)
    const report = (message: string, error: unknown) =>
      logger?.error({ tool: key, stack: clean(stackOf(error)) }, message)
    const state = {
      tool,
      host,
      config,
      missing,
      call: this.#callFor(tool, request, host),
      state: this.#configs.state(tool.owner),
      log: (message: string) => logger?.info({ tool: key }, clean(String(message))),
    }
    const onStray = (error: unknown) => report('Work that a tool did not await has failed.', error)
    return onStrayError.run(onStray, entry.routes, request, { path, state }).catch((error) => {
      report('A tool has failed.', error)
      throw redactError(error, redactor)
    })
  }

  #callFor({ owner }: ToolState, request: Request, { user, ip }: ToolHost): CallConnector {
    const { callAs } = this.#options
    const call = async (...args: Parameters<CallConnector>) => {
      if (!callAs)
        throw new ToolError('not_found', 'This ToolService has no connectors. Give it "callAs".')
      if (!user) throw new ToolError('not_signed_in', 'Sign in first: a tool calls as its user.')
      const userAgent = request.headers.get('user-agent') ?? undefined
      return callAs({ user, source: owner, signal: request.signal, ip, userAgent })(...args)
    }
    return call as CallConnector
  }

  #installed(tool: Tool): ToolState {
    const { config: _config, routes: _routes, variant: _variant, ...meta } = tool
    const row = this.#rows.get(tool.key)
    return {
      ...meta,
      visibility: row?.visibility ?? tool.defaultVisibility,
      disabled: row?.disabled === 1,
      owner: `tool:${tool.key}`,
      path: `/tools/${tool.key}`,
    }
  }
}
