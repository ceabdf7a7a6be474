import { text } from 'node:stream/consumers'
import { serveUpstream } from '@keywick/testkit/upstream'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { httpConnector } from '../src/http.js'
import { defineConnector, upstreamSettings } from '../src/index.js'
import { openapiConnector } from '../src/openapi.js'
import { member, startService } from './harness.js'

async function echoing(answer = (_request, _response) => {}) {
  const seen = []
  const origin = await serveUpstream(async (request, response) => {
    seen.push({ url: request.url, headers: request.headers, body: await text(request) })
    answer(request, response)
    if (response.writableEnded) return
    response.setHeader('content-type', 'application/json').end(JSON.stringify(seen.at(-1)))
  })
  return { origin, seen }
}

const own = (config = {}, more = {}) =>
  defineConnector({
    key: 'own',
    name: 'Own',
    config: z.object({ baseUrl: z.url(), ...upstreamSettings, ...config }),
    ...more,
    operations: (op) => ({
      get: op({
        description: 'Fetches.',
        input: z.object({ url: z.string() }),
        run: async ({ input, fetch }) => (await fetch(input.url)).text(),
      }),
    }),
  })

test('fixed headers and query are always sent, cannot be replaced, and do not come back', async () => {
  const { origin, seen } = await echoing()
  const { service, call } = await startService([httpConnector])
  const settings = {
    base_url: origin,
    headers: '\uFEFF X-Tenant : acme \r\n\r\nAccept: application/vnd.shop.v2+json\r\n',
    secret_headers: 'X-App-Key: app-key-81f3c9\nX-Api-Key: api:key/55d2e7',
    secret_query: 'sig=a+b/c=d&9f31e',
  }
  await service.update('http', { settings })
  const query = { sig: 'mine', SIG: 'mine', 'sig[]': 'mine', q: 'a b' }
  const outcome = await call('get', { path: '/items?s%69g=mine', query, accept: 'text/csv' })

  expect(seen[0].url).toBe('/items?q=a%20b&sig=a%2Bb%2Fc%3Dd%269f31e')
  expect(seen[0].headers).toMatchObject({
    'x-tenant': 'acme',
    accept: 'application/vnd.shop.v2+json',
    'x-app-key': 'app-key-81f3c9',
    'x-api-key': 'api:key/55d2e7',
  })
  expect(outcome.notes.join()).toMatch(/"sig" is set by an admin.*Accept.* is set by an admin/s)
  expect(outcome.output).toContain('"x-tenant":"acme"')
  expect(outcome.output).toContain('"x-app-key":"[redacted]"')
  expect(outcome.output).not.toMatch(/81f3c9|55d2e7|9f31e/)
})

test.each([
  ['headers', 'X-One: 1\nhunter2hunter2', 'Line 2 is not of the form "Name: value"'],
  ['secret_headers', 'X Key: hunter2', 'no header name can have'],
  ['secret_headers', 'X-Key: hunter2\nx-key: hunter2', 'Line 2 repeats'],
  ['secret_headers', 'X-Key: hunter2\u200b2', 'cannot carry'],
  ['headers', 'Host: hunter2.example', 'the connection sets itself'],
  ['secret_query', 'hunter2', 'not of the form "name=value"'],
])('%s refuses %j without quoting it', async (key, value, problem) => {
  const { service } = await startService([httpConnector])
  const error = await service.update('http', { settings: { [key]: value } }).catch((each) => each)
  expect(error.message).toContain(problem)
  expect(error.message).not.toContain('hunter2')
})

test('whatever lines are accepted make headers that can be sent', () => {
  const line = fc.tuple(fc.string({ maxLength: 4 }), fc.string({ unit: 'binary', maxLength: 3 }))
  fc.assert(
    fc.property(fc.array(line, { maxLength: 2 }), (lines) => {
      const { data } = upstreamSettings.headers.safeParse(
        lines.map((each) => each.join(':')).join('\n'),
      )
      for (const [name, value] of Object.entries(data ?? {}))
        expect(new Headers([[name, value]]).get(name)).toBe(value)
    }),
    { numRuns: 500 },
  )
})

