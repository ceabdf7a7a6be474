import { onEachEngine } from '@keywick/testkit/databases'
import { afterEach, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { defineConnector } from '../src/index.js'
import { admin, member, startService } from './harness.js'

afterEach(() => void vi.useRealTimers())

async function start(url?) {
  const ran = []
  const run = ({ input, user }) => ran.push({ input, user })
  const fields = { to: z.string(), pin: z.string().meta({ secret: true }).optional() }
  const bank = defineConnector({
    key: 'bank',
    name: 'Bank',
    config: z.object({ apiKey: z.string().meta({ secret: true }) }),
    operations: (op) => ({
      pay: op({ description: 'Pays.', input: z.object(fields), run }),
      loose: op({
        description: 'Takes text or an object.',
        input: z.object({ ...fields, note: z.union([z.string(), z.object({})]) }),
        run,
      }),
    }),
  })
  const app = await startService([bank], url)
  await app.service.update('bank', { settings: { apiKey: 'own-credential' } })
  await app.service.setOperationState('bank', ['pay', 'loose'], 'ask')
  const approve = async (id, asker = member) =>
    (await app.service.approvals.approve(id, admin, () => asker || undefined)).outcome
  return { ...app, ran, approve }
}

onEachEngine((newDatabase) => {
  test('of many decisions on two nodes one wins, and the call runs once with its secret', async () => {
    const url = await newDatabase()
    const one = await start(url)
    const { status, runId } = await one.call('pay', { to: 'Ada', pin: 'hunter2' })
    expect([status, one.ran]).toEqual(['pending', []])
    const two = await start(url)
    const tries = await Promise.allSettled([one, two, one, two].map((node) => node.approve(runId)))
    expect(tries.map((each) => each.value?.status ?? each.reason.code).sort()).toEqual([
      'not_pending',
      'not_pending',
      'not_pending',
      'success',
    ])
    expect([...one.ran, ...two.ran]).toEqual([
      { input: { to: 'Ada', pin: 'hunter2' }, user: member },
    ])
    await expect(one.service.approvals.deny(runId, admin)).rejects.toThrow('already approved')
    const approval = await one.service.approvals.find(runId)
    expect(approval).toMatchObject({
      status: 'success',
      request: { status: 'approved', approval: { decidedBy: 'admin' } },
      result: { source: 'approval', parentId: runId, userId: 'member' },
    })
    expect(JSON.stringify(approval)).not.toContain('hunter2')
    expect((await one.service.retry(approval.result.id, { user: member })).status).toBe('pending')
  })

  test('a request expires', async () => {
    const { call, approve, service, configs, ran } = await start(await newDatabase())
    await configs.set('', { approval_expiry_minutes: 5 })
    const { runId, expiresAt } = await call('pay', { to: 'Ada' })
    vi.setSystemTime(Date.now() + 300_000)
    expect(+expiresAt).toBeLessThanOrEqual(Date.now())
    await expect(approve(runId)).rejects.toThrow('has expired')
    await expect.poll(() => service.runs.count({ status: 'expired' }), { timeout: 20_000 }).toBe(1)
    expect(ran).toEqual([])
  })
})

test('the asker, their tags and the switch are checked again', async () => {
  const { call, approve, service, tags, ran } = await start()
  const ids = []
  for (const user of [member, member, admin])
    ids.push((await call('pay', { to: 'Ada' }, { user })).runId)
  await expect(service.approvals.approve(ids[0], member, () => member)).rejects.toThrow(
    'Only admins',
  )
  expect((await approve(ids[0], null)).error).toContain('no longer active')
  await service.setOperationState('bank', 'pay', 'off')
  expect((await approve(ids[1])).code).toBe('operation_off')
  await service.setOperationState('bank', 'pay', 'ask')
  await tags.setItemTags(service.get('bank').path, [(await tags.ensureFilter('Finance')).id])
  expect((await approve(ids[2], { ...admin, role: 'member' })).code).toBe('not_found')
  expect(ran).toEqual([])
})

test('an input that cannot be shown as it would run is refused', async () => {
  const { call, approve, ran } = await start()
  expect((await call('loose', { to: 'Ada', note: 'omitted from the log' })).error).toContain(
    'cannot be shown',
  )
  expect((await call('pay', { to: 'own-credential' })).error).toContain('cannot be shown')
  expect((await call('pay', { to: 'x'.repeat(100_000) })).code).toBe('too_large')
  expect((await call('pay', {})).code).toBe('invalid_input')
  expect((await call('pay', { to: 'Ada', dropped: 9 })).error).toContain('"dropped" is unknown')
  await approve((await call('pay', { to: 'Ada' })).runId)
  expect(ran).toEqual([{ input: { to: 'Ada' }, user: member }])
})

test('a user has at most 100 requests waiting, and a denial frees a place', async () => {
  const { call, service } = await start()
  let last = { runId: '' }
  for (let count = 0; count < 100; count++) last = await call('pay', { to: 'Ada' })
  expect((await call('pay', { to: 'Ada' })).code).toBe('too_many_requests')
  await service.approvals.deny(last.runId, admin, ' Not today ')
  expect((await service.approvals.find(last.runId)).request).toMatchObject({
    status: 'denied',
    error: 'Not today',
  })
  expect((await call('pay', { to: 'Ada' })).status).toBe('pending')
})

test('a burst of requests stops at 100 too', async () => {
  const { call, service } = await start()
  await Promise.all(Array.from({ length: 150 }, () => call('pay', { to: 'Ada' })))
  expect(await service.runs.count({ status: 'pending' })).toBe(100)
})
