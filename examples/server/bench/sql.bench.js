// A named query for one row of PostgreSQL, beside Toolbox with the same statement.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { command, install, race, report, scratch, startServer, testkit, toolCall } from './load.js'
import { prepareToolbox, startToolbox } from './toolbox.js'

prepareToolbox()

const REVISION = '2025-06-18'
const PASSWORD = 'bench_4eC39HqLyjWDarjtT1'
const statement = (id) => `select id, name, email, created from customers where id = ${id}`
const params = { id: 4711 }
const expected = 'customer4711@example.com'

const { startPostgres } = await testkit('postgres-server')
const postgres = await startPostgres()
try {
  const url = new URL(await postgres.createDatabase())
  const admin = new pg.Client(url.href)
  await admin.connect()
  await admin.query(`
    create table customers (id integer primary key, name text, email text, created date);
    insert into customers
      select n, 'Customer ' || n, 'customer' || n || '@example.com', current_date from generate_series(1, 10000) n;
    analyze; create role reader login; grant select on customers to reader`)
  await admin.end()
  Object.assign(url, { username: 'reader', password: PASSWORD })

  const app = install()
  app.env.WITH_SERVERS = '1'
  const document = join(scratch, 'queries.yaml')
  const customer = {
    description: 'One customer',
    parameters: { id: 'integer' },
    sql: statement(':id'),
  }
  writeFileSync(document, JSON.stringify({ queries: { customer } }))
  command(app.env, 'connector', 'set', 'sql', `url=${url}`)
  command(app.env, 'connector', 'document', 'sql', document)
  const keywick = await startServer('app.js', app.env)
  await app.visit(keywick)
  const toolbox = await startToolbox(`kind: source
name: shop
type: postgres
host: 127.0.0.1
port: "${url.port}"
database: ${url.pathname.slice(1)}
user: reader
password: ${PASSWORD}
---
kind: tool
name: customer
type: postgres-sql
source: shop
description: One customer
statement: ${statement('$1')}
parameters:
  - { name: id, type: integer, description: Its id }
`)

  const { DATABASE_URL } = install().env
  const bare = await startServer('bare-query.js', {
    DATABASE_URL,
    UPSTREAM: url.href,
    STATEMENT: statement('$1'),
  })

  const direct = toolCall(REVISION, 'customer', params, expected)
  const [ours, theirs, ceiling] = await race([
    [keywick, app.request(REVISION, { tool: 'sql/customer', params, expected })],
    [toolbox, direct],
    [bare, direct],
  ])
  const times = (rate, other) => (rate / other).toFixed(2)
  report(
    `A named query: ${ours}/s, ${times(ours, theirs)} times Toolbox at ${theirs}/s (target 1)`,
    ours >= theirs,
  )
  console.log(
    `      The query and two commits, with no checks: ${ceiling}/s, ${times(ceiling, theirs)} times Toolbox. Keywick is ${times(ours, ceiling)} of that.`,
  )
  for (const server of [keywick, toolbox, bare]) await server.stop()
  app.checkLog()
} finally {
  await postgres.remove()
}
