import { generateKeyPairSync } from 'node:crypto'
import { text } from 'node:stream/consumers'
import { MasterKey } from '@keywick/configs'
import { onEachEngine } from '@keywick/testkit/databases'
import { startOAuthApi } from '@keywick/testkit/oauth-api'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { httpConnector } from '../src/http.js'
import { defineConnector, upstreamSettings } from '../src/index.js'
import { admin, member, startService } from './harness.js'

const APP_URL = 'https://wick.example'
const SECRET = 'client+secret/5b8e:1f'
const bob = { id: 'bob', role: 'member' }
const until = (condition) => vi.waitUntil(condition, { timeout: 20_000, interval: 10 })

/** Moves the clock of this process, and so of the provider in it too. */
function skip(seconds) {
  const now = Date.now() + seconds * 1000
  vi.useFakeTimers({ toFake: ['Date'], now, shouldAdvanceTime: true })
  onTestFinished(() => void vi.useRealTimers())
}

async function startNode(url = ':memory:', connector = httpConnector) {
  const failures = []
  const options = { url: () => APP_URL, onCredentialFailure: (each) => failures.push(each.problem) }
  const node = await startService([connector], url, options)
  const get = async (user = member) => {
    const outcome = await node.call('get', { path: '/' }, { user })
    return outcome.status === 'success' ? JSON.parse(outcome.output).body : outcome
  }
  const set = (settings) => node.service.update(connector.key, { settings })
  return { ...node, key: connector.key, credentials: node.service.credentials, failures, get, set }
}

async function connect({ credentials, key }, rig, user, login) {
  let next = await credentials.begin(key, user)
  while (next) {
    const callback = new URL(await rig.authorize(next, login))
    next = (await credentials.finish(key, user, callback.searchParams)).retryAt
  }
}

async function withProvider({
  url = ':memory:',
  client = {},
  settings = {},
  takesResource = true,
} = {}) {
  const node = await startNode(url)
  const metadata = {
    client_id: 'wick',
    client_secret: SECRET,
    grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
    redirect_uris: [node.credentials.redirectUri('http')],
    ...client,
  }
  const rig = await startOAuthApi([metadata], { takesResource })
  rig.tokenSeconds = 100
  const oauth = { oauth_issuer: rig.issuer, oauth_client_id: 'wick', oauth_client_secret: SECRET }
  await node.set({ base_url: rig.api, ...oauth, ...settings })
  return { ...node, rig, connect: (user, login) => connect(node, rig, user, login) }
}
const PERSONAL = { identity: 'personal' }

test('client credentials give one token for all calls, renewed before it ends and never shown', async () => {
  const { get, rig, set } = await withProvider()
  await set({ oauth_audience: `${rig.api}/v1`, oauth_scope: 'read' })
  const answers = await Promise.all([get(), get(bob), get()])
  expect(answers[1]).toMatchObject({ as: 'wick', audience: `${rig.api}/v1`, token: '[redacted]' })
  expect(rig.grants).toEqual(['client_credentials'])
  skip(80)
  await get()
  await until(() => rig.grants.length === 2)
  expect(await get()).toMatchObject({ as: 'wick' })
})

test.each([
  ['RSA', () => generateKeyPairSync('rsa', { modulusLength: 2048 }), 'pkcs1'],
  ['EC', () => generateKeyPairSync('ec', { namedCurve: 'P-256' }), 'sec1'],
  ['Ed25519', () => generateKeyPairSync('ed25519'), 'pkcs8'],
])('a client can prove itself by a JWT that an %s key signs', async (_, generate, type) => {
  const { privateKey, publicKey } = generate()
  const jwks = { keys: [{ ...publicKey.export({ format: 'jwk' }), kid: 'k1' }] }
  const { get } = await withProvider({
    client: { token_endpoint_auth_method: 'private_key_jwt', jwks },
    settings: {
      oauth_client_secret: '',
      oauth_private_key: privateKey.export({ type, format: 'pem' }),
      oauth_key_id: 'k1',
    },
  })
  expect(await get()).toMatchObject({ as: 'wick' })
})

test('a refused client is listed, announced once, and cleared when it works again', async () => {
  const { get, set, failures, credentials, service } = await withProvider()
  await get()
  await set({ oauth_client_secret: 'wrong-secret-0a1b' })
  for (const outcome of [await get(), await get(), await get()])
    expect(outcome).toMatchObject({
      code: 'credential_refused',
      error: expect.stringContaining('invalid_client'),
    })
  await until(() => credentials.problem('http'))
  expect((await service.check('http')).verdict).toBe('refused')
  await set({ oauth_client_secret: SECRET })
  expect((await service.check('http')).verdict).toBe('works')
  expect(credentials.problem('http')).toBeUndefined()
  expect(failures).toEqual([expect.stringContaining('Check oauth_client_id')])
})

