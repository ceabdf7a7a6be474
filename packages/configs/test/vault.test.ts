import { openDatabase } from '@keywick/db'
import { onEachEngine } from '@keywick/testkit/databases'
import { expect, onTestFinished, test, vi } from 'vitest'
import { ConfigService, MasterKey } from '../src/index.js'

async function start(url, options?) {
  const db = await openDatabase(url)
  const configs = new ConfigService(db, options)
  onTestFinished(() => configs.close().then(() => db.destroy()))
  await configs.start()
  const put = (name, text) =>
    db.transaction().execute((each) => configs.vault.put(each, 'shelf', name, text))
  const read = async (name) => (await configs.vault.read('shelf', [name])).get(name)
  return { configs, db, put, read }
}

onEachEngine((newDatabase) => {
  test('what is written during a rotation ends up under the new key', async () => {
    const url = await newDatabase()
    const [first, second] = [await start(url), await start(url)]
    await first.put('early', 'token-early')
    const held = await first.read('early')
    const key = MasterKey.generate()
    const names = Array.from({ length: 20 }, (_, index) => `user-${index}`)
    const writing = (async () => {
      for (const name of names) await second.put(name, `token-${name}`)
    })()
    await Promise.all([first.configs.key.replace(key, 'database'), writing])

    const rows = await first.db
      .selectFrom('wick_configs')
      .selectAll()
      .where('owner', '<>', '')
      .execute()
    const texts = rows.map(({ value }) => key.decrypt(value))
    expect(texts.sort()).toEqual(['early', ...names].map((name) => `token-${name}`).sort())
    expect(first.configs.vault.open(held)).toBe('token-early')
  })

  test('a sealed process can neither open nor write', async () => {
    const url = await newDatabase()
    const [first, second] = [await start(url), await start(url)]
    await first.put('ada', 'token')
    await first.configs.key.replace(MasterKey.generate(), { profile: 'team' })
    await vi.waitUntil(() => second.configs.locked, { timeout: 20_000 })
    const sealed = await second.read('ada')
    expect(() => second.configs.vault.open(sealed)).toThrow('sealed')
    await expect(second.put('bob', 'token')).rejects.toThrow('sealed')
    expect(first.configs.vault.open(sealed)).toBe('token')
  })
})
