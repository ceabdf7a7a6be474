import { userInfo } from 'node:os'
import { ConsoleStore } from '@keywick/console/store'
import { openDatabase } from '@keywick/db'
import { missingPostgres, startPostgres } from '@keywick/testkit/databases'
import { expect, onTestFinished, test } from 'vitest'
import { defineJob, httpConnector } from '../src/index.js'
import { inProcess } from './in-process.js'

const actor = `command line (${userInfo().username})`
const entriesOf = (db) => new ConsoleStore(db).adminLog.list()

test.each([
  ['key scrub', 'Erased what earlier keys could open.'],
  ['key rotate', 'Replaced the encryption key.'],
  ['compact', 'Compacted the database from'],
])('"%s" is in Activity, with who ran it', async (command, action) => {
  const app = inProcess()
  await app.run(...command.split(' '))
  expect(await entriesOf((await app.open()).db)).toMatchObject([
    { actor, action: expect.stringContaining(action) },
  ])
})

test('a job that is run or cancelled is in Activity, and a cancellation of nothing is not', async () => {
  const app = inProcess({ jobs: [defineJob({ key: 'sync', name: 'Sync', icon: 'S', run() {} })] })
  await app.run('job', 'run', 'sync')
  await app.run('job', 'cancel', 'sync')
  const { db, jobs } = await app.open()
  await jobs.runNow('sync')
  await app.run('job', 'cancel', 'sync')
  expect(await entriesOf(db)).toMatchObject([
    { actor, action: 'Cancelled a run of "Sync".' },
    { actor, action: 'Started run 1 of "Sync".' },
  ])
})

test.skipIf(missingPostgres())('a copy to PostgreSQL is in the Activity of both', async () => {
  const server = await startPostgres()
  onTestFinished(() => server.remove())
  const url = await server.createDatabase()
  const app = inProcess()
  await app.run('user', 'add', 'ann@example.com')
  await app.run('copy-to-postgres', url)
  const target = await openDatabase(url)
  onTestFinished(() => target.destroy())
  for (const db of [(await app.open()).db, target])
    expect(await entriesOf(db)).toMatchObject([
      { actor, action: 'Copied the install from SQLite to PostgreSQL.' },
      { actor, action: 'Added ann@example.com as member.' },
    ])
})

test("a token's connectors are listed by label, and as JSON by id", async () => {
  const app = inProcess({ connectors: [httpConnector] })
  await app.run('user', 'add', 'ann@example.com')
  await app.run('token', 'create', 'ann@example.com', '--connector', 'http')
  expect(await app.run('token', 'list')).toMatch(/HTTP API\n$/)
  const [{ connectors }] = JSON.parse(await app.run('token', 'list', '--json'))
  expect(connectors).toEqual([(await app.open()).connectors.get('http').id])
})
