import { setImmediate as nextTurn } from 'node:timers/promises'
import { keepRunning } from './cli/lingering.js'
import { runCommandLine } from './cli/run.js'
import { logDatabaseWarnings } from './database-warnings.js'
import { readEnvironment } from './environment.js'
import { describeAdmins, ensureFirstAdmins } from './first-admin.js'
import { followFastify, type NodeHandler, nodeHandler } from './node-handler.js'
import type { AppOptions, SettledOptions } from './options.js'
import type { Connection, Routes } from './routes.js'
import { Services } from './services.js'
import { containStrayRejections } from './stray-errors.js'

/** An assembled app. Use `main` for a program of its own, or `start` and `fetch` inside another. */
export interface App {
  /** Runs the command line, by default the process's, and sets `process.exitCode`. Loads `.env`. */
  main(argv?: readonly string[]): Promise<void>
  /**
   * Opens the database, gets ready for `fetch` and runs the jobs, unless `worker` is false. It does
   * not listen on a port.
   */
  start(options?: { worker?: boolean }): Promise<void>
  /** Cancels what is in flight and closes everything. */
  stop(): Promise<void>
  /** Answers a request, with or without the path prefix of `APP_URL`. 503 unless started. */
  readonly fetch: (request: Request, connection?: Connection) => Promise<Response>
}

/** What `createApp` gives. */
export interface MountableApp extends App {
  /** As `fetch`, for `node:http`, Express and Fastify, also after their body parsers. */
  readonly handler: NodeHandler
}

interface Running {
  services: Services
  routes: Routes
  stopContaining(): void
  stopFollowing(): void
}

async function open(options: SettledOptions, worker: boolean): Promise<Running> {
  const services = await Services.open(
    options,
    await readEnvironment(options.name, options.env ?? process.env),
  )
  try {
    await services.seal.serve()
    await logDatabaseWarnings(services)
    const admins = await ensureFirstAdmins(services)
    process.stderr.write(describeAdmins(admins.filter(({ password }) => password)))
    const { createRoutes } = await import('./routes.js')
    if (worker) await services.processes.start('worker')
    return {
      services,
      routes: createRoutes(services),
      stopContaining: containStrayRejections(),
      stopFollowing: followFastify(),
    }
  } catch (error) {
    await services.close()
    throw error
  }
}

/** Assembles an app. Nothing is opened until `main` or `start`. */
export function createApp(options: AppOptions): MountableApp {
  const settled = { ...options, version: options.version ?? '0.0.0' }
  let running: Promise<Running> | undefined
  const fetch: App['fetch'] = async (request, connection) => {
    if (running) return (await running).routes.fetch(request, connection)
    return Response.json({ error: 'The app is not running. Call start() first.' }, { status: 503 })
  }
  return {
    fetch,
    handler: nodeHandler(fetch),
    async main(argv = process.argv.slice(2)) {
      process.exitCode = await runCommandLine(settled, argv)
    },
    async start({ worker = true } = {}) {
      keepRunning()
      running ??= open(settled, worker).catch((error) => {
        running = undefined
        throw error
      })
      await running
    },
    async stop() {
      const stopping = running
      running = undefined
      const stopped = await stopping?.catch(() => undefined)
      stopped?.stopFollowing()
      await stopped?.routes.close()
      await stopped?.services.close()
      // After the rejections that stopping has caused.
      if (stopped) await nextTurn().then(stopped.stopContaining)
    },
  }
}
