import { openDatabase } from '@keywick/db'
import { onEachEngine } from '@keywick/testkit/databases'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { ConfigService, MasterKey } from '../src/index.js'

async function start(url) {
  const db = await openDatabase(url)
  const configs = new ConfigService(db)
  onTestFinished(() => configs.close().then(() => db.destroy()))
  await configs.start()
  for (const owner of ['job:a', 'job:b']) await configs.declare(owner, z.object({}))
  const rows = () =>
    db.selectFrom('wick_configs').selectAll().where('owner', 'like', '%job:%').execute()
  return { configs, db, rows, state: configs.state('job:a') }
}

onEachEngine((newDatabase) => {
  test('state is encrypted, shared at once, rotated, and goes with its owner', async () => {
    const url = await newDatabase()
    const { configs, state, rows } = await start(url)
    const value = { page: 'cursor-é\0', seen: [1, null] }
    await state.set('cursor', value)
    await state.set('flag', false)
    expect(await (await start(url)).state.get('cursor')).toEqual(value)
    expect(await configs.state('job:b').get('cursor')).toBeUndefined()
    const before = await rows()
    expect(JSON.stringify(before)).not.toContain('cursor-')

    await configs.key.replace(MasterKey.generate(), 'database')
    expect(await rows()).not.toContainEqual(before[0])
    const later = (await start(url)).state
    expect([await later.get('cursor'), await later.get('flag')]).toEqual([value, false])

    await state.delete('flag')
    expect(await state.get('flag')).toBeUndefined()
    await configs.deleteOwner('job:a')
    await expect(state.set('late', 1)).rejects.toThrow('is gone')
    expect(await rows()).toEqual([])
  })

  test('what is too much, or is not JSON, is refused and changes nothing', async () => {
    const { state, rows, db } = await start(await newDatabase())
    await state.set('a', 1)
    await expect(state.set('a', 'é'.repeat(33_000))).rejects.toMatchObject({ code: 'state_limit' })
    const circle = []
    circle.push(circle)
    for (const value of [undefined, [new Set([1])], 1n, Number.NaN, circle, Promise.resolve()])
      await expect(state.set('a', value)).rejects.toMatchObject({ code: 'invalid_value' })
    for (const key of ['', 'a\0', 'k'.repeat(201)])
      await expect(state.get(key)).rejects.toThrow('A key')
    expect(await state.get('a')).toBe(1)

    const [row] = await rows()
    const more = Array.from({ length: 999 }, (_, index) => ({ ...row, key: `k${index}` }))
    await db.insertInto('wick_configs').values(more).execute()
    await state.set('a', 2)
    await expect(state.set('new', 1)).rejects.toMatchObject({ code: 'state_limit' })
    expect([await state.get('a'), await state.get('new')]).toEqual([2, undefined])
  })
})
