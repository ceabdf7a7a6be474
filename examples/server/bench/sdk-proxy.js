// The baseline: the SDK's handler in front of the SDK's client, which checks and logs nothing.
import { fileURLToPath } from 'node:url'
import { serve } from '@hono/node-server'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { createMcpHandler, Server } from '@modelcontextprotocol/server'

const info = { name: 'bench', version: '0.0.0' }
const client = new Client(info)
const args = [fileURLToPath(new URL('stdio-server.js', import.meta.url))]
await client.connect(new StdioClientTransport({ command: process.execPath, args }))

const handler = createMcpHandler(() => {
  const server = new Server(info, { capabilities: { tools: {} } })
  server.setRequestHandler('tools/call', ({ params }) => client.callTool(params))
  return server
})

serve({
  fetch: (request) => handler.fetch(request),
  hostname: '127.0.0.1',
  port: Number(process.env.PORT),
})
