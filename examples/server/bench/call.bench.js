// The real call: authenticated, redacted and audited, through to a REST server and back.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  command,
  install,
  latencies,
  race,
  report,
  scratch,
  startServer,
  testkit,
  toolCall,
} from './load.js'
import { prepareToolbox, startToolbox } from './toolbox.js'

prepareToolbox()

const REVISION = '2025-06-18'
const KEY = 'bench_4eC39HqLyjWDarjtT1zdp7dc'
const SIZES = [
  { name: '2 kB', n: 10, target: 1, aim: 1.5 },
  { name: '42 kB', n: 196, target: 1.5, aim: 2.5 },
]

const rest = await startServer('rest.js', {})
const UPSTREAM = rest.url
const document = join(scratch, 'openapi.json')
const parameters = [{ name: 'n', in: 'query', schema: { type: 'integer' } }]
const paths = { '/items': { get: { operationId: 'items', parameters } } }
writeFileSync(document, JSON.stringify({ openapi: '3.1.0', info: { title: 'Shop' }, paths }))

async function startKeywick(database) {
  const app = install(database)
  const set = (key, ...more) =>
    command(app.env, 'connector', 'set', key, `base_url=${UPSTREAM}`, ...more)
  set('http', `auth_value=Bearer ${KEY}`)
  set('openapi', `credential=${KEY}`)
  set('shop', `api_key=${KEY}`)
  command(app.env, 'connector', 'document', 'openapi', document)
  const server = await startServer('app.js', app.env)
  await app.visit(server)
  return { app, server }
}

const { startPostgres } = await testkit('postgres-server')
const postgres = await startPostgres({ durable: true })
try {
  const sqlite = await startKeywick()
  const pg = await startKeywick(await postgres.createDatabase())
  const sdk = await startServer('sdk.js', { UPSTREAM })
  const proxy = await startServer('proxy.js', { UPSTREAM })
  const toolbox = await startToolbox(`kind: source
name: shop
type: http
baseUrl: ${UPSTREAM}
allowPrivateNetworks: true
headers: { Authorization: Bearer ${KEY} }
---
kind: tool
name: items
type: http
source: shop
method: GET
path: /items
description: Items
queryParams:
  - { name: "n", type: integer, description: Count }
`)

  function contestants(n) {
    // The last record, so that a cut result does not pass.
    const expected = `Item ${n}\\"`
    const items = toolCall(REVISION, 'items', { n }, expected)
    const through = ({ app, server }, tool, params) => [
      server,
      app.request(REVISION, { tool, params, expected }),
    ]
    const get = { path: '/items', query: { n } }
    return {
      http: through(sqlite, 'http/get', get),
      openapi: through(sqlite, 'openapi/items', { n }),
      own: through(sqlite, 'shop/items', { n }),
      postgres: through(pg, 'http/get', get),
      toolbox: [toolbox, items],
      sdk: [sdk, items],
      proxy: [proxy, items],
    }
  }

  async function byName(measure, named) {
    const figures = await measure(Object.values(named))
    return Object.fromEntries(Object.keys(named).map((name, index) => [name, figures[index]]))
  }

  for (const { name, n, target, aim } of SIZES) {
    const rates = await byName(race, contestants(n))
    const times = (rate, other) => (rate / other).toFixed(2)
    const share = (rate) => `${times(rate, rates.proxy)} of the proxy`
    console.log(
      `${name}: Toolbox ${rates.toolbox}/s, the SDK with fetch ${rates.sdk}/s, a bare proxy ${rates.proxy}/s`,
    )
    for (const key of ['http', 'openapi']) {
      report(
        `${key} ${rates[key]}/s: ${times(rates[key], rates.toolbox)} times Toolbox (target ${target}, aim ${aim}), ${share(rates[key])}`,
        rates[key] >= target * rates.toolbox,
      )
    }
    report(
      `A connector of one's own ${rates.own}/s: ${times(rates.own, rates.sdk)} times the SDK (target 1.5), ${share(rates.own)}`,
      rates.own >= 1.5 * rates.sdk,
    )
    console.log(
      `      http on PostgreSQL ${rates.postgres}/s: ${times(rates.postgres, rates.toolbox)} times Toolbox, ${share(rates.postgres)}`,
    )
    const { http, postgres: onPostgres, toolbox: peer } = contestants(n)
    const direct = [rest, { path: `/items?n=${n}`, expected: `Item ${n}"` }]
    const ms = await byName(latencies, { direct, http, onPostgres, peer })
    const added = (key) => `${(ms[key] - ms.direct).toFixed(2)} ms`
    console.log(
      `      Added latency at one connection: ${added('http')}; on PostgreSQL ${added('onPostgres')}; Toolbox ${added('peer')}`,
    )
  }
  const peak = sqlite.server.memoryMb('VmHWM')
  report(
    `Peak resident memory: ${peak} MB (target 160); on PostgreSQL ${pg.server.memoryMb('VmHWM')} MB; Toolbox ${toolbox.memoryMb('VmHWM')} MB`,
    peak <= 160,
  )
  for (const server of [sqlite.server, pg.server, sdk, proxy, toolbox, rest]) await server.stop()
  for (const { app } of [sqlite, pg]) app.checkLog()
} finally {
  await postgres.remove()
}
