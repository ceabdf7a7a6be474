// Drives a real app with other people's MCP clients. They are installed into a temporary folder, or
// into the one that the argument names.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { command, startServer } from './load.js'

const PACKAGES = [
  '@modelcontextprotocol/sdk@1',
  'mcp-remote@0.15',
  '@langchain/mcp-adapters@2',
  '@langchain/core@1',
  '@langchain/langgraph@1',
  '@ai-sdk/mcp@1',
  'zod@4',
]

const home = mkdtempSync(join(tmpdir(), 'keywick-clients-'))
process.once('exit', () => rmSync(home, { recursive: true, force: true }))
const folder = resolve(process.argv[2] ?? home)
execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--prefix', folder, ...PACKAGES])
writeFileSync(join(folder, 'load.mjs'), 'export default (name) => import(name)')
const { default: load } = await import(pathToFileURL(join(folder, 'load.mjs')))

const env = { HOME: home, DATABASE_URL: join(home, 'wick.db') }
command(env, 'user', 'add', 'agent@example.com')
command(env, 'connector', 'set', 'echo', 'api_key=not-a-real-secret')
command(env, 'connector', 'read-only', 'echo', 'echo')
const headers = { Authorization: `Bearer ${command(env, 'token', 'create', 'agent@example.com')}` }
const server = await startServer('app.js', env)
const url = `${server.url}/mcp`

async function sdkClient(transport) {
  const { Client } = await load('@modelcontextprotocol/sdk/client/index.js')
  const client = new Client({ name: 'clients', version: '1' })
  await client.connect(transport)
  return {
    names: (await client.listTools()).tools.map(({ name }) => name),
    call: async (name, args) => (await client.callTool({ name, arguments: args })).content[0].text,
    close: () => client.close(),
  }
}

/** Each gives the tools' names, and a way to call one for the text that a model would get. */
const CLIENTS = {
  async '@modelcontextprotocol/sdk'() {
    const { StreamableHTTPClientTransport } = await load(
      '@modelcontextprotocol/sdk/client/streamableHttp.js',
    )
    return sdkClient(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }))
  },
  async 'mcp-remote'() {
    const { StdioClientTransport } = await load('@modelcontextprotocol/sdk/client/stdio.js')
    const args = [
      join(folder, 'node_modules/.bin/mcp-remote'),
      url,
      '--header',
      // biome-ignore lint/suspicious/noTemplateCurlyInString: mcp-remote fills it in.
      'Authorization:${AUTH}',
    ]
    return sdkClient(
      new StdioClientTransport({
        command: process.execPath,
        args,
        env: { HOME: home, AUTH: headers.Authorization },
        stderr: 'ignore',
      }),
    )
  },
  async '@langchain/mcp-adapters'() {
    const { MCPAdapter } = await load('@langchain/mcp-adapters')
    const adapter = new MCPAdapter({ servers: { keywick: { url, headers } } })
    const tools = new Map(
      (await adapter.listTools()).map((tool) => [tool.name.replace(/^keywick_+/, ''), tool]),
    )
    return {
      names: [...tools.keys()],
      call: (name, args) => tools.get(name).invoke(args),
      close: () => adapter.close(),
    }
  },
  async '@ai-sdk/mcp'() {
    const { createMCPClient } = await load('@ai-sdk/mcp')
    const client = await createMCPClient({ transport: { type: 'http', url, headers } })
    const tools = await client.tools()
    return {
      names: Object.keys(tools),
      call: async (name, args) =>
        (await tools[name].execute(args, { toolCallId: '1', messages: [] })).content[0].text,
      close: () => client.close(),
    }
  },
}

async function exercise({ names, call }) {
  const ask = async (name, args) => JSON.parse(await call(name, args))
  assert.ok(names.includes('wick_read'))
  const [{ tool_id }] = (await ask('wick_search', { query: 'echo', limit: 1 })).connectors[0].tools
  assert.ok((await ask('wick_get', { id: tool_id })).tools[0].input_schema)
  assert.deepEqual(await ask('wick_execute', { tool_id, params: { text: 'a' } }), { text: 'a' })
  assert.equal(
    await ask('wick_read', { tool_id, params_json: '{"text":"b"}', select: 'text' }),
    'b',
  )
  const calls = [{ tool_id, params: { text: 'c' } }, { tool_id }]
  assert.equal((await ask('wick_read', { calls })).ok_count, 1)
  const cut = await ask('wick_read', { tool_id, params: { text: `${'word '.repeat(15_000)}end` } })
  assert.match(await ask('wick_get', { id: cut.result_id, select: cut.rest[0].select }), /end$/)
  assert.match(await call('wick_read', { tool_id }).catch(String), /wick_get/)
}

for (const [name, connect] of Object.entries(CLIENTS)) {
  const { version } = JSON.parse(readFileSync(join(folder, 'node_modules', name, 'package.json')))
  try {
    const client = await connect()
    await exercise(client).finally(client.close)
    console.log(`${name} ${version}: passed`)
  } catch (error) {
    console.log(`${name} ${version}: FAILED`, error)
    process.exitCode = 1
  }
}
await server.stop()