test('a connector of one’s own sends them to its own origin alone, also across redirects', async () => {
  const home = await echoing((request, response) => {
    if (request.url.startsWith('/away'))
      response.writeHead(302, { location: `${other.origin}/back` }).end()
  })
  const other = await echoing((request, response) => {
    if (request.url === '/back')
      response.writeHead(302, { location: `${home.origin}/chosen` }).end()
  })
  const { service, call } = await startService([own()])
  const settings = {
    base_url: home.origin,
    secret_headers: 'X-Key: key-7c41d0',
    secret_query: 'k=q-7c41d0',
  }
  await service.update('own', { settings })
  await call('get', { url: `${home.origin}/away` })
  await call('get', { url: `${other.origin}/direct` })

  const carried = ({ seen }) => seen.map(({ url, headers }) => [url, headers['x-key']])
  expect(carried(home)).toEqual([
    ['/away?k=q-7c41d0', 'key-7c41d0'],
    ['/chosen', undefined],
  ])
  expect(carried(other)).toEqual([
    ['/back', undefined],
    ['/direct', undefined],
  ])
})

test('a connector’s own setting keeps its meaning, and one with no address says so', async () => {
  const { origin, seen } = await echoing()
  const mine = own({
    identity: z.string(),
    headers: z.string(),
    maxConcurrent: z.string().optional(),
  })
  const first = await startService([mine])
  await first.service.update('own', {
    settings: { base_url: origin, identity: 'personal', headers: 'A: b', secret_headers: 'C: d' },
  })
  expect((await first.call('get', { url: origin })).status).toBe('success')
  expect([seen[0].headers.a, seen[0].headers.c]).toEqual([undefined, 'd'])

  const second = await startService([own({ baseUrl: z.string().optional() })])
  await second.service.update('own', { settings: { headers: 'A: b' } })
  expect((await second.call('get', { url: origin })).error).toContain('upstream.url')
  const third = await startService([
    own({ baseUrl: z.string().optional() }, { upstream: { url: () => origin } }),
  ])
  await third.service.update('own', { settings: { headers: 'A: b' } })
  await third.call('get', { url: origin })
  expect(seen.at(-1).headers.a).toBe('b')
  expect(await third.service.check('own')).toMatchObject({ verdict: 'works' })
  expect(seen.slice(-2).map(({ headers }) => headers.a)).toEqual(['b', 'b'])
})

test('cookies are kept only on request, never across identities, and are redacted', async () => {
  let sessions = 0
  const { origin, seen } = await echoing((request, response) => {
    if (request.url === '/out') response.setHeader('set-cookie', 'sid=; Max-Age=0; Path=/')
    else if (!request.headers.cookie)
      response.setHeader('set-cookie', [
        `sid=session-4e1b77-${++sessions}; Path=/`,
        'deep=1; Path=/deep',
      ])
  })
  const { service, call } = await startService([httpConnector])
  const cookieOf = async (user, path = '/') => {
    const { output } = await call('get', { path }, { user })
    expect(output).not.toContain('4e1b77')
    return seen.at(-1).headers.cookie
  }
  await service.update('http', { settings: { base_url: origin } })
  expect([await cookieOf(member), await cookieOf(member)]).toEqual([undefined, undefined])

  await service.update('http', { settings: { keep_cookies: true, identity: 'personal' } })
  const bob = { id: 'bob', role: 'member' }
  for (const { id } of [member, bob])
    await service.credentials.setKey('http', id, `Bearer key-of-${id}`)
  expect([await cookieOf(member), await cookieOf(bob)]).toEqual([undefined, undefined])
  expect(await cookieOf(member)).toBe('sid=session-4e1b77-3')
  expect(await cookieOf(bob, '/deep/er')).toBe('sid=session-4e1b77-4; deep=1')
  await cookieOf(bob, '/out')
  expect(await cookieOf(bob)).toBeUndefined()
  await service.credentials.setKey('http', member.id, 'Bearer another-account')
  expect(await cookieOf(member)).toBeUndefined()
})

async function importing(document, settings = {}) {
  const { origin, seen } = await echoing()
  const app = await startService([openapiConnector])
  await app.service.update('openapi', { settings: { base_url: origin, ...settings } })
  const whole = { openapi: '3.0.3', info: { title: 'Shop', version: '1' }, ...document }
  const bytes = Buffer.from(JSON.stringify(whole))
  const imported = await app.service.setDocument('openapi', { bytes, name: 'shop.json' })
  return { ...app, seen, imported }
}
const listing = (more = {}) => ({
  '/items': { get: { operationId: 'list', responses: { 200: { description: 'ok' } }, ...more } },
})
const key = (place, name) => ({ type: 'apiKey', in: place, name })

