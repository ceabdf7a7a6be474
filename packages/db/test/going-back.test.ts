import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { onEachEngine } from '@keywick/testkit/databases'
import { tempDir } from '@keywick/testkit/temp'
import { expect, onTestFinished, test } from 'vitest'
import {
  atomically,
  backupDatabase,
  migrate,
  openDatabase,
  restoreDatabase,
  sql,
  watchTopic,
} from '../src/index.js'

const notes = { name: 'notes', steps: [(db) => sql`create table notes (body text)`.execute(db)] }
const addNote = (body) => (db) => sql`insert into notes values (${body})`.execute(db)
const bodies = async (db) => (await sql`select * from notes`.execute(db)).rows.map((r) => r.body)

async function open(url) {
  const db = await openDatabase(url)
  onTestFinished(() => db.destroy())
  await migrate(db, notes)
  return db
}

async function watch(db, load = async (_) => {}) {
  const topic = await watchTopic(db, 'notes', load)
  onTestFinished(() => topic.close())
  return topic
}

onEachEngine((newDatabase) => {
  test.each([0, 1, 2, 3])(
    'after a return to an older copy and %i writes since, everything is loaded again',
    async (writes) => {
      const url = await newDatabase()
      const [db, other] = [await open(url), await open(url)]
      const seen = new Set()
      const topic = await watch(db, async (subject) => {
        if (subject === undefined) seen.clear()
        for (const body of await bodies(db)) if ((subject ?? body) === body) seen.add(body)
      })
      await topic.write(addNote('old'), 'old')
      const [then] = (await sql`select * from wick_changes`.execute(db)).rows
      for (const body of ['lost', 'lost too']) await topic.write(addNote(body), body)

      const later = ['a', 'b', 'c'].slice(0, writes)
      const writer = await watch(other)
      await atomically(other, async () => {
        await sql`delete from notes where body <> 'old'`.execute(other)
        await other.updateTable('wick_changes').set(then).execute()
        for (const body of later) await writer.write(addNote(body), body)
        return true
      })
      await expect.poll(() => [...seen]).toEqual(['old', ...later])
    },
  )

  test("several writers' transactions commit together, or not at all", async () => {
    const url = await newDatabase()
    const [db, other] = [await open(url), await open(url)]
    const topic = await watch(db)
    const failing = (next) => addNote('undone')(next).then(() => Promise.reject(new Error('no')))
    const work = (ending) => async () => {
      await Promise.all([topic.write(addNote('a')), topic.write(failing).catch(() => {})])
      await addNote('b')(db)
      expect([await bodies(db), await bodies(other)]).toEqual([['a', 'b'], []])
      return ending()
    }
    await atomically(
      db,
      work(() => false),
    )
    await expect(
      atomically(
        db,
        work(() => Promise.reject(new Error('late'))),
      ),
    ).rejects.toThrow('late')
    await atomically(
      db,
      work(() => true),
    )
    expect(await bodies(other)).toEqual(['a', 'b'])
  })
})

/** The files that a crash leaves, and a backup from before its last write. */
async function crashed() {
  const [live, dir] = [join(tempDir(), 'wick.db'), tempDir()]
  const [path, backup] = [join(dir, 'wick.db'), join(tempDir(), 'backup.db')]
  const db = await open(live)
  await addNote('backed up')(db)
  await backupDatabase(db, backup)
  await addNote('only in the WAL')(db)
  for (const side of ['', '-wal']) copyFileSync(live + side, path + side)
  return { dir, path, backup }
}

test('a restore after a crash gives the backup, and keeps all that it replaced', async () => {
  const { path, backup } = await crashed()
  const before = readFileSync(backup)
  const kept = await restoreDatabase(path, backup)
  expect(await bodies(await open(path))).toEqual(['backed up'])
  expect(await bodies(await open(kept))).toEqual(['backed up', 'only in the WAL'])
  expect(readFileSync(backup).equals(before)).toBe(true)
})

test('a backup copied over a crashed database is refused unharmed, and restore mends it', async () => {
  const { path, backup } = await crashed()
  copyFileSync(backup, path)
  await expect(openDatabase(path)).rejects.toThrow(/wick\.db-wal.*restore/)
  expect(readFileSync(path).equals(readFileSync(backup))).toBe(true)
  await restoreDatabase(path, backup)
  expect(await bodies(await open(path))).toEqual(['backed up'])
})

test('a restore replaces a file that is no database, and fills an empty folder', async () => {
  const { path, backup } = await crashed()
  writeFileSync(path, 'x'.repeat(5000))
  expect(existsSync(await restoreDatabase(path, backup))).toBe(true)
  const fresh = join(tempDir(), 'new', 'wick.db')
  expect(await restoreDatabase(fresh, backup)).toBeUndefined()
  for (const each of [path, fresh]) expect(await bodies(await open(each))).toEqual(['backed up'])
})

test('a bad backup, a failed check or an open database changes nothing', async () => {
  const { dir, path, backup } = await crashed()
  const whole = readFileSync(backup)
  const bad = join(tempDir(), 'bad.db')
  for (const [bytes, message] of [
    [whole.subarray(0, whole.length - 4096), 'damaged'],
    [Buffer.from(whole).fill(7, 8192, 12_288), 'damaged'],
    [Buffer.alloc(0), 'holds no install'],
    [Buffer.from('text '.repeat(99)), 'not a SQLite database'],
  ]) {
    writeFileSync(bad, bytes)
    await expect(restoreDatabase(path, bad)).rejects.toThrow(message)
  }
  const check = () => Promise.reject(new Error('Wrong key.'))
  await expect(restoreDatabase(path, backup, check)).rejects.toThrow('Wrong key. Nothing was')
  await expect(restoreDatabase(path, path)).rejects.toThrow('the database itself')
  const db = await open(path)
  await expect(restoreDatabase(path, backup)).rejects.toThrow('A process has')
  expect(await bodies(db)).toEqual(['backed up', 'only in the WAL'])
  expect(readdirSync(dir).sort()).toEqual(['wick.db', 'wick.db-shm', 'wick.db-wal'])
})
