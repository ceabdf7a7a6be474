// Two servers and a worker on PostgreSQL under real calls, while things break at seeded moments.
// Usage: node fault-soak.js [seconds] [seed]
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ADMIN, median, report, testkit } from './load.js'
import { execute, program, startUpstream } from './programs.js'

const [seconds = 240, seed = 1] = process.argv.slice(2).map(Number)
const { startPostgres, runSql } = await testkit('postgres-server')
const { relayTo } = await testkit('flaky-network')
const { freePort } = await testkit('ports')

let state = seed
function random() {
  state = (state * 48_271) % 2_147_483_647
  return state / 2_147_483_647
}

const postgres = await startPostgres({ durable: true })
const database = await postgres.createDatabase()
const relay = await relayTo(database)
const upstream = await startUpstream()
const app = program(undefined, database)

function signalPostgres(signal) {
  const pid = Number.parseInt(readFileSync(join(postgres.dataDir, 'postmaster.pid'), 'utf8'), 10)
  process.kill(pid, signal)
  for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g)) {
    try {
      process.kill(Number(child), signal)
    } catch {
      // It has ended.
    }
  }
}

try {
  await soak()
} finally {
  await postgres.remove()
}
process.exit()

async function soak() {
  await app.run('connector', 'set', 'http', `base_url=${upstream.url}`)
  await app.run('connector', 'ask', 'http', 'post')
  await app.run('job', 'schedule', 'connector-runs-purge', '*/5 * * * * *')
  const token = await app.run('token', 'create', ADMIN.email)
  // The first server is never killed, so that its memory can be watched. Its network fails instead.
  const starts = [
    ['server', { PORT: await freePort(), DATABASE_URL: relay.url }],
    ['server', { PORT: await freePort() }],
    ['worker', {}],
  ]
  const nodes = await Promise.all(starts.map((start) => app.start(...start)))
  const urls = nodes.slice(0, 2).map(({ url }) => url)
  const login = { method: 'POST', body: new URLSearchParams(ADMIN), redirect: 'manual' }
  const { headers } = await fetch(`${urls[0]}/auth/login`, login)
  const cookie = headers.getSetCookie().map((each) => each.split(';')[0])

  const began = performance.now()
  const isOver = () => performance.now() - began > seconds * 1000
  const repeat = async (pauseMs, step) => {
    for (; !isOver(); await sleep(pauseMs)) await step().catch(() => {})
  }
  let count = 0
  const answered = []
  const calling = (url) =>
    repeat(40, async () => {
      const path = `/call/${++count}`
      if ((await execute(url, token, 'get', path)).status === 200) answered.push(path)
    })
  const approving = repeat(500, async () => {
    const { request_id } = await execute(urls[++count % 2], token, 'post', `/approved/${count}`)
    if (!request_id) return
    const decision = {
      ...login,
      body: new URLSearchParams(),
      headers: { cookie: cookie.join('; ') },
    }
    await Promise.allSettled(
      urls.map(async (url) =>
        (await fetch(`${url}/approvals/${request_id}/approve`, decision)).text(),
      ),
    )
  })
  const revoked = { tokens: 0, tries: 0, worked: 0 }
  const tries = []
  const revoking = repeat(500, async () => {
    const name = `short-${++count}`
    const secret = await app.run('token', 'create', ADMIN.email, '--name', name)
    const [{ id }] = await runSql(database, `select id from wick_tokens where name = '${name}'`)
    await app.run('token', 'revoke', id)
    revoked.tokens++
    // On any node, healthy or not.
    const attempt = async (url, delay) => {
      await sleep(delay)
      const { status } = await execute(url, secret, 'get', '/revoked')
      revoked.tries++
      if (status === 200) revoked.worked++
    }
    tries.push(
      Promise.allSettled(urls.flatMap((url) => [1000, 1500, 5000].map((ms) => attempt(url, ms)))),
    )
  })
  const memory = []
  const watching = repeat(1000, async () => memory.push(nodes[0].memoryMb()))

  const replace = async (index) => {
    await nodes[index].stop('SIGKILL')
    nodes[index] = await app.start(...starts[index])
  }
  const lasting = (begin, end) => async () => {
    await begin()
    await sleep(1000 + random() * 7000)
    await end()
  }
  const faults = Object.entries({
    'a server is killed': () => replace(1),
    'the worker is killed': () => replace(2),
    'the database restarts': lasting(postgres.stop, postgres.start),
    'the database freezes': lasting(
      () => signalPostgres('SIGSTOP'),
      () => signalPostgres('SIGCONT'),
    ),
    "a server's connections go silent": lasting(() => relay.silence({ alsoNew: true }), relay.heal),
  })
  const works = (url) =>
    execute(url, token, 'get', '/recovered').then(
      ({ status }) => status === 200,
      () => false,
    )
  const recoveries = []
  const breaking = (async () => {
    for (let left = []; !isOver(); await sleep(1000 + random() * 5000)) {
      if (left.length === 0) left = [...faults]
      const [[name, fault]] = left.splice(Math.floor(random() * left.length), 1)
      await fault()
      const mended = performance.now()
      const waited = () => (performance.now() - mended) / 1000
      for (const url of urls) while (!(await works(url)) && waited() < 60) await sleep(100)
      recoveries.push(waited())
      console.log(`${name}; both answer ${waited().toFixed(1)} s after it ends`)
    }
  })()
  await Promise.all([breaking, approving, revoking, watching, ...[...urls, ...urls].map(calling)])
  await Promise.all(tries)

  const isOpen = `select id from wick_connector_runs where status = 'running'`
  for (let turn = 0; turn < 30 && (await runSql(database, isOpen)).length > 0; turn++)
    await sleep(1000)
  const rows = await runSql(
    database,
    `select input::json ->> 'path' as path, status from wick_connector_runs
      where input is not null and expires_at is null`,
  )
  const logged = new Map()
  for (const { path, status } of rows) logged.set(path, [...(logged.get(path) ?? []), status])
  const wrong = answered.filter((path) => String(logged.get(path)) !== 'success')
  report(
    `${answered.length} answered calls, ${wrong.length} not in the log once`,
    answered.length > 0 && wrong.length === 0,
  )
  const unlogged = [...upstream.received.keys()].filter((path) => !logged.has(path))
  const open = rows.filter(({ status }) => status === 'running')
  report(
    `${unlogged.length} calls ran unlogged, ${open.length} runs stay open`,
    unlogged.length + open.length === 0,
  )
  const approved = [...upstream.received].filter(([path]) => path.startsWith('/approved'))
  const twice = approved.filter(([, times]) => times > 1)
  report(
    `${approved.length} approved calls, ${twice.length} ran twice`,
    approved.length > 0 && twice.length === 0,
  )
  report(
    `${revoked.tokens} revoked tokens, ${revoked.worked} of ${revoked.tries} tries worked after a second`,
    revoked.tries > 0 && revoked.worked === 0,
  )
  const slowest = Math.max(...recoveries)
  report(`${recoveries.length} faults, the slowest recovery ${slowest.toFixed(1)} s`, slowest <= 30)
  const quarter = Math.floor(memory.length / 4)
  const [early, late] = [memory.slice(quarter, 2 * quarter), memory.slice(-quarter)].map(median)
  report(`${early} MB in the second quarter, ${late} MB in the last`, late <= early * 1.1)
  const [jobs] = await runSql(
    database,
    `select count(*) as runs, count(*) filter (where finished_at > ${Date.now() - 60_000}) as recent
      from wick_job_runs where status = 'success'`,
  )
  report(`${jobs.runs} job runs, ${jobs.recent} in the last minute`, jobs.recent > 0)
  const codes = await Promise.all(nodes.map((node) => node.stop()))
  report(
    `SIGTERM ends the three with ${codes.join(', ')}`,
    codes.every((code) => code === 0),
  )
}
