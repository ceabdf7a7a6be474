// The ceiling of an audited query: node:http, pg, and the log's two commits, grouped and on a thread.
// It authenticates, checks and redacts nothing.
import { randomUUID } from 'node:crypto'
import { createServer } from 'node:http'
import { isMainThread, parentPort, Worker } from 'node:worker_threads'

const { DATABASE_URL, UPSTREAM, STATEMENT, PORT } = process.env
const ENOUGH_ROWS = 16

async function commitOnThread() {
  const { default: Sqlite } = await import('better-sqlite3')
  const db = new Sqlite(DATABASE_URL)
  for (const pragma of ['synchronous = FULL', 'wal_autocheckpoint = 4000']) db.pragma(pragma)
  const [connector, user, owner] = [randomUUID(), randomUUID(), randomUUID()]
  const start = db.prepare(`insert into wick_connector_runs
    (id, connector_id, operation, source, user_id, ip, user_agent, process_id, started_at, status, input)
    values (?, '${connector}', 'customer', 'mcp', '${user}', '127.0.0.1', '', '${owner}', ?, 'running', ?)`)
  const finish = db.prepare(
    "update wick_connector_runs set status = 'success', output = ? where id = ?",
  )
  const commit = db.transaction((rows) => {
    for (const [id, isStart, json] of rows) {
      if (isStart) start.run(id, Date.now(), json)
      else finish.run(json, id)
    }
  })
  parentPort.on('message', (rows) => parentPort.postMessage(commit(rows)))
}

/** Gives `write(row, onCommitted)`. */
function startLog() {
  const thread = new Worker(new URL(import.meta.url))
  let waiting = []
  let committing
  let turn
  function flush() {
    clearImmediate(turn)
    turn = undefined
    if (committing || waiting.length === 0) return
    committing = waiting
    waiting = []
    thread.postMessage(committing.map(({ row }) => row))
  }
  function flushSoon() {
    if (waiting.length >= ENOUGH_ROWS) flush()
    else turn ??= setImmediate(flush)
  }
  thread.on('message', () => {
    const committed = committing
    committing = undefined
    flushSoon()
    for (const { onCommitted } of committed) onCommitted()
  })
  return (row, onCommitted) => flushSoon(waiting.push({ row, onCommitted }))
}

/** Gives `query(values, onRows)`, on as many connections as Keywick opens. */
async function startPool() {
  const { default: pg } = await import('pg')
  const idle = Array.from({ length: 10 }, () => new pg.Client(UPSTREAM))
  for (const client of idle) await client.connect()
  const types = { getTypeParser: () => String }
  const waiting = []
  function advance() {
    if (idle.length === 0 || waiting.length === 0) return
    const client = idle.pop()
    const { values, onRows } = waiting.shift()
    client.query({ name: 'one', text: STATEMENT, rowMode: 'array', types, values }, (_, result) => {
      advance(idle.push(client))
      onRows(result.rows)
    })
  }
  return (values, onRows) => advance(waiting.push({ values, onRows }))
}

async function serve() {
  const write = startLog()
  const query = await startPool()
  let sequence = 1e12
  createServer((request, response) => {
    if (request.method !== 'POST') return response.end()
    let body = ''
    request.on('data', (chunk) => {
      body += chunk
    })
    request.on('end', () => {
      const { id, params } = JSON.parse(body)
      const run = sequence++ + randomUUID().slice(13)
      write([run, true, JSON.stringify(params.arguments)], () =>
        query([params.arguments.id], (rows) => {
          const text = JSON.stringify({ rows })
          write([run, false, text], () => {
            const result = { content: [{ type: 'text', text }] }
            response.setHeader('content-type', 'application/json')
            response.end(JSON.stringify({ result, jsonrpc: '2.0', id }))
          })
        }),
      )
    })
  }).listen(Number(PORT), '127.0.0.1')
}

await (isMainThread ? serve() : commitOnThread())
