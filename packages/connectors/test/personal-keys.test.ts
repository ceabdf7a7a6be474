import { ConfigService, MasterKey } from '@keywick/configs'
import { copyToPostgres, openDatabase } from '@keywick/db'
import { TagService } from '@keywick/tags'
import { missingPostgres, startPostgres } from '@keywick/testkit/databases'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, onTestFinished, test, vi } from 'vitest'
import { httpConnector } from '../src/http.js'
import { ConnectorService } from '../src/index.js'
import { admin, member, startService } from './harness.js'

const bob = { id: 'bob', role: 'member' }
const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 10 })

async function start(settings, statusOf = (_key, _path) => 200) {
  const keys = []
  const origin = await serveUpstream(({ headers, url }, response) => {
    const key = headers['x-key'] ?? headers.authorization
    keys.push(key)
    response.writeHead(statusOf(key, url)).end(`You sent ${key?.split(' ').at(-1)}`)
  })
  const failures = []
  const onCredentialFailure = ({ problem }) => failures.push(problem)
  const app = await startService([httpConnector], ':memory:', { onCredentialFailure })
  const set = (values) => app.service.update('http', { settings: values })
  await set({ base_url: origin, ...settings })
  const get = (user = member, path = '/') => app.call('get', { path }, { user })
  return { ...app, credentials: app.service.credentials, origin, keys, failures, set, get }
}

test('a user’s key stands in for the shared one, which nobody falls back on', async () => {
  const { credentials, get, keys, service } = await start({
    identity: 'personal',
    auth_header: 'X-Key',
    auth_value: 'shared-2b6f',
    secret_headers: 'X-Key: fixed-2b6f\nAuthorization: fixed-2b6f',
  })
  await credentials.setKey('http', member.id, ' Token own-key-e4c1\r\n')
  expect(await get(bob)).toMatchObject({ code: 'not_connected' })
  const { output, runId } = await get()
  expect(keys).toEqual(['Token own-key-e4c1'])
  expect(output).toContain('You sent [redacted]')
  expect(await service.retry(runId, { user: admin })).toMatchObject({ code: 'not_connected' })
  await expect(credentials.setKey('http', bob.id, 'two\nlines')).rejects.toThrow('one line')
})

test('an approved call uses the asker’s key, and nobody is asked about a call without one', async () => {
  const { credentials, get, keys, service } = await start({ identity: 'personal' })
  await service.setOperationState('http', 'get', 'ask')
  expect(await get()).toMatchObject({ code: 'not_connected' })
  await credentials.setKey('http', member.id, 'asker-key-19f0')
  await credentials.setKey('http', admin.id, 'admin-key-19f0')
  const { runId } = await get()
  await (await service.approvals.approve(runId, admin, () => member)).outcome
  expect(keys).toEqual(['asker-key-19f0'])
})

test('keys go with their user, their instance and the master key, and never to a new place', async () => {
  const { credentials, get, keys, service, set, origin, db, configs } = await start({
    identity: 'personal',
  })
  const stored = async () => {
    const secrets = db
      .selectFrom('wick_configs')
      .select('key')
      .where('owner', 'like', '%credentials%')
    return (await secrets.execute()).map(({ key }) => key)
  }
  for (const { id } of [member, bob]) await credentials.setKey('http', id, `key-of-${id}-5a7c`)
  await set({ base_url: `${origin}/other` })
  expect(await get()).toMatchObject({ code: 'not_connected' })
  await set({ base_url: `${origin}/`, auth_header: 'X-Comment' })
  expect(await get()).toMatchObject({ code: 'not_connected' })
  await set({ auth_header: '' })
  await configs.key.replace(MasterKey.generate(), 'environment')
  await get()
  expect(keys).toEqual(['key-of-member-5a7c'])

  await credentials.forgetUser(member.id)
  expect(await get()).toMatchObject({ code: 'not_connected' })
  expect(await stored()).toEqual(['user:bob'])
  await service.delete('http')
  expect(await stored()).toEqual([])
  expect(await db.selectFrom('wick_connector_credentials').selectAll().execute()).toEqual([])
})

