// Upgrades a database of an earlier release with 1,000,000 runs: once killed half way, then timed
// while a server of that release answers calls. Usage: node upgrade.js <built checkout of that release>
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import Sqlite from 'better-sqlite3'
import { ADMIN, report, scratch, testkit } from './load.js'
import { callTool, execute, program, startUpstream } from './programs.js'

const RUNS = 1_000_000
const JOB = 'connector-runs-purge'
const [checkout] = process.argv.slice(2)
if (!checkout) throw new Error('Name the folder of a built checkout of the earlier release.')
const { startPostgres, runSql } = await testkit('postgres-server')
const upstream = await startUpstream()

const SAME = `connector_id, operation, source, user_id, ip, user_agent, process_id, status,
  latency_ms, http_status, input, output`
const CONTENT = `select count(*) as runs, sum(started_at - ${Date.now()}) as times,
  sum(length(id) + length(input) + length(output)) as text from wick_connector_runs where id like '%-copy'`

/** The release writes one run. The others are copies of it, spread over the last 80 days. */
function copies(engine) {
  const time = `(${Date.now() - 80 * 86_400_000} + n * 6900)`
  const hex = engine === 'SQLite' ? `printf('%012x', ${time})` : `lpad(to_hex(${time}), 12, '0')`
  return `with recursive numbers (n) as (
      select cast(1 as bigint) union all select n + 1 from numbers where n < ${RUNS})
    insert into wick_connector_runs (id, started_at, ${SAME})
    select substr(${hex}, 1, 8) || '-' || substr(${hex}, 9) || '-7000-8000-0000000-copy', ${time}, ${SAME}
    from numbers cross join (select * from wick_connector_runs limit 1) first`
}

async function upgrade(engine, database, query) {
  console.log(`\n${engine}`)
  const [old, current] = [program(resolve(checkout), database), program(undefined, database)]
  const read = async (statement) => JSON.stringify(await query(statement))
  await old.run('connector', 'set', 'http', `base_url=${upstream.url}`)
  const token = await old.run('token', 'create', ADMIN.email)
  const server = await old.start('server')
  await execute(server.url, token, 'get', '/first')
  await query(copies(engine))
  await callTool(server.url, token, 'conn:wickmanager/job_run', { key: JOB, wait_seconds: 0 })
  const [queued] = JSON.parse(await old.run('job', 'history', JOB, '--json'))
  if (queued?.status !== 'queued') throw new Error('The release has not queued the purge.')
  const VERSIONS = 'select * from wick_migrations order by name'
  const [content, versions] = [await read(CONTENT), await read(VERSIONS)]

  const calls = { answered: 0, failed: 0, slowest: 0 }
  let isCalling = true
  const calling = (async () => {
    for (; isCalling; await sleep(5)) {
      const began = performance.now()
      const { status } = await execute(server.url, token, 'get', '/meanwhile')
      calls[status === 200 ? 'answered' : 'failed']++
      calls.slowest = Math.max(calls.slowest, performance.now() - began)
    }
  })()

  // The log's table has been altered by then, and other steps are still to come.
  const killer = new URL('../test/kill-at-statement.js', import.meta.url)
  const kill = {
    NODE_OPTIONS: `--import=${killer}`,
    KILL_AT: 'create table wick_connector_results',
  }
  const death = await current.start('server', kill).catch(({ message }) => message)
  report(
    'killed half way: no table has a new version, and the release still starts',
    String(death).includes('killed as planned') &&
      (await read(VERSIONS)) === versions &&
      (await old.run('connector', 'list')).includes('http'),
  )

  const timedStart = async () => {
    const began = performance.now()
    const node = await current.start('server')
    return { node, ms: Math.round(performance.now() - began) }
  }
  const [first, second] = [await timedStart(), await timedStart()]
  console.log(`      the start that upgrades takes ${first.ms} ms, the next one ${second.ms} ms`)
  isCalling = false
  await calling
  report(
    `the release's server answered ${calls.answered} calls meanwhile and failed ${calls.failed}; the slowest took ${Math.round(calls.slowest)} ms`,
    calls.failed === 0,
  )

  const worker = await current.start('worker')
  const statusOfRun = async () =>
    JSON.parse(await current.run('job', 'history', JOB, '--json'))[0].status
  for (let turn = 0; turn < 60 && /queued|running/.test(await statusOfRun()); turn++)
    await sleep(1000)
  report('the purge that the release had queued has run', (await statusOfRun()) === 'success')
  report(`every run is as it was: ${content}`, (await read(CONTENT)) === content)

  const works = async ({ url }) => (await execute(url, token, 'get', '/last')).status === 200
  const before = [await works(server), await works(first.node)]
  await current.run(
    'token',
    'revoke',
    JSON.parse(await current.run('token', 'list', '--json'))[0].id,
  )
  await sleep(1000)
  report(
    'both versions hear of a revocation',
    before.every(Boolean) && !(await works(server)) && !(await works(first.node)),
  )
  const refusal = await old.run('connector', 'list').catch(({ stderr }) => stderr)
  report('the release no longer starts, and says why', refusal.includes('newer release'))
  for (const node of [server, first.node, second.node, worker]) await node.stop()
}

const file = join(scratch, 'wick.db')
await upgrade('SQLite', file, (text) => {
  const handle = new Sqlite(file)
  const statement = handle.prepare(text)
  const result = statement.reader ? statement.all() : statement.run()
  handle.close()
  return result
})
const postgres = await startPostgres({ durable: true })
try {
  const url = await postgres.createDatabase()
  await upgrade('PostgreSQL', url, (text) => runSql(url, text))
} finally {
  await postgres.remove()
}
process.exit()
