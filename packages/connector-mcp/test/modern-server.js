// Speaks only the 2026 revision, over stdio.
import { McpServer } from '@modelcontextprotocol/server'
import { serveStdio } from '@modelcontextprotocol/server/stdio'

function create() {
  const server = new McpServer({ name: 'modern', version: '1' })
  server.registerTool('ping', { annotations: { readOnlyHint: true } }, () => ({
    content: [{ type: 'text', text: 'Pong' }],
  }))
  return server
}

serveStdio(create, { legacy: 'reject' })