test('a call reads no credential from the database, however many users came before', async () => {
  const { credentials, get, keys, db } = await start({ identity: 'personal' })
  const users = Array.from({ length: 520 }, (_, at) => ({ id: `user-${at}`, role: 'member' }))
  for (const { id } of users) await credentials.setKey('http', id, `key-${id}-c83e`)
  await db.schema.dropTable('wick_connector_credentials').execute()
  await db.deleteFrom('wick_configs').where('owner', 'like', '%credentials%').execute()
  await Promise.all(users.map((user) => get(user)))
  await get(users[0])
  expect(new Set(keys).size).toBe(520)
  expect(keys.at(-1)).toBe('key-user-0-c83e')
})

test('a shared key that stops working is announced once, and a user’s only to that user', async () => {
  let good = 'first-8d2e'
  const statusOf = (key, path) => (key === good && path !== '/never' ? 200 : 401)
  const { credentials, get, set, failures } = await start({ auth_value: good }, statusOf)
  const isFailing = () => credentials.problem('http') !== undefined
  await get()
  good = 'second-8d2e'
  await Promise.all([get(), get(), get(bob)])
  await until(isFailing)
  await get()
  await set({ auth_value: good })
  await get()
  await until(() => !isFailing())
  expect(failures).toEqual([expect.stringContaining('HTTP 401')])

  for (const _ of [1, 2, 3]) {
    await get(member, '/never')
    await until(isFailing)
    await get()
    await until(() => !isFailing())
  }
  expect(failures).toHaveLength(2)

  await set({ identity: 'personal' })
  await credentials.setKey('http', member.id, 'revoked-8d2e')
  expect((await get()).connectUrl).toContain('/connect')
  await until(() => credentials.find('http', member.id).state === 'refused')
  expect([isFailing(), failures.length]).toEqual([false, 2])
})

test('a check tells a working credential from a refused, an untested and an unreachable one', async () => {
  const statusOf = (key, path) => (path === '/' ? 404 : key === 'right-6e90' ? 200 : 401)
  const { service, set, credentials, failures } = await start(
    { auth_value: 'wrong-6e90' },
    statusOf,
  )
  const verdict = async (options?) => (await service.check('http', options)).verdict
  expect(await service.check('http')).toMatchObject({
    ok: true,
    verdict: 'reachable',
    message: expect.stringContaining('check_path'),
  })
  await set({ check_path: '/me' })
  expect(await service.check('http')).toMatchObject({ ok: false, verdict: 'refused' })
  await set({ auth_value: 'right-6e90' })
  expect(await verdict()).toBe('works')

  await set({ identity: 'personal' })
  expect([await verdict(), await verdict({ user: member })]).toEqual(['reachable', 'not_connected'])
  await credentials.setKey('http', member.id, 'right-6e90')
  expect(await verdict({ user: member })).toBe('works')
  const closing = await serveUpstream((request) => request.socket.destroy())
  await set({ identity: '', base_url: closing })
  expect(await service.check('http')).toMatchObject({
    ok: false,
    message: expect.stringContaining('Cannot reach'),
  })
  await set({ oauth_client_id: 'wick' })
  expect((await service.check('http')).message).toContain('oauth_issuer')
  expect(failures).toEqual([])
})

test.skipIf(missingPostgres())('keys move to PostgreSQL with the rest', async () => {
  const { credentials, db, keys } = await start({ identity: 'personal' })
  await credentials.setKey('http', member.id, 'own-key-07be')
  const server = await startPostgres()
  onTestFinished(() => server.remove())
  const url = await server.createDatabase()
  const target = await openDatabase(url)
  const packages = [ConfigService, TagService, ConnectorService].map(({ migrations }) => migrations)
  await copyToPostgres(db, target, packages).finally(() => target.destroy())
  await (await startService([httpConnector], url)).call('get', { path: '/' })
  expect(keys).toEqual(['own-key-07be'])
})