test('a parameter that an admin has fixed leaves the schema, and returns when it is freed', async () => {
  const parameter = (place, name) => ({
    in: place,
    name,
    required: true,
    schema: { type: 'string' },
  })
  const parameters = [
    parameter('header', 'X-Tenant'),
    parameter('query', 'api-version'),
    parameter('cookie', 'region'),
    parameter('query', 'q'),
  ]
  const fixed = {
    headers: 'x-tenant: acme\nCookie: region=eu',
    secret_query: 'api-version=2024-05',
  }
  const { service, call, seen } = await importing({ paths: listing({ parameters }) }, fixed)
  const schema = () => service.operations('openapi')[0].operation.inputSchema
  expect(Object.keys(schema().properties)).toEqual(['q'])
  expect(schema().required).toEqual(['q'])
  await call('list', { q: 'x' })
  await call('list', { q: 'x', 'X-Tenant': 'other' })
  expect(seen[0].url).toBe('/items?q=x&api-version=2024-05')
  expect(seen[0].headers.cookie).toBe('region=eu')
  expect(new Set(seen.map(({ headers }) => headers['x-tenant']))).toEqual(new Set(['acme']))

  await service.update('openapi', { settings: { headers: '' } })
  expect(schema().required).toEqual(['X-Tenant', 'region', 'q'])
})

test('an API that wants two keys gets both', async () => {
  const securitySchemes = { app: key('header', 'X-App'), api: key('header', 'X-Api') }
  const { call, seen } = await importing(
    { paths: listing(), components: { securitySchemes }, security: [{ app: [], api: [] }] },
    { credential: 'api-key-1d9a', secret_headers: 'X-App: app-key-1d9a' },
  )
  await call('list', {})
  expect(seen[0].headers).toMatchObject({ 'x-app': 'app-key-1d9a', 'x-api': 'api-key-1d9a' })
})

test('of a query parameter and a header for the key, the header is used, with its prefix', async () => {
  const securitySchemes = { query: key('query', 'key'), header: key('header', 'Authorization') }
  const { service, call, seen, imported } = await importing(
    {
      paths: listing(),
      components: { securitySchemes },
      security: [{ query: [] }, { header: [] }],
    },
    { credential: 'key-77ab12', auth_prefix: 'Token' },
  )
  await call('list', {})
  await service.update('openapi', { settings: { credential: 'token key-77ab12' } })
  await call('list', {})
  expect(seen.map(({ url, headers }) => [url, headers.authorization])).toEqual([
    ['/items', 'Token key-77ab12'],
    ['/items', 'token key-77ab12'],
  ])
  expect(imported.document.keyPlace).toEqual({ type: 'header', name: 'Authorization' })
})

test('a document’s flows fill in the OAuth settings, but never replace them or turn OAuth on', async () => {
  const flow = {
    authorizationUrl: '/authorize',
    tokenUrl: 'https://login.example/token',
    scopes: { read: '', admin: '' },
  }
  const document = {
    servers: [{ url: 'https://shop.example/v1' }],
    paths: listing({ security: [{ oauth: ['read'] }] }),
    components: {
      securitySchemes: { oauth: { type: 'oauth2', flows: { authorizationCode: flow } } },
    },
  }
  const oauthOf = ({ configs, imported }) =>
    ['token_url', 'authorize_url', 'scope'].map((name) =>
      configs.get(imported.owner, `oauth_${name}`),
    )
  const fresh = await importing(document, { credential: 'pasted-3f9e' })
  expect(oauthOf(fresh)).toEqual([
    'https://login.example/token',
    'https://shop.example/authorize',
    'read',
  ])
  await fresh.call('list', {})
  expect(fresh.seen[0].headers.authorization).toBe('Bearer pasted-3f9e')
  expect(oauthOf(await importing(document, { oauth_issuer: 'https://own.example' }))).toEqual([
    '',
    '',
    '',
  ])
})
