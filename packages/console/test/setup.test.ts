import { httpConnector } from '@keywick/connectors/http'
import { openapiConnector } from '@keywick/connectors/openapi'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'
import { startConsole } from './harness.js'

const scheme = (place, name) => ({ type: 'apiKey', in: place, name })
const documentAt = (url) => ({
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  servers: [{ url }],
  security: [{ query: [] }, { header: [] }],
  components: {
    securitySchemes: { query: scheme('query', 'key'), header: scheme('header', 'Authorization') },
  },
  paths: Object.fromEntries(
    ['/apps.uninstall', '/orders'].map((path) => [
      path,
      { get: { responses: { 200: { description: 'ok' } } } },
    ]),
  ),
})

async function start() {
  const asked = []
  const api = await serveUpstream(({ url, headers }, response) => {
    if (url === '/doc') return response.end(JSON.stringify(documentAt(api)))
    asked.push(url)
    response.writeHead(headers.authorization === 'Token key-5e21b9' ? 200 : 401).end()
  })
  const app = await startConsole(':memory:', [httpConnector, openapiConnector])
  return { ...app, api, asked }
}

test('the guide takes a document, says where the key goes, tests it, and opens it last', async () => {
  const { admin, member, connectors, api, asked } = await start()
  const step = (name, form?) => admin(`/connectors/openapi/setup/${name}`, form)
  const isOpen = () => connectors.find('openapi', member.user) !== undefined
  expect(isOpen()).toBe(true)
  await step('document', { url: `${api}/doc` })
  expect(isOpen()).toBe(false)
  expect((await step('address')).text).toContain(`value="${api}"`)
  await step('address', { base_url: api })

  const { text } = await step('credential')
  expect(text).toContain('in the header <code>Authorization</code>')
  expect(text).not.toContain('name="oauth_client_id"')
  expect((await step('credential?way=key', { credential: '' })).text).toContain(
    'A value is required',
  )
  await step('credential?way=key', { credential: 'key-5e21b9' })
  expect((await step('test', {})).text).toContain('The credential is refused')
  expect((await admin('/connectors')).text).toContain('Credential refused')
  await step('credential?way=key', { credential: '', auth_prefix: 'Token' })
  expect((await step('test', {})).text).toContain('It works')
  expect((await admin('/connectors')).text).not.toContain('Credential refused')
  expect(asked).toEqual(['/orders', '/orders'])

  expect((await step('review')).text).toContain('Reads that look dangerous')
  expect(isOpen()).toBe(false)
  await step('access', { audience: 'everyone' })
  expect(isOpen()).toBe(true)
})

test('choosing another way says what it removes, and then removes it', async () => {
  const { admin, connectors, configs, api } = await start()
  const { owner } = await connectors.update('http', {
    settings: { base_url: api, auth_value: 'shared-5e21b9' },
  })
  const path = '/connectors/http/setup/credential?way='
  expect((await admin(`${path}own-key`)).text).toContain(
    'This removes what is stored as: Auth value',
  )
  expect((await admin(`${path}client`, { oauth_client_id: '' })).status).toBe(422)
  expect(configs.get(owner, 'auth_value')).toBe('shared-5e21b9')
  await admin(`${path}own-key`, {})
  expect(['identity', 'auth_value'].map((key) => configs.get(owner, key))).toEqual(['personal', ''])
})

test('a user’s key is theirs alone: admins can end it, and cannot get at it by a new password', async () => {
  const { admin, member, signedIn, connectors, api, asked } = await start()
  await connectors.update('http', { settings: { base_url: api, identity: 'personal' } })
  const run = (who) => who('/connectors/http/test?operation=get', { path: '/' })
  const paste = () => member('/connectors/http/key', { key: 'Token key-5e21b9' })
  expect((await run(member)).text).toContain('/connect">Connect</a>')
  await paste()
  expect((await run(admin)).text).toContain('needs your own account')
  expect((await run(member)).text).toContain('Success')
  expect(asked).toHaveLength(1)
  const pages = [
    await member('/connections'),
    await admin('/connectors/http/accounts'),
    await admin('/admin/activity'),
  ]
  for (const { text } of pages) expect(text).not.toContain('5e21b9')
  expect(pages[1].text).toContain('member@example.com')

  const disconnect = `/connectors/http/accounts/${member.user.id}/disconnect`
  expect((await (await signedIn('other@example.com', 'member'))(disconnect, {})).status).toBe(403)
  await admin(disconnect, {})
  expect(connectors.credentials.list('http')).toEqual([])
  await paste()
  expect(connectors.credentials.list('http')).toHaveLength(1)
  await admin(`/admin/users/${member.user.id}/password`, {})
  expect(connectors.credentials.list('http')).toEqual([])
})

test('members can neither connect nor disconnect the account that all share', async () => {
  const { member, connectors, api } = await start()
  const oauth = { oauth_client_id: 'wick', oauth_token_url: api, oauth_authorize_url: api }
  await connectors.update('http', { settings: { base_url: api, ...oauth } })
  const attempt = await member('/connectors/http/connect', {})
  expect([attempt.status, attempt.headers.get('refresh')]).toEqual([422, null])
  expect((await member('/connectors/http/disconnect', {})).status).toBe(403)
})
