// The baseline: the SDK's stateless handler, with no authentication and no audit log.
import { serve } from '@hono/node-server'
import { createMcpHandler, McpServer } from '@modelcontextprotocol/server'
import { z } from 'zod'

const { UPSTREAM } = process.env
const result = (value) => ({ content: [{ type: 'text', text: JSON.stringify(value) }] })
const echoInput = z.object({ tool_id: z.string(), params: z.object({ text: z.string() }) })
const itemsInput = z.object({ n: z.int() })

async function items({ n }) {
  const headers = { authorization: 'Bearer bench' }
  return result(await (await fetch(`${UPSTREAM}/items?n=${n}`, { headers })).json())
}

const handler = createMcpHandler(() => {
  const server = new McpServer({ name: 'bench', version: '0.0.0' })
  if (UPSTREAM) server.registerTool('items', { inputSchema: itemsInput }, items)
  else
    server.registerTool('wick_execute', { inputSchema: echoInput }, ({ params }) => result(params))
  return server
})

serve({
  fetch: (request) => handler.fetch(request),
  hostname: '127.0.0.1',
  port: Number(process.env.PORT),
})
