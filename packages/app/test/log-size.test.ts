import { randomBytes } from 'node:crypto'
import { statSync } from 'node:fs'
import { openDatabase, sql } from '@keywick/db'
import { onEachEngine } from '@keywick/testkit/databases'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { defineConnector } from '../src/index.js'
import { inProcess } from './in-process.js'

const PURGE = 'connector-runs-purge'
const DAY_MS = 86_400_000
const admin = { id: 'admin', role: 'admin' } as const
const input = z.object({ text: z.string().optional() })
const run = () => randomBytes(30_000).toString('base64')
const big = defineConnector({
  key: 'big',
  name: 'Big',
  operations: (op) => ({
    read: op({ description: 'Reads 40 kB.', readOnly: true, input, run }),
    write: op({ description: 'Writes.', input, run }),
    wipe: op({ description: 'Is off.', destructive: true, input, run }),
  }),
})

async function open(variables = {}) {
  const app = inProcess({ connectors: [big] }, variables)
  const services = await app.open()
  const { connectors, jobs, configs } = services
  const call = (operation, input = {}) =>
    connectors.execute({ user: admin, connectorId: 'big', operation, input })
  const calls = (count, input = {}) =>
    Promise.all(Array.from({ length: count }, () => call('read', input)))
  async function purge(settings = {}) {
    await configs.set(`job:${PURGE}`, settings)
    if (!services.processes.state.workerRunning) await services.processes.start('worker')
    const { id } = await jobs.runNow(PURGE)
    await expect.poll(async () => (await jobs.findRun(PURGE, id)).finishedAt).toBeDefined()
    await jobs.cancel(PURGE)
    return jobs.findRun(PURGE, id)
  }
  return { app, ...services, runs: connectors.runs, call, calls, purge }
}

onEachEngine((newDatabase, engine) => {
  test('a budget drops the oldest results before any run, and the disk gets the room', async () => {
    const { runs, connectors, call, calls, purge } = await open({
      DATABASE_URL: await newDatabase(),
    })
    await connectors.setOperationState('big', 'write', 'ask')
    const request = await call('write')
    await calls(200, { text: randomBytes(6000).toString('base64') })
    const full = await runs.space.usage()
    expect(full.bytes).toBeGreaterThan(9e6)
    expect(full.bytesPerDay / 9.7e6).toBeCloseTo(1, 1)
    await purge()
    expect((await runs.list({ status: 'success', limit: 999 })).every((r) => r.output)).toBe(true)

    expect((await purge({ max_megabytes: 3 })).result).toMatch(/Dropped 1\d\d results and 0 more/)
    const kept = (await runs.list({ status: 'success', limit: 999 })).map((r) => Boolean(r.output))
    expect(kept).toEqual([...Array(31).fill(true), ...Array(169).fill(false)])
    expect((await runs.space.usage()).bytes).toBeLessThan(4e6)

    await purge({ max_megabytes: 1 })
    const left = await runs.list({ limit: 999 })
    expect(left.length).toBeGreaterThan(100)
    expect(left.length).toBeLessThan(125)
    expect(left.filter((r) => r.output)).toEqual([])
    expect(left.at(-1).id).toBe(request.runId)
  })

  if (engine === 'postgres')
    test('a large log shrinks without being rebuilt', async () => {
      const { db, runs, calls, purge } = await open({ DATABASE_URL: await newDatabase() })
      await calls(1)
      // While autovacuum holds a snapshot or a lock, a file's end cannot be cut off until the next purge.
      await sql`alter table wick_connector_runs
      set (autovacuum_enabled = false, toast.autovacuum_enabled = false)`.execute(db)
      const same = sql`connector_id, operation, source, user_id, ip, user_agent, process_id, status`
      await sql`insert into wick_connector_runs (id, started_at, output, ${same})
      select id || (10000 + n), started_at, repeat(output, 5), ${same}
      from wick_connector_runs, generate_series(1, 900) n`.execute(db)
      const file = async () =>
        (await sql`select pg_relation_filenode('wick_connector_runs')`.execute(db)).rows
      const before = await file()
      expect((await runs.space.usage()).bytes).toBeGreaterThan(180e6)
      await purge({ max_megabytes: 72 })
      expect((await runs.space.usage()).bytes).toBeLessThan(90e6)
      expect(await file()).toEqual(before)
      expect((await runs.list({ limit: 1 }))[0].output).toHaveLength(200_010)
    })

  test('a row that the database refuses fails alone, and ends in the log', async () => {
    const { db, runs, call } = await open({ DATABASE_URL: await newDatabase() })
    const allowed = `input not like '%poison%' and (input not like '%late%' or output is null)`
    const addition = engine === 'sqlite' ? 'column guard integer' : 'constraint guard'
    await sql.raw(`alter table wick_connector_runs add ${addition} check (${allowed})`).execute(db)
    const texts = ['a', 'poison', 'b', 'late', 'c']
    const outcomes = await Promise.all(texts.map((text) => call('read', { text })))
    const failed = texts.filter((_, index) => outcomes[index].status === 'error')
    expect(failed).toEqual(['poison', 'late'])
    await expect.poll(() => runs.count({ status: 'running' })).toBe(0)
    expect((await runs.list({ status: 'error' }))[0].error).toContain('refused its result')
  })
})

