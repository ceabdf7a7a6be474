// A call through to an MCP server over stdio, beside a proxy made of the SDK's handler and client.
import { fileURLToPath } from 'node:url'
import { command, install, race, report, startServer, toolCall } from './load.js'

const params = { text: 'hello' }
const expected = 'Echo: hello'
const program = fileURLToPath(new URL('stdio-server.js', import.meta.url))

const app = install()
app.env.WITH_SERVERS = '1'
const settings = [
  `command='${process.execPath}' '${program}'`,
  'env=API_KEY=bench_4eC39HqLyjWDarjtT1',
]
command(app.env, 'connector', 'set', 'mcp', ...settings)
command(app.env, 'connector', 'refresh', 'mcp')
const keywick = await startServer('app.js', app.env)
await app.visit(keywick)
const proxy = await startServer('sdk-proxy.js', {})

for (const revision of ['2025-06-18', '2026-07-28']) {
  const [ours, theirs] = await race([
    [keywick, app.request(revision, { tool: 'mcp/echo', params, expected })],
    [proxy, toolCall(revision, 'echo', params, expected)],
  ])
  report(
    `${revision}: ${ours}/s, ${(ours / theirs).toFixed(2)} times the SDK's proxy at ${theirs}/s (target 1.5)`,
    ours >= 1.5 * theirs,
  )
}
for (const server of [keywick, proxy]) await server.stop()
app.checkLog()