onEachEngine((newDatabase) => {
  test('40 calls on two nodes across an expiry renew once, also after a new master key', async () => {
    const url = await newDatabase()
    const first = await withProvider({ url, settings: PERSONAL })
    const { rig } = first
    await first.connect(member, 'ada')
    const second = await startNode(url)
    const burst = () =>
      Promise.all(Array.from({ length: 40 }, (_, at) => [first, second][at % 2].get()))
    for (const round of [1, 2]) {
      skip(101)
      expect(new Set((await burst()).map(({ as, error }) => as ?? error))).toEqual(new Set(['ada']))
      expect(rig.grants).toEqual(['authorization_code', ...Array(round).fill('refresh_token')])
      const switched = new Promise((resolve) => second.configs.key.onChange(resolve))
      await first.configs.key.replace(MasterKey.generate(), 'database')
      await switched
    }
    const stored = await first.db.selectFrom('wick_configs').selectAll().execute()
    expect(JSON.stringify(stored)).not.toContain(rig.used.at(-1))
    await first.credentials.disconnect('http', member.id)
    await until(async () => (await second.get()).code === 'not_connected')
  })
})

test('each user is themselves, and one who has not connected gets only the link', async () => {
  const { get, connect, rig, service, credentials } = await withProvider({ settings: PERSONAL })
  await connect(member, 'ada')
  const { id } = service.get('http')
  for (const user of [bob, admin]) {
    const connectUrl = `${APP_URL}/connectors/${id}/connect`
    expect(await get(user)).toMatchObject({ code: 'not_connected', connectUrl })
  }
  expect(rig.used).toEqual([])
  await connect(bob, 'bob')
  expect((await Promise.all([get(), get(bob)])).map(({ as }) => as)).toEqual(['ada', 'bob'])
  expect(credentials.list('http')).toMatchObject([
    { userId: 'member', account: 'ada', state: 'connected' },
    { userId: 'bob', account: 'bob', state: 'connected' },
  ])
})

test('a sign-in can be finished only by who began it, once, for the same place', async () => {
  const { credentials, rig, set, get } = await withProvider({ settings: PERSONAL })
  const answerTo = async (user, login) =>
    new URL(await rig.authorize(await credentials.begin('http', user), login)).searchParams
  await credentials.begin('http', bob)
  const answer = await answerTo(member, 'ada')
  await expect(credentials.finish('http', bob, answer)).rejects.toThrow('not started by you')
  expect(credentials.list('http')).toEqual([])
  await credentials.finish('http', member, answer)
  await expect(credentials.finish('http', member, answer)).rejects.toThrow('not started by you')
  expect(await get()).toMatchObject({ as: 'ada' })

  await expect(credentials.finish('http', bob, await answerTo(bob, ''))).rejects.toThrow(
    'access_denied',
  )
  const late = await answerTo(bob, 'bob')
  await set({ base_url: `${rig.api}/elsewhere` })
  await expect(credentials.finish('http', bob, late)).rejects.toThrow('changed meanwhile')
})

test('a 401 to a token that looks fresh brings one renewal and one repeat', async () => {
  const { get, call, connect, rig, service } = await withProvider({ settings: PERSONAL })
  await connect(member, 'ada')
  await get()
  rig.refused.add(rig.used[0])
  await service.setOperationState('http', 'post', 'on')
  const { output } = await call('post', { path: '/', body: { n: 1 } })
  expect(JSON.parse(output).body).toMatchObject({ as: 'ada', body: '{"n":1}', token: '[redacted]' })
  expect(rig.grants).toEqual(['authorization_code', 'refresh_token'])

  rig.refused.has = () => true
  expect(await get()).toMatchObject({
    error: expect.stringContaining('HTTP 401'),
    connectUrl: expect.any(String),
  })
  expect(rig.grants).toHaveLength(3)
})

