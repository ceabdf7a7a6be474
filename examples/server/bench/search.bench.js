// Asks a real app over MCP: nDCG@10 on the labelled sets in ../shared/search, the size of the
// replies, and the time of a warm search among more than 10,000 operations.
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { serve } from '@hono/node-server'
import { createApp, defineConnector, openapiConnector } from '@keywick/app'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { z } from 'zod'
import { command, testkit } from './load.js'

const MAX_MEDIAN_LENGTH = 4500
const MAX_WARM_MS = 20

const { missingShared, repoPath, sharedPath } = await testkit('needs')
if (missingShared('search')) process.exit()
const readSet = (name) => JSON.parse(readFileSync(sharedPath(`search/${name}.json`), 'utf8'))
const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)]

/** A set's tools as connectors, with a way back from their keys to the set's. */
function connectorsOf({ tools }) {
  const specs = new Map()
  const labels = new Map()
  for (const { key, name, description, parameters = [] } of tools) {
    const [, connector = 'tools', operation] = /^(?:([^/]*)\/)?(.*)$/.exec(key)
    const safeKey = operation.replace(/[^\w.-]/g, '_')
    const fields = parameters.map((each) => [
      each.name,
      z
        .string()
        .optional()
        .describe(each.description ?? ''),
    ])
    const spec = {
      name,
      description: description?.trim() || name,
      input: z.object(Object.fromEntries(fields)),
      run() {},
    }
    specs.set(connector, Object.assign(specs.get(connector) ?? {}, { [safeKey]: spec }))
    labels.set(`${connector}/${safeKey}`, key)
  }
  const connectors = [...specs].map(([name, operations]) =>
    defineConnector({
      key: name.toLowerCase().replace(/[^\w-]/g, '-'),
      name,
      operations: () => operations,
    }),
  )
  return { connectors, labelOf: (connector, key) => labels.get(`${connector}/${key}`) }
}

async function gitHub() {
  const require = createRequire(repoPath('packages/testkit/'))
  const text = readFileSync(
    require.resolve('@octokit/openapi/generated/api.github.com.json'),
    'utf8',
  )
  const reader = openapiConnector.documentReader
  const { title, content } = await reader.compile(text, 'github')
  /** With every operation on, as a connector of its own, so that each copy has its own index. */
  return async (key) => {
    const operations = (await reader.operations(content)).map((each) => [
      each.key,
      Object.assign(each, { destructive: false }),
    ])
    const connector = defineConnector({
      key,
      name: 'GitHub',
      description: title,
      operations: () => ({}),
    })
    return { ...connector, operations: new Map(operations) }
  }
}

/** Runs `work` with a way to search an app that has these connectors. */
async function withApp(connectors, work) {
  const dir = mkdtempSync(join(tmpdir(), 'keywick-search-'))
  const env = {
    HOME: dir,
    DATABASE_URL: join(dir, 'wick.db'),
    APP_ADMIN_PASSWORD: 'not used here',
    LOG_LEVEL: 'error',
  }
  command(env, 'user', 'add', 'agent@example.com')
  const headers = {
    authorization: `Bearer ${command(env, 'token', 'create', 'agent@example.com')}`,
  }
  const app = createApp({ name: 'bench', connectors, env })
  await app.start({ worker: false })
  const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 })
  const client = new Client({ name: 'bench', version: '1' })
  try {
    await once(server, 'listening')
    const url = new URL(`http://127.0.0.1:${server.address().port}/mcp`)
    await client.connect(new StreamableHTTPClientTransport(url, { requestInit: { headers } }))
    await work(async (query) => {
      const began = performance.now()
      const { content } = await client.callTool({
        name: 'wick_search',
        arguments: { query: query.slice(0, 500) },
      })
      return { text: content[0].text, ms: performance.now() - began }
    })
  } finally {
    await client.close()
    server.close()
    await app.stop()
    rmSync(dir, { recursive: true })
  }
}

/** Every relevant tool counts, also in the sets where one would do. */
function ndcg(found, relevant) {
  const gain = (hits) =>
    hits.reduce((sum, hit, index) => sum + (hit ? 1 / Math.log2(index + 2) : 0), 0)
  return gain(found.map((key) => relevant.includes(key))) / gain(relevant.slice(0, 10))
}

function report(line, isMet) {
  console.log(`${line}${isMet ? '' : ': MISSED'}`)
  if (!isMet) process.exitCode = 1
}

async function judge(name, target, queries, search, labelOf) {
  let sum = 0
  const lengths = []
  for (const { text: query, relevant } of queries) {
    const { text } = await search(query)
    const found = []
    for (const { connector, tools } of JSON.parse(text).connectors)
      for (const { rank, tool_id } of tools)
        found[rank - 1] = labelOf(connector, tool_id.replace(/^.*?\//, ''))
    sum += ndcg(found, relevant)
    lengths.push(text.length)
  }
  const [score, length] = [sum / queries.length, median(lengths)]
  report(
    `${name}: nDCG@10 ${score.toFixed(3)} (target ${target}), median reply ${length} characters`,
    score >= target && length < MAX_MEDIAN_LENGTH,
  )
}

for (const [name, target] of Object.entries({ livemcp: 0.72, restbench: 0.55, seal: 0.88 })) {
  const set = readSet(name)
  const { connectors, labelOf } = connectorsOf(set)
  await withApp(connectors, (search) => judge(name, target, set.queries, search, labelOf))
}

const copyOfGitHub = await gitHub()
const { queries } = readSet('github')
await withApp([await copyOfGitHub('github')], async (search) => {
  for (const prefix of ['', 'github ']) {
    const asked = queries.map((each) => ({ ...each, text: prefix + each.text }))
    await judge(`github${prefix && ', named in each query'}`, 0.68, asked, search, (_, key) => key)
  }
})

const copies = await Promise.all([1, 2, 3, 4, 5].map((copy) => copyOfGitHub(`github${copy}`)))
const many = [...copies, ...connectorsOf(readSet('seal')).connectors]
await withApp(many, async (search) => {
  const total = many.reduce((sum, { operations }) => sum + operations.size, 0)
  console.log(
    `first search of ${total} operations, which indexes them: ${Math.round((await search('first')).ms)} ms`,
  )
  for (const [kind, set] of Object.entries({
    keywords: queries,
    sentences: readSet('seal').queries.slice(0, 100),
  })) {
    const times = []
    for (const { text } of set) times.push((await search(text)).ms)
    report(
      `warm search by ${kind}: ${median(times).toFixed(1)} ms (target ${MAX_WARM_MS})`,
      median(times) < MAX_WARM_MS,
    )
  }
})
