import { createServer } from 'node:http'
import { type Component, type RunContext, serveHttp } from '@keywick/processctl'
import { logDatabaseWarnings } from './database-warnings.js'
import {
  adminYetToSignIn,
  describeAdmins,
  ensureFirstAdmins,
  type NewAdmin,
} from './first-admin.js'
import type { Services } from './services.js'
import { containingStrayErrors } from './stray-errors.js'
import { keepMemorySmall } from './v8-flags.js'

/** Limits on clients that send slowly. The keep-alive outlasts the common 60 s of load balancers. */
const TIMEOUTS = {
  headersTimeout: 15_000,
  requestTimeout: 60_000,
  keepAliveTimeout: 65_000,
  connectionsCheckingInterval: 5000,
}

async function runServer(services: Services, context: RunContext): Promise<void> {
  // Not at the top, so that a worker does not hold the web layer.
  const [{ getRequestListener }, { createRoutes }] = await Promise.all([
    import('@hono/node-server'),
    import('./routes.js'),
  ])
  const routes = createRoutes(services)
  const viaFetch = getRequestListener(routes.fetch)
  const server = createServer(TIMEOUTS, (incoming, outgoing) =>
    routes.shortcut(incoming, outgoing, (rawBody) => {
      // Where the adapter looks for a body that has been read.
      void viaFetch(rawBody ? Object.assign(incoming, { rawBody }) : incoming, outgoing)
    }),
  )
  const ready = (port = context.port) => {
    services.port = port
    context.ready(port)
  }
  try {
    await serveHttp(server, { ...context, ready })
    // An approved call has no request that holds the server open.
    await services.connectors.idle(context.forceSignal)
  } finally {
    await routes.close()
  }
}

function announce(services: Services, admins: readonly NewAdmin[]): void {
  const url = services.url()
  const [first] = admins
  const lines = [
    `\n${services.configs.app.appName} is running at ${url}\n\n  MCP:       ${url}/mcp\n`,
  ]
  const { locked } = services.configs
  if (locked) lines.push(`  Sealed:    key holders unseal it at ${url}/unseal\n`)
  if (first) {
    const next = locked
      ? `have the key holders unseal it at ${url}/unseal.`
      : `sign in at ${url}/auth/login, or make a token with the command "token create ${first.email}".`
    lines.push(describeAdmins(admins), `\nNext: ${next}\n`)
  }
  const waiting = first ? undefined : adminYetToSignIn(services)
  if (waiting) {
    lines.push(
      `\nIf the first password is lost, the command "user passwd ${waiting}" sets another.\n`,
    )
  }
  process.stderr.write(`${lines.join('')}\n`)
}

/** Gives `services.processes` its server. `onAdmins` gets the first admins, when it makes them. */
export function configureServer(services: Services, onAdmins: (admins: NewAdmin[]) => void): void {
  services.processes.configure({
    // The port has been checked by now, so a clash does not waste the generated password.
    async server(context) {
      onAdmins(await ensureFirstAdmins(services))
      await runServer(services, context)
    },
  })
}

/** Runs the components until SIGINT or SIGTERM, then lets the calls and runs in flight finish. */
export async function serve(services: Services, components: readonly Component[]): Promise<void> {
  keepMemorySmall()
  await services.seal.serve()
  await logDatabaseWarnings(services)
  let admins: NewAdmin[] = []
  configureServer(services, (created) => {
    admins = created
  })
  const onReady = () => {
    if (components.includes('server')) announce(services, admins.splice(0))
  }
  try {
    await containingStrayErrors(
      () => services.processes.run(components, { onReady }),
      () => services,
    )
  } finally {
    // If the worker did not start, the generated password has not been shown yet.
    process.stderr.write(describeAdmins(admins))
  }
}
