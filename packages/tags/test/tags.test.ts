import { openDatabase } from '@keywick/db'
import { onEachEngine } from '@keywick/testkit/databases'
import { expect, onTestFinished, test } from 'vitest'
import { defaultTags, TagService } from '../src/index.js'

const admin = { id: 'a', role: 'admin' }
const member = { id: 'm', role: 'member' }
const names = (tags) => tags.map((tag) => tag.name)

async function start(url) {
  const db = await openDatabase(url)
  const tags = new TagService(db)
  await tags.start()
  onTestFinished(() => tags.close().then(() => db.destroy()))
  return tags
}

onEachEngine((newDatabase) => {
  test('the access rule, here and in another process', async () => {
    const url = await newDatabase()
    const [tags, other] = await Promise.all([start(url), start(url)])
    await tags.create({ name: 'Group', isGroup: true })
    await tags.ensureFilter('Finance')
    await tags.ensureFilter('Legal')
    await tags.setItemTags('/x', ['Group'])
    expect([undefined, member].map((actor) => tags.canAccess(actor, '/x'))).toEqual([true, true])

    await tags.setItemTags('/x', { add: [' finance ', 'Legal'] })
    await tags.setUserTags('m', ['Group'])
    const verdicts = [undefined, member, admin].map((actor) => tags.canAccess(actor, '/x'))
    expect(verdicts).toEqual([false, false, true])
    await expect.poll(() => other.canAccess(member, '/x')).toBe(false)

    await tags.setUserTags('m', ['Legal'])
    expect(tags.canAccess(member, '/x')).toBe(true)
    await expect.poll(() => other.canAccess(member, '/x')).toBe(true)
    await tags.setUserTags('m', { remove: ['Legal'] })
    await expect.poll(() => other.canAccess(member, '/x')).toBe(false)
  })

  test("defaults are seeded once, and an admin's changes survive a restart", async () => {
    const url = await newDatabase()
    const tags = await start(url)
    await tags.ensureDefaults('/x', [defaultTags.job, defaultTags.text])
    expect(names(tags.groups())).toEqual(['Text', 'Job', 'System'])
    await tags.setItemTags('/x', [])
    await tags.update('Text', { isGroup: false })

    const restarted = await start(url)
    await restarted.ensureDefaults('/x', [defaultTags.text])
    await restarted.ensureDefaults('/y', [defaultTags.text])
    expect(restarted.ofItem('/x')).toEqual([])
    expect(restarted.ofItem('/y')).toMatchObject([{ name: 'Text', isGroup: false }])
  })

  test('System tags are guarded, and take over a namesake', async () => {
    const tags = await start(await newDatabase())
    await tags.create({ name: 'Ops' })
    await tags.setUserTags('m', ['Ops'])
    await tags.ensureDefaults('/x', [{ name: 'ops', isSystem: true }])
    for (const change of [
      () => tags.update('Ops', { name: 'Mine' }),
      () => tags.delete('System'),
      () => tags.setUserTags('m', ['system']),
      () => tags.setItemTags('/x', { remove: ['Ops'] }),
    ]) {
      await expect(change()).rejects.toMatchObject({ code: 'system_tag' })
    }
    await tags.setItemTags('/x', [])
    expect(tags.canAccess(member, '/x')).toBe(false)
    expect(names(tags.ofUser(admin))).toEqual(['Ops', 'System'])
  })

  test('an update changes only what it names, also beside another', async () => {
    const tags = await start(await newDatabase())
    const { id } = await tags.ensureFilter('Finance')
    await Promise.all([
      tags.update(id, { name: undefined, isFilter: undefined, sortOrder: 5 }),
      tags.update(id, { description: 'Money' }),
    ])
    expect(tags.find('Finance')).toMatchObject({
      isFilter: true,
      sortOrder: 5,
      description: 'Money',
    })
  })

  test("an item's only filter stays a filter", async () => {
    const tags = await start(await newDatabase())
    for (const name of ['Finance', 'Legal']) await tags.ensureFilter(name)
    await tags.setItemTags('/x', ['Finance', 'Legal'])
    await tags.update('Legal', { isFilter: false })
    await expect(tags.update('Finance', { isFilter: false })).rejects.toThrow(
      'the only filter on 1 item, which',
    )
    expect(tags.canAccess(member, '/x')).toBe(false)
  })

  test('an item for admins only opens when its users are named, and not before', async () => {
    const url = await newDatabase()
    const [tags, other] = await Promise.all([start(url), start(url)])
    await tags.create({ name: 'Group', isGroup: true })
    await tags.setUserTags('m', [(await tags.ensureFilter('Finance')).id])
    await tags.setItemTags('/x', {}, { adminsOnly: true })
    await tags.setItemTags('/x', { add: ['Group'] })
    expect([member, admin].map((actor) => tags.canAccess(actor, '/x'))).toEqual([false, true])
    await expect.poll(() => other.audienceOf('/x')).toBe('admins')

    await tags.setItemTags('/x', { add: ['Finance'] })
    expect(names(tags.audienceOf('/x'))).toEqual(['Finance'])
    await expect.poll(() => other.canAccess(member, '/x')).toBe(true)
    await tags.setItemTags('/x', ['Finance'], { adminsOnly: true })
    expect(tags.canAccess(member, '/x')).toBe(false)
    await tags.setItemTags('/x', [])
    expect(tags.audienceOf('/x')).toBe('everyone')
  })

  test('management refuses namesakes, bad names and a delete that opens an item', async () => {
    const tags = await start(await newDatabase())
    await tags.ensureFilter('Équipe')
    await expect(tags.create({ name: 'éQUIPE' })).rejects.toMatchObject({ code: 'duplicate_name' })
    await expect(tags.create({ name: 'a\0' })).rejects.toMatchObject({ code: 'invalid_tag' })
    await tags.setItemTags('/x', ['Équipe'])
    await expect(tags.delete('Équipe')).rejects.toMatchObject({ code: 'in_use' })
    await tags.forgetItem('/x')
    await tags.delete('Équipe')
    expect(names(tags.list())).toEqual(['System'])
  })
})

test('a service that was not started gives no access', async () => {
  const db = await openDatabase(':memory:')
  onTestFinished(() => db.destroy())
  expect(() => new TagService(db).canAccess(member, '/x')).toThrow('start()')
})
