// GitHub's description: importing it against parsing its JSON, and searching it against wick_info.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { ConfigService } from '@keywick/configs'
import { ConnectorService } from '@keywick/connectors'
import { openapiConnector } from '@keywick/connectors/openapi'
import { openDatabase } from '@keywick/db'
import { TagService } from '@keywick/tags'
import { createMcpHandler } from '../dist/index.js'

const fromTestkit = createRequire(new URL('../../testkit/', import.meta.url))
const bytes = readFileSync(fromTestkit.resolve('@octokit/openapi/generated/api.github.com.json'))

const db = await openDatabase(':memory:')
const [configs, tags] = [new ConfigService(db), new TagService(db)]
const [importer, connectors] = [1, 2].map(
  () => new ConnectorService(db, { connectors: [openapiConnector], configs, tags }),
)
for (const service of [configs, tags, importer]) await service.start()

async function timed(work, rounds = 1) {
  const times = []
  for (let round = 0; round < rounds; round++) {
    const start = performance.now()
    await work()
    times.push(performance.now() - start)
  }
  return times.sort((a, b) => a - b)[Math.floor(rounds / 2)]
}
const report = (name, ms, base, baseName) =>
  console.log(`${name}: ${ms.toFixed(1)} ms, ${(ms / base).toFixed(2)} x ${baseName}`)

const parsing = await timed(() => JSON.parse(String(bytes)))
const importing = await timed(() => importer.setDocument('openapi', { name: 'github', bytes }))
const operations = importer.operations('openapi').map(({ operation }) => operation)
await importer.setOperationState(
  'openapi',
  operations.map(({ key }) => key),
  'on',
)
report(`import of ${operations.length} operations`, importing, parsing, 'JSON.parse')
report('start of another service', await timed(() => connectors.start()), parsing, 'JSON.parse')

const mcp = createMcpHandler({
  connectors,
  name: 'bench',
  version: '1',
  url: () => 'http://localhost',
  authenticate: () => ({ id: 'user', role: 'member' }),
})
async function call(name, args = {}) {
  const body = JSON.stringify({
    jsonrpc: '2.0',
    id: 1,
    method: 'tools/call',
    params: { name, arguments: args },
  })
  const headers = { authorization: 'Bearer token', 'content-type': 'application/json' }
  const response = await mcp.fetch(
    new Request('http://localhost/mcp', { method: 'POST', headers, body }),
  )
  return (await response.json()).result.content[0].text
}
async function search() {
  const [{ tools }] = JSON.parse(await call('wick_search', { query: 'create an issue' })).connectors
  if (!tools[0].tool_id.endsWith('/issues/create')) throw new Error('The search missed.')
}
const info = await timed(() => call('wick_info'), 101)
report('first search, which loads and indexes it', await timed(search), parsing, 'JSON.parse')
report('search', await timed(search, 101), info, 'wick_info')
let longest = 0
for (const { key } of operations)
  longest = Math.max(longest, (await call('wick_get', { id: `openapi/${key}` })).length)
console.log(`longest wick_get of one operation: ${longest} characters`)

for (const service of [mcp, connectors, importer, tags, configs]) await service.close()
await db.destroy()
