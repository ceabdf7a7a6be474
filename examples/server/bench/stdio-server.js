// What both gateways start: the SDK's own server, with one tool that does no work.
import { McpServer } from '@modelcontextprotocol/server'
import { StdioServerTransport } from '@modelcontextprotocol/server/stdio'
import { z } from 'zod'

const server = new McpServer({ name: 'echo', version: '0.0.0' })
server.registerTool(
  'echo',
  { inputSchema: z.object({ text: z.string() }), annotations: { readOnlyHint: true } },
  ({ text }) => ({ content: [{ type: 'text', text: `Echo: ${text}` }] }),
)
await server.connect(new StdioServerTransport())