test('a file from before room could be given back is rebuilt once little is left', async () => {
  const DATABASE_URL = inProcess().file('old.db', '')
  const { db, calls, purge } = await open({ DATABASE_URL })
  expect((await sql`pragma auto_vacuum`.execute(db)).rows).toEqual([{ auto_vacuum: 0 }])
  await calls(100)
  await purge({ max_megabytes: 1 })
  expect(statSync(DATABASE_URL).size).toBeLessThan(2e6)
  const again = await openDatabase(DATABASE_URL)
  onTestFinished(() => again.destroy())
  expect((await sql`pragma auto_vacuum`.execute(again)).rows).toEqual([{ auto_vacuum: 2 }])
})

test("the log keeps the results that it is told to, and always an approved call's", async () => {
  const { configs, connectors, runs, call } = await open()
  const isKept = async (outcome) => {
    const { runId, output } = await outcome
    expect(output).toHaveLength(40_002)
    return (await runs.find(runId)).output !== undefined
  }
  for (const [keep_results, kept] of [
    ['all', [true, true]],
    ['writes', [false, true]],
    ['none', [false, false]],
  ]) {
    await configs.set('', { keep_results })
    expect([await isKept(call('read')), await isKept(call('write'))]).toEqual(kept)
  }
  await connectors.setOperationState('big', 'write', 'ask')
  const { runId } = await call('write')
  const { outcome } = await connectors.approvals.approve(runId, admin, () => admin)
  expect(await isKept(outcome)).toBe(true)
})

test('a refused call keeps the start of a long input, which cannot be retried', async () => {
  const { connectors, runs, call } = await open()
  const [long, short] = [await call('wipe', { text: 'x'.repeat(4e6) }), await call('wipe')]
  const { input } = await runs.find(long.runId)
  expect(input.length).toBeLessThan(4096)
  expect(JSON.parse(input)).toMatchObject({
    length: 4e6 + 11,
    start: expect.stringMatching(/^{"text":"xxx/),
  })
  await connectors.setOperationState('big', 'wipe', 'on')
  await expect(connectors.retry(long.runId, { user: admin })).rejects.toThrow('left out')
  expect((await connectors.retry(short.runId, { user: admin })).status).toBe('success')
})

test('with the clock a year ahead, the purge waits until a person confirms the date', async () => {
  const { runs, jobs, processes, calls, purge } = await open()
  await calls(2)
  await purge()
  await processes.stop('worker')
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 365 * DAY_MS, shouldAdvanceTime: true })
  onTestFinished(() => vi.useRealTimers())
  const today = new Date().toISOString().slice(0, 10)
  await calls(1)
  await processes.start('worker')
  await expect
    .poll(async () => (await jobs.history(PURGE, { status: 'error' }))[0]?.error)
    .toMatch(/waits for a person.* 365 days after the last purge.*clock_checked_on/)
  await jobs.cancel(PURGE)
  expect((await purge({ clock_checked_on: '2020-01-01' })).status).toBe('error')
  expect(await runs.count()).toBe(3)
  expect((await purge({ clock_checked_on: today })).result).toContain('Deleted **2**')
})

test('a retry that was queued while the clock was ahead does not hold its job up', async () => {
  const { db, jobs, processes } = await open()
  await jobs.runNow(PURGE)
  await sql`update wick_job_runs set due_at = due_at + ${365 * DAY_MS}`.execute(db)
  await processes.start('worker')
  await expect.poll(async () => (await jobs.history(PURGE))[0].error).toContain('far ahead')
})
