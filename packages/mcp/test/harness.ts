import { ConfigService } from '@keywick/configs'
import { ConnectorService, defineConnector } from '@keywick/connectors'
import { openDatabase } from '@keywick/db'
import { TagService } from '@keywick/tags'
import { onTestFinished } from 'vitest'
import { z } from 'zod'
import { createMcpHandler } from '../src/index.js'

export const user = { id: 'u', role: 'member' }
export const hooks = { wait: async (_context) => {} }

const tracker = defineConnector({
  key: 'tracker',
  name: 'Issue tracker',
  description: 'Bugs.',
  operations: (op) => ({
    create_issue_comment: op({ description: 'Comment on an issue.', run: () => 1 }),
    create_issue: op({
      description: 'Open a bug.',
      input: z.object({ n: z.int() }),
      run: (c) => c.input,
    }),
    list_issues: op({
      description: 'All issues.',
      run: () => ({ items: Array.from({ length: 9000 }, (_, id) => ({ id })), total: 9000 }),
    }),
    delete_issue: op({
      description: 'Remove one.',
      destructive: true,
      run: (context) => hooks.wait(context),
    }),
    wait: op({ description: 'Waits.', run: (context) => hooks.wait(context) }),
  }),
})

export async function startMcp({ offered = [tracker], database = ':memory:', ...more } = {}) {
  const db = await openDatabase(database)
  const configs = new ConfigService(db)
  const tags = new TagService(db)
  const connectors = new ConnectorService(db, { connectors: offered, configs, tags })
  for (const service of [configs, tags, connectors]) await service.start()
  const options = {
    connectors,
    name: 'acme',
    version: '1.2.3',
    url: () => 'https://example.com/prefix',
    authenticate: (token) => (token === 'good' ? user : undefined),
    ...more,
  }
  const mcp = createMcpHandler(options)
  onTestFinished(async () => {
    for (const service of [mcp, connectors, tags, configs]) await service.close()
    await db.destroy()
  })
  /** Calls a tool, and gives its first block as text and as a value, and its second as `note`. */
  async function tool(name, args, token = 'good') {
    const request = post(toolCall(name, args), { authorization: `Bearer ${token}` })
    const { content, isError } = (await (await mcp.fetch(request)).json()).result
    const [{ text }, second] = content
    return { text, value: JSON.parse(text), note: second?.text, isError }
  }
  return { mcp, options, connectors, tags, db, tool }
}

export const post = (body, headers = {}) =>
  new Request('http://localhost/mcp', {
    method: 'POST',
    headers: { authorization: 'Bearer good', 'content-type': 'application/json', ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  })

export const toolCall = (name, args, more = {}) => ({
  jsonrpc: '2.0',
  id: 1,
  method: 'tools/call',
  params: { name, arguments: args, ...more },
})