test('an outage keeps the grant, and a revoked grant asks to connect again', async () => {
  const { get, connect, rig, credentials, failures } = await withProvider({ settings: PERSONAL })
  await connect(member, 'ada')
  rig.onTokenRequest = () =>
    Promise.reject(Object.assign(new Error('down'), { status: 503, expose: true }))
  skip(80)
  expect(await get()).toMatchObject({ as: 'ada' })
  skip(30)
  const outage = await get()
  expect(outage.error).toContain('HTTP 503')
  expect(outage.connectUrl).toBeUndefined()
  rig.onTokenRequest = undefined
  expect(await get()).toMatchObject({ as: 'ada' })

  await rig.revoke('ada')
  for (const outcome of [await get(), await get()])
    expect(outcome).toMatchObject({
      code: 'not_connected',
      error: expect.stringContaining('connect again'),
    })
  expect(rig.grants.filter((grant) => grant.includes('!'))).toEqual(['refresh_token!invalid_grant'])
  expect(credentials.find('http', member.id).state).toBe('ended')
  await connect(member, 'ada')
  expect(await get()).toMatchObject({ as: 'ada' })
  expect(failures).toEqual([])
})

test('a disconnect during a renewal stays one, and another revokes the grant', async () => {
  const { get, connect, rig, credentials } = await withProvider({ settings: PERSONAL })
  await connect(bob, 'bob')
  await get(bob)
  await credentials.disconnect('http', bob.id)
  const headers = { authorization: `Bearer ${rig.used[0]}` }
  await until(async () => (await fetch(rig.api, { headers })).status === 401)

  await connect(member, 'ada')
  skip(101)
  rig.onTokenRequest = (moment) => moment === 'after' && credentials.disconnect('http', member.id)
  expect(await get()).toMatchObject({ code: 'not_connected' })
  expect(credentials.list('http')).toEqual([])
})

test('a shared account serves everyone, and its end does not turn into the client’s access', async () => {
  const { get, connect, rig, credentials, failures } = await withProvider()
  await expect(credentials.begin('http', member)).rejects.toThrow('Only an admin')
  await connect(admin, 'team')
  expect(await get()).toMatchObject({ as: 'team' })
  await rig.revoke('team')
  await get()
  expect((await get()).error).toContain('An admin must open')
  await until(() => failures.length > 0)
  expect(failures).toEqual([expect.stringContaining('invalid_grant')])
  await connect(admin, 'team')
  expect(credentials.problem('http')).toBeUndefined()
})

test('a public client works, at a provider that refuses `resource`', async () => {
  const { get, connect, rig, set } = await withProvider({
    takesResource: false,
    client: {
      token_endpoint_auth_method: 'none',
      client_secret: undefined,
      grant_types: ['authorization_code', 'refresh_token'],
    },
    settings: { ...PERSONAL, oauth_client_secret: '' },
  })
  await set({ oauth_audience: rig.api })
  await connect(member, 'ada')
  skip(101)
  expect(await get()).toMatchObject({ as: 'ada' })
  expect(rig.grants).toEqual(['authorization_code', 'refresh_token'])
})

/** A provider that is written by hand, for what a conforming one never does. */
async function oddProvider(answer) {
  const asked = []
  const origin = await serveUpstream(async (request, response) => {
    if (request.url !== '/token') {
      response.setHeader('content-type', 'application/json')
      return response.end(JSON.stringify({ length: request.headers.authorization?.length }))
    }
    const form = Object.fromEntries(new URLSearchParams(await text(request)))
    const basic = Buffer.from(request.headers.authorization?.slice(6) ?? '', 'base64').toString()
    asked.push({ ...form, basic })
    const [status, body] = answer(asked.at(-1))
    response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body))
  })
  const node = await startNode()
  await node.set({
    base_url: origin,
    oauth_token_url: `${origin}/token`,
    oauth_client_id: 'wick',
    oauth_client_secret: SECRET,
  })
  return { ...node, origin, asked }
}
const GOOD = [
  200,
  { access_token: 'token-6d02c4', expires_in: '100', token_type: 'bot', scope: [] },
]
const WRONG_CLIENT = [401, { error: 'invalid_client' }]

test.each([
  ['only Basic, not decoded', ({ basic }) => (basic === `wick:${SECRET}` ? GOOD : WRONG_CLIENT)],
  ['only the form', ({ client_secret }) => (client_secret === SECRET ? GOOD : WRONG_CLIENT)],
  ['no resource', ({ resource }) => (resource ? [400, { error: 'invalid_target' }] : GOOD)],
  ['answers as a form', () => [200, 'access_token=token-6d02c4&token_type=bearer']],
])('a provider that takes or gives %s works', async (_, answer) => {
  const { get, set, origin } = await oddProvider(answer)
  await set({ oauth_audience: origin })
  expect(await get()).toEqual({ length: 'Bearer token-6d02c4'.length })
})

