import { type ConsoleHandler, createConsole } from '@keywick/console'
import { warningsOf } from './database-warnings.js'
import type { Services } from './services.js'
import { workspacesOf } from './workspaces.js'

/** The console, on the app's services. */
export function createPages(services: Services): ConsoleHandler {
  const { accounts, configs, tags, tools, connectors, jobs } = services
  const { name, version } = services.mcpOptions
  const { userConfig } = services.environment
  return createConsole({
    store: services.consoleStore,
    accounts,
    oauth: services.oauth,
    signInStore: services.signInStore,
    // Before the sign-in's own limit, whose error could not say that a proxy is the way out.
    fetch: (url, init) => services.upstream.fetch(url, init, { timeoutMs: 9000 }),
    configs,
    tags,
    tools,
    connectors,
    jobs,
    name,
    version,
    url: () => services.url(),
    async clientSetups(token) {
      const { clientSetups } = await import('@keywick/mcp/clients')
      return clientSetups(name, { url: `${services.url()}/mcp`, token })
    },
    agentHost: workspacesOf(name, userConfig, services.options.env ?? process.env),
    unsealer: services.seal,
    warnings: () => warningsOf(services),
    onError: services.reporter('A page failed.'),
  })
}
