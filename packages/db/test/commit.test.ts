import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { tempDir } from '@keywick/testkit/temp'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test, vi } from 'vitest'
import { atomically, commitStatement, isRefusedRow, openDatabase, sql } from '../src/index.js'

/** A database whose commit thread has taken over. */
async function underLoad() {
  const path = join(tempDir(), 'wick.db')
  const db = await openDatabase(path)
  const posted = vi.spyOn(Worker.prototype, 'postMessage')
  onTestFinished(() => db.destroy().then(() => posted.mockRestore()))
  await sql`create table notes (text text check (text <> 'bad'))`.execute(db)
  const insert = (text, statement = 'insert into notes values (?)') =>
    commitStatement(db, { sql: statement, parameters: [text], isUnderLoad: true })
  await expect.poll(() => insert('first').then(() => posted.mock.calls.length)).toBe(1)
  const notes = async () => {
    const { rows } = await sql`select text from notes where text <> 'first'`.execute(db)
    return rows.map(({ text }) => text)
  }
  return { db, path, posted, insert, notes }
}

test('the commit thread syncs in full, and its refusals are those of the database', async () => {
  const { insert, notes, posted } = await underLoad()
  await insert('sync ', 'insert into notes select ? || synchronous from pragma_synchronous')
  expect(isRefusedRow(await insert('bad').catch((error) => error))).toBe(true)
  expect([await notes(), posted.mock.calls.length]).toEqual([['sync 2'], 3])
})

test("it waits for another program's lock, and stays out of a transaction", async () => {
  const { db, path, insert, notes, posted } = await underLoad()
  const other = new Sqlite(path).exec('begin immediate')
  const waiting = insert('late')
  await expect.poll(() => posted.mock.calls.length).toBeGreaterThan(2)
  other.close()
  await waiting
  await atomically(db, () => insert('undone').then(() => false))
  expect(await notes()).toEqual(['late'])
})

test('commits go on without a thread that has died', async () => {
  const { insert, notes, posted } = await underLoad()
  await posted.mock.contexts[0].terminate()
  await insert('alone')
  expect(await notes()).toEqual(['alone'])
})
