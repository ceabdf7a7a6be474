import { expect, test } from 'vitest'
import { startConsole } from './harness.js'

const idIn = ({ to }) => /connectors\/([^/]+)/.exec(to)[1]

test('an instance that is added or copied stays closed until an admin says who may use it', async () => {
  const { admin, member, connectors, tags } = await startConsole()
  const mayUse = (id) => connectors.find(id, member.user) !== undefined
  const id = idIn(await admin('/connectors', { key: 'demo', label: 'Second' }))
  expect(mayUse(id)).toBe(false)
  expect((await admin('/connectors')).text).toMatch(/Second.*Admins only.*Demo.*Everyone/s)
  await admin(`/connectors/${id}/tags`, { audience: 'admins' })
  expect(mayUse(id)).toBe(false)
  await admin(`/connectors/${id}/tags`, { audience: 'everyone' })
  expect(mayUse(id)).toBe(true)
  expect(mayUse(idIn(await admin(`/connectors/${id}/duplicate`, {})))).toBe(false)

  await admin(`/connectors/${id}/tags`, { audience: 'admins', new_tag: 'Staff' })
  await tags.setUserTags(member.user.id, ['Staff'])
  await connectors.setOperationState(id, 'echo', 'ask')
  const copy = idIn(await admin(`/connectors/${id}/duplicate`, {}))
  expect([mayUse(copy), connectors.operations(copy)[0].state]).toEqual([true, 'ask'])
  const unticked = await admin(`/admin/tags/${tags.find('Staff').id}`, {
    name: 'Staff',
    is_filter: 'false',
  })
  expect(unticked).toMatchObject({
    status: 422,
    text: expect.stringContaining('only filter on 2 items'),
  })
})

test('the Access page lists only the users and tokens that can call an operation', async () => {
  const { admin, member, accounts, connectors, tags, signedIn } = await startConsole()
  const { id, path } = connectors.get('demo')
  await signedIn('other@example.com', 'member')
  await tags.setItemTags(path, [(await tags.ensureFilter('Staff')).id])
  await tags.setUserTags(member.user.id, ['Staff'])
  await accounts.tokens.create(member.user.id, { name: 'Whole' })
  const reader = await accounts.tokens.create(member.user.id, { name: 'Reader', readOnly: true })
  await accounts.tokens.create(member.user.id, { name: 'Elsewhere', connectors: ['x'] })
  const { text } = await admin(`/admin/access?connector=${id}&operation=echo`)
  expect(text).toMatch(/member@example.com.*Has the tag Staff.*Whole/s)
  expect(text).not.toMatch(/other@example.com|Reader|Elsewhere/)
  expect((await admin(`/admin/access?token=${reader.id}`)).text).not.toContain('<code>echo')
  expect((await admin('/admin/access?user=member@example.com')).text).toContain('<code>echo')
  expect((await admin('/admin/access?user=other@example.com')).text).toContain('No connectors')
})

test('history keeps the names of a deleted user and instance, and filters by them and by time', async () => {
  const { admin, member, connectors, store } = await startConsole()
  const { id } = await connectors.update('demo', { settings: { apiKey: 'hunter2' } })
  for (const { user } of [member, admin])
    await connectors.execute({
      user,
      connectorId: id,
      operation: 'echo',
      input: { text: `by ${user.role}` },
    })
  await admin(`/admin/users/${member.user.id}/delete`, {})
  await admin(`/connectors/${id}/delete`, {})
  const { text } = await admin(
    `/runs?user=member@example.com&connector=${id}&from=2000-01-01T00:00`,
  )
  expect(text).toMatch(/Demo \(deleted\).*>Demo<.*text: by member.*>member@example.com</s)
  expect(text).not.toContain('by admin')
  expect((await admin('/runs?q=BY+ADMIN')).text).not.toContain('by member')
  expect((await admin('/runs?to=2000-01-01')).text).toContain('No calls match')
  expect((await admin('/runs?to=2026-02-30')).status).toBe(400)
  expect((await admin('/runs.csv?user=member@example.com&columns=all')).text).toMatch(
    /"token","rule"\r\n.*"Demo","echo","member@example.com"/,
  )
  expect(await store.adminLog.count({ search: 'Exported member@' })).toBe(1)
})

test('a request cannot be approved once its token is revoked', async () => {
  const { admin, member, accounts, connectors } = await startConsole()
  await connectors.update('demo', { settings: { apiKey: 'hunter2' } })
  await connectors.setOperationState('demo', 'echo', 'ask')
  const { secret } = await accounts.tokens.create(member.user.id)
  const call = {
    user: accounts.authenticate(secret),
    connectorId: 'demo',
    operation: 'echo',
    input: { text: 'a' },
  }
  const { runId } = await connectors.execute(call)
  await accounts.tokens.revoke(secret)
  expect((await admin(`/approvals/${runId}/approve`, {})).text).toContain('has been revoked')
  expect((await connectors.approvals.find(runId)).status).toBe('pending')
})
