import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { tempDir } from '@keywick/testkit/temp'
import { expect, onTestFinished, test, vi } from 'vitest'
import { atomically, commitStatement, openDatabase, sql } from '../src/index.js'

test('a commit waits for the disk while other queries go on, and fails with it', async () => {
  const path = join(tempDir(), 'wick.db')
  const db = await openDatabase(path)
  onTestFinished(() => db.destroy())
  await sql`create table notes (text text)`.execute(db)
  const syncs = []
  const spy = vi.spyOn(fs, 'fdatasync').mockImplementation((descriptor, done) => {
    syncs.push({ file: fs.fstatSync(descriptor).ino, done })
  })
  syncBuiltinESMExports()
  onTestFinished(() => {
    spy.mockRestore()
    syncBuiltinESMExports()
  })
  const insert = async () =>
    (await commitStatement(db, 'insert into notes values (?)', ['a'])).durable

  const settled = vi.fn()
  const first = insert().then(settled)
  await expect.poll(() => syncs).toHaveLength(1)
  expect((await sql`pragma synchronous`.execute(db)).rows).toEqual([{ synchronous: 2 }])
  expect([syncs[0].file, settled.mock.calls]).toEqual([fs.statSync(`${path}-wal`).ino, []])
  // The sync under way may have missed these, so they share the next.
  const later = Promise.allSettled([insert(), insert()])
  await sql`select 1`.execute(db)
  syncs[0].done(null)
  await first
  await expect.poll(() => syncs).toHaveLength(2)
  syncs[1].done(new Error('EIO'))
  expect((await later).map(({ reason }) => reason.message)).toEqual(['EIO', 'EIO'])

  await atomically(db, () => insert().then(() => true))
  expect(syncs).toHaveLength(2)
})