test.each([
  [[200, '<html>Sign in</html>'], 'no usable token'],
  [[200, { access_token: 'a\r\nb: c' }], 'no usable token'],
  [[200, { error: 'nope', error_description: `${SECRET} is wrong` }], 'nope ([redacted] is wrong)'],
  [[302, ''], 'HTTP 302'],
])('the answer %j is an error that says why', async (answer, expected) => {
  const { get, service } = await oddProvider(() => answer)
  expect((await get()).error).toContain(expected)
  expect((await service.check('http')).message).toContain(expected)
})

test('an answer without a refresh token keeps the old one, and no empty secret is sent', async () => {
  const { get, set, origin, asked, credentials } = await oddProvider(({ code }) => [
    200,
    { ...GOOD[1], refresh_token: code && 'refresh-91c7' },
  ])
  await set({
    ...PERSONAL,
    oauth_authorize_url: `${origin}/in?access_type=offline`,
    oauth_client_secret: '',
  })
  const { searchParams } = new URL(await credentials.begin('http', member))
  expect(searchParams.get('access_type')).toBe('offline')
  const answer = {
    state: searchParams.get('state'),
    code: 'code-1',
    iss: 'https://unknown.example',
  }
  await credentials.finish('http', member, new URLSearchParams(answer))
  for (const _ of [1, 2]) {
    skip(101)
    await get()
  }
  const renewal = {
    grant_type: 'refresh_token',
    refresh_token: 'refresh-91c7',
    client_id: 'wick',
    basic: '',
  }
  expect(asked.slice(1)).toEqual([renewal, renewal])
})

test.each([
  ['base_url', (origin) => origin],
  ['base_url', (_, rig) => `${rig.api}/other-tenant`],
  ['oauth_token_url', (origin) => `${origin}/token`],
  ['oauth_issuer', (origin) => origin],
])('after a change of %s, no stored token is sent anywhere', async (key, valueAt) => {
  const { get, connect, rig, set, credentials } = await withProvider({ settings: PERSONAL })
  await connect(member, 'ada')
  const reached = []
  const origin = await serveUpstream((request, response) =>
    response.end(String(reached.push(request.url))),
  )
  await set({ [key]: valueAt(origin, rig) })
  skip(101)
  expect(await get()).toMatchObject({
    code: 'not_connected',
    error: expect.stringContaining('another place'),
  })
  await credentials.disconnect('http', member.id)
  expect([reached, rig.used, rig.grants]).toEqual([[], [], ['authorization_code']])
})

test('with only a URL, the provider is discovered, the app registers, and sessions are apart', async () => {
  const events = []
  const remote = defineConnector({
    key: 'remote',
    name: 'Remote',
    config: z.object({ url: z.url(), ...upstreamSettings }),
    upstream: { discoversOAuth: true },
    async open({ config, fetch }) {
      const ask = async () => (await fetch(config.url)).json()
      const { as } = await ask()
      events.push(`open ${as}`)
      return { as, ask }
    },
    close: ({ as }) => events.push(`close ${as}`),
    operations: (op) => ({
      get: op({
        description: 'Asks.',
        input: z.object({ path: z.string() }),
        run: async ({ resource }) => ({ body: await resource.ask() }),
      }),
    }),
  })
  const rig = await startOAuthApi([])
  rig.tokenSeconds = 100
  const node = await startNode(':memory:', remote)
  await node.set({ url: `${rig.api}/mcp` })
  expect(await node.get()).toMatchObject({
    code: 'not_connected',
    error: expect.stringContaining('An admin'),
  })

  await node.set(PERSONAL)
  await connect(node, rig, member, 'ada')
  await connect(node, rig, bob, 'bob')
  expect(await node.get()).toMatchObject({ as: 'ada', audience: rig.api })
  expect(await node.get(bob)).toMatchObject({ as: 'bob' })
  skip(101)
  expect(await node.get()).toMatchObject({ as: 'ada', token: '[redacted]' })
  await node.credentials.disconnect('remote', member.id)
  await until(() => events.length === 3)
  expect(events).toEqual(['open ada', 'open bob', 'close ada'])
})

test('a server cannot ask for tokens that are meant for another', async () => {
  const rig = await startOAuthApi([])
  const origin = await serveUpstream((_, response) =>
    response
      .writeHead(401, { 'www-authenticate': `Bearer resource_metadata="${rig.api}/metadata"` })
      .end(),
  )
  const { credentials, set } = await startNode(':memory:', {
    ...httpConnector,
    upstream: { discoversOAuth: true },
  })
  await set({ base_url: origin })
  await expect(credentials.begin('http', admin)).rejects.toThrow('which is not its address')
})
