import { type Connector, defineConnector } from '@keywick/connectors'
import { plural } from '@keywick/support'
import { Server } from './server.js'
import { settings } from './settings.js'
import { readTools, type StoredTool, tidied } from './tools/list.js'
import { toOperation } from './tools/operation.js'

/**
 * An MCP server, remote or started as a program. Its tools are the operations, and one that is new
 * or has changed is off until an admin switches it on. The SDK loads at the first connection.
 */
export const mcpConnector: Connector = {
  ...defineConnector({
    key: 'mcp',
    name: 'MCP server',
    description: 'Calls the tools of an MCP server.',
    describeInstance: ({ description }) => description,
    icon: '🧩',
    config: settings,
    open: (context) => new Server(context),
    close: (server) => server.close(),
    inspect: (server) => server.inspect(),
    upstream: { url: ({ url }) => url, discoversOAuth: true },
    async check({ resource, signal }) {
      const { tools } = await resource.listTools(signal, { isStored: false })
      return `It lists ${plural(tools.length, 'tool')}.`
    },
    operations: () => ({}),
  }),
  documentReader: {
    async discover({ resource, signal, redact }) {
      const { name, tools } = await (resource as Server).listTools(signal)
      return JSON.stringify({ name: redact(name), tools: tidied(tools, redact) })
    },
    async compile(text) {
      const list: { name: string; tools: unknown[] } = JSON.parse(text)
      const { tools, notes } = readTools(list.tools)
      // Agents read the title, and no admin reviews it, so it has no room for instructions.
      const name = /^[\p{L}\d @/._-]{1,40}$/u.test(list.name) ? ` ${list.name}` : ''
      return { title: `MCP server${name}`, notes, content: tools }
    },
    operations: async (content) => (content as StoredTool[]).map(toOperation),
    // At first each has its default, which is on only for a read-only tool.
    initialState: ({ isFirst }) => (isFirst ? undefined : 'off'),
  },
}
