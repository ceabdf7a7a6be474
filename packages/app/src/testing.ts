import { randomUUID } from 'node:crypto'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ModuleState } from '@keywick/configs'
import type { Connector, OperationState, Run } from '@keywick/connectors'
import type { Job } from '@keywick/job'
import type { CallConnector } from '@keywick/support'
import type { Tool, ToolUser } from '@keywick/tool'
import { readEnvironment } from './environment.js'
import { AppError } from './errors.js'
import { hasEnded } from './job-rows.js'
import type { AppOptions } from './options.js'
import { Services } from './services.js'

const POLL_MS = 5

/** The modules to test. An app's own options fit; its `env` and `logger` are not used. */
export interface TestAppOptions extends Partial<AppOptions> {
  /** Answers the connectors' requests instead of the network. */
  fetch?: (request: Request) => Response | Promise<Response>
}

/** What one user can do. */
export interface TestUser {
  /** Calls an operation by the one path, with every check. */
  readonly call: CallConnector
  /** Sends a request to a tool. `path` is below the tool, with its query. */
  open(tool: Tool, path?: string, init?: RequestInit): Promise<Response>
}

type Module = Connector | Job | Tool

/** An app in memory. Its own `call` and `open` are an admin's. */
export interface TestApp extends TestUser {
  /** Changes a module's settings. */
  set(module: Module, settings: Record<string, unknown>): Promise<void>
  /** Moves an operation's switch. A destructive one starts off. */
  switch(connector: Connector, operation: string, position: OperationState): Promise<void>
  /** Runs a job once, without retries, and gives its Markdown. It throws `job_failed` if the run fails. */
  run(job: Job): Promise<string>
  /** A module's state, to prepare or to look at. */
  state(module: Module): ModuleState
  /** Adds a member, with filter tags that are made if they are new. */
  member(email: string, tags?: readonly string[]): Promise<TestUser>
  /** The audit log's calls, newest first. */
  runs(): Promise<Run[]>
  /** What the server has logged. */
  readonly logs: readonly { level: string; message: string; [field: string]: unknown }[]
  stop(): Promise<void>
}

function ownerOf(services: Services, module: Module): string {
  if ('operations' in module) return services.connectors.get(module.key).owner
  return 'routes' in module ? toolOf(services, module).owner : services.jobs.get(module.key).owner
}

function toolOf({ tools }: Services, { key }: Tool) {
  const tool = tools.find(key)
  if (tool) return tool
  throw new AppError(
    'invalid_argument',
    `The test app has no tool "${key}". List it under "tools".`,
  )
}

function actAs(services: Services, user: ToolUser): TestUser {
  return {
    call: services.callAs({ user, source: 'test' }),
    async open(tool, path = '/', init) {
      const url = `http://localhost${toolOf(services, tool).path}/${path.replace(/^\//, '')}`
      return services.tools.fetch(new Request(url, init), { user })
    },
  }
}

async function runOnce({ jobs, logger }: Services, { key }: Job): Promise<string> {
  const { id } = await jobs.runNow(key)
  const done = new AbortController()
  const working = jobs.work({ only: key, signal: done.signal, logger })
  try {
    for (;;) {
      const run = await jobs.findRun(key, id)
      if (run?.status === 'success') return run.result
      if (!run || hasEnded(run)) throw new AppError('job_failed', run?.error ?? 'The run is gone.')
      await Promise.race([sleep(POLL_MS), working])
    }
  } finally {
    done.abort()
    await working
  }
}

/**
 * Starts the modules on a database in memory. It reads no `.env`, writes no file, opens no port and
 * fires no schedule.
 */
export async function createTestApp(options: TestAppOptions): Promise<TestApp> {
  const { name = 'test', version = '0.0.0', fetch: answer, jobs = [] } = options
  const logs: TestApp['logs'][number][] = []
  const at = (level: string) => (fields: object, message: string) =>
    void logs.push({ ...fields, level, message })
  // A home that does not exist has no config.json.
  const env = { HOME: join(tmpdir(), randomUUID()), DATABASE_URL: ':memory:' }
  const services = await Services.open(
    {
      ...options,
      name,
      version,
      env,
      jobs: jobs.map((job) => ({ ...job, retries: 0 })),
      logger: { info: at('info'), warn: at('warn'), error: at('error') },
      fetch: answer && (async (resource, init) => answer(new Request(resource, init))),
    },
    await readEnvironment(name, env),
  )
  const { accounts, configs, connectors, tags } = services
  const admin = await accounts.users.create({ email: 'admin@localhost', role: 'admin' })
  return {
    ...actAs(services, admin),
    logs,
    set: async (module, settings) => configs.set(ownerOf(services, module), settings),
    switch: ({ key }, operation, position) =>
      connectors.setOperationState(key, operation, position),
    run: (job) => runOnce(services, job),
    state: (module) => configs.state(ownerOf(services, module)),
    async member(email, names = []) {
      const user = await accounts.users.create({ email, role: 'member' })
      for (const tag of names) await tags.ensureFilter(tag)
      await tags.setUserTags(user.id, [...names])
      return actAs(services, user)
    },
    runs: () => connectors.runs.list(),
    stop: () => services.close(),
  }
}
