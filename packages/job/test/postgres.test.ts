import { missingPostgres, runSql, sharedPostgres } from '@keywick/testkit/databases'
import { missingPgBouncer, startPgBouncer } from '@keywick/testkit/pgbouncer'
import { describe, expect, test } from 'vitest'
import { job, startNode } from './harness.js'

const jobs = (answer = 'done') => [job('a', () => answer)]
const inSchema = (url, schema) => `${url}?options=-c%20search_path%3D${schema}`

describe.skipIf(missingPostgres())('on PostgreSQL', () => {
  const server = sharedPostgres()
  const newDatabase = async () => (await server()).createDatabase()

  test("installs in one database never take each other's runs", async () => {
    const url = await newDatabase()
    await runSql(url, 'create schema one; create schema "Two-2"')
    const names = ['public', 'one', '%22Two-2%22']
    const nodes = await Promise.all(names.map((name) => startNode(jobs(name), inSchema(url, name))))
    for (const { service } of nodes) await service.runNow('a')
    // The newest first, so that a shared queue would hand out another install's message.
    for (const node of nodes.toReversed()) {
      await node.work()
      expect((await node.settled('a')).result).toBe(names[nodes.indexOf(node)])
    }
    expect(await runSql(url, 'select state from wick_boss.job')).toEqual([{ state: 'completed' }])
  })

  test('a run that was queued in the shared schema, or whose message was taken, still runs', async () => {
    const url = await newDatabase()
    await runSql(url, 'create schema one')
    const nodes = [await startNode(jobs(), url), await startNode(jobs(), inSchema(url, 'one'))]
    for (const { service } of nodes) await service.runNow('a')
    await runSql(url, `update wick_boss.job set state = 'active'`, 'delete from wick_boss_one.job')
    for (const node of nodes) {
      await node.work()
      expect((await node.settled('a')).status).toBe('success')
    }
  })

  test('a role that may not make schemas is told the statements, and then runs jobs', async () => {
    const url = await newDatabase()
    await runSql(url, 'create role app login; grant all on schema public to app')
    const node = await startNode(jobs(), url.replace('postgres@', 'app@'))
    await expect(node.work()).rejects.toThrow('create schema wick_boss authorization app;')
    await runSql(url, 'create schema wick_boss; grant usage on schema wick_boss to app')
    const { message } = await node.work().catch((error) => error)
    await runSql(url, /run: (.*?;)/.exec(message)[1])
    await node.work()
    expect((await node.runToEnd('a')).status).toBe('success')
  })

  test.skipIf(missingPgBouncer())(
    'two nodes work through a pooler with one connection',
    async () => {
      const url = await startPgBouncer(await newDatabase(), { mode: 'transaction', size: 1 })
      const [here, there] = await Promise.all([startNode(jobs(), url), startNode(jobs(), url)])
      await Promise.all([here.work(), there.work()])
      expect((await here.runToEnd('a')).status).toBe('success')
      await here.service.update('a', { cron: '0 8 * * *' })
      await expect.poll(() => there.service.get('a').cron).toBe('0 8 * * *')
    },
  )
})
