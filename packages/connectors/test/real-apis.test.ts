import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, onTestFinished, test, vi } from 'vitest'
import { httpConnector } from '../src/http.js'
import { startService } from './harness.js'
import { documentOf, startRecorder } from './recorder.js'

const byId = (operationId) => ({
  operationId,
  parameters: [{ name: 'id', in: 'path', schema: { type: 'string' } }],
})

test('a path parameter cannot spell the route of an operation that is held back', async () => {
  const { service, call, send, seen } = await startRecorder(
    documentOf({
      '/reports/{id}': { get: byId('one'), delete: byId('drop') },
      '/reports/salaries': { get: { operationId: 'salaries' } },
      '/reports/{id}.csv': { get: byId('export') },
    }),
    { headers: 'X-Tenant: acme' },
  )
  expect((await send('one', { id: 'salaries' })).url).toBe('/v1/reports/salaries')
  const refusalOf = async (input) => (await call('one', input)).error
  await service.rules.set('openapi', '- operation: salaries\n  then: deny')
  expect(await refusalOf({ id: 'salaries' })).toContain('the operation "salaries"')
  await service.rules.set('openapi', '')
  for (const state of ['off', 'ask']) {
    await service.setOperationState('openapi', ['salaries', 'export'], state)
    for (const input of [{ id: 'salaries' }, { id: 'Salaries' }, { next_url: '/reports/salaries' }])
      expect(await refusalOf(input)).toContain('the operation "salaries"')
    expect(await refusalOf({ id: '7.csv' })).toContain('the operation "export"')
  }
  expect(seen).toHaveLength(1)
  await send('one', { id: '7' })
  await send('drop', { id: 'salaries' })
})

test('a file that names its own type is sent as that', async () => {
  const content = { 'image/*': { schema: { type: 'string', format: 'binary' } } }
  const { send } = await startRecorder(
    documentOf({ '/a': { put: { operationId: 'op', requestBody: { content } } } }),
  )
  const { headers, bytes } = await send('op', {
    body: { base64: 'AAEC', content_type: 'image/png' },
  })
  expect([headers['content-type'], [...bytes]]).toEqual(['image/png', [0, 1, 2]])
})

test('whether a write may have arrived does not depend on the words of the error', async () => {
  onTestFinished(() => void vi.unstubAllGlobals())
  const failing = async (message, code) => {
    const cause = Object.assign(new Error(message), { code })
    vi.stubGlobal('fetch', () => Promise.reject(new TypeError('fetch failed', { cause })))
    const { service, call } = await startService([httpConnector])
    await service.update('http', { settings: { baseUrl: 'http://connect.localhost' } })
    await service.setOperationState('http', ['post'], 'on')
    return (await call('post', { path: '/orders' })).error
  }
  expect(await failing('other side closed', 'UND_ERR_SOCKET')).toContain('may have taken effect')
  expect(await failing('', 'ECONNREFUSED')).not.toContain('may have taken effect')
})

test('a next link that echoes a secret parameter can be followed', async () => {
  const seen = []
  const baseUrl = await serveUpstream(({ url }, response) => {
    seen.push(url)
    response.end(url)
  })
  const { service, call } = await startService([httpConnector])
  await service.update('http', { settings: { baseUrl, secretQuery: 'api_key=k3y-0f-the-api' } })
  const { body: link } = JSON.parse((await call('get', { path: '/a?page=2' })).output)
  expect(link).toBe('/a?page=2&api_key=[redacted]')
  await call('get', { path: link })
  expect(seen[1]).toBe('/a?page=2&api_key=k3y-0f-the-api')
})

test('a secret is redacted after a form decoder or a Markdown escaper has had it', async () => {
  const { read } = await startRecorder(undefined, { authValue: 'Zk3/pQ9+abc_DEF' })
  const { body } = await read([200, {}, 'Zk3/pQ9 abc_DEF, Zk3/pQ9\\+abc\\_DEF'])
  expect(body).toBe('[redacted], [redacted]')
})

test('waits and page markers are read under their other names', async () => {
  const { read } = await startRecorder()
  for (const [headers, seconds] of [
    [{ 'retry-after-ms': '2500' }, 3],
    [{ 'x-ms-retry-after-ms': '900' }, 1],
    [{ ratelimit: '"day";r=9;t=5000, "minute";r=0;t=30' }, 30],
    [{ ratelimit: 'limit=100, remaining=0, reset=12' }, 12],
    [{ ratelimit: '"minute";r=5;t=30' }, undefined],
  ])
    expect((await read([429, headers])).retryAfterSeconds).toBe(seconds)
  const headers = { 'odata-entityid': '/a(1)', 'sforce-locator': 'MTAw', 'cb-after': '7' }
  expect(await read([204, headers])).toMatchObject({ headers })
})

test('a wrong path or input says what to give instead', async () => {
  const { read, call } = await startRecorder()
  expect((await read([404], 'get', { path: '/v1/a?page=2' })).error).toContain('Leave /v1 out')
  expect((await read([404])).error).toBe('HTTP 404: Not Found')
  expect((await call('get', { path: '/a', query: { a: { b: 1 } } })).error).toContain(
    'filter[name]',
  )
  expect((await call('post', { path: '/a', body: 5 })).error).toContain('an object, a list or text')
})
