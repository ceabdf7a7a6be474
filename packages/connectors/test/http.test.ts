import { freePort } from '@keywick/testkit/ports'
import { serveJsonServer, serveUpstream } from '@keywick/testkit/upstream'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { defineConnector } from '../src/define.js'
import { urlBelow } from '../src/http/confined-request.js'
import { httpConnector } from '../src/http.js'
import { startService } from './harness.js'

async function start(baseUrl) {
  const started = await startService([httpConnector])
  await started.service.update('http', { settings: { baseUrl, authValue: 'Bearer top-secret' } })
  return started
}

test('reads at once, and writes once switched on', async () => {
  const { service, call } = await start(await serveJsonServer({ notes: [] }, 'Bearer top-secret'))
  const note = { path: '/notes', body: '{"text":"one"}' }
  expect((await call('post', note)).code).toBe('operation_off')
  await service.setOperationState('http', 'post', 'on')
  const { runId } = await call('post', note)
  expect((await service.runs.find(runId)).httpStatus).toBe(201)
  const { output } = await call('get', { path: 'notes', query: { text: 'one' } })
  expect(JSON.parse(output)).toEqual({ status: 200, body: [{ id: 1, text: 'one' }] })
  expect((await call('get', { path: '/notes/9' })).error).toBe('HTTP 404: {}')
})

test('no path or redirect leaves the base URL', async () => {
  const seen = []
  const elsewhere = await serveUpstream((request, response) =>
    response.end(`${seen.push(request.url)}`),
  )
  const origin = await serveUpstream((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://x')
    if (!pathname.startsWith('/api/')) seen.push(request.url)
    if (searchParams.has('to')) response.writeHead(302, { location: searchParams.get('to') })
    response.end(request.headers.authorization)
  })
  const { call } = await start(`${origin}/api/`)
  const escapes = [
    '../x',
    '/a/../../x',
    '/%2e%2e/x',
    '/..%2fx',
    '/%252e%252e/x',
    '\\..\\x',
    '/..;/x',
    '/.\t./x',
  ]
  for (const path of [...escapes, elsewhere, elsewhere.slice(5), `${origin}/api2`]) {
    expect((await call('get', { path })).error, path).toContain('outside the base URL')
  }
  for (const to of [elsewhere, '/admin', '/api2', '/api/..%2fadmin']) {
    expect((await call('get', { path: '/r', query: { to } })).error).toContain('outside the base')
  }
  expect(seen).toEqual([])
  const inside = await call('get', { path: '/r', query: { to: '/api/next' } })
  expect(JSON.parse(inside.output).body).toBe('[redacted]')
})

test('any path is refused or stays below the base', () => {
  const part = fc.constantFrom(
    '.',
    '..',
    '/',
    '\\',
    '%2e',
    '%2F',
    '@',
    ':',
    '?',
    '#',
    'a',
    '\t',
    'http:',
  )
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      let url
      try {
        url = urlBelow('https://example.com/api', parts.join(''))
      } catch (error) {
        return error.code === 'invalid_input'
      }
      return /^https:\/\/example\.com\/api([/?#]|$)/.test(url.href)
    }),
    { numRuns: 2000 },
  )
})

test('an endless, absent or oddly numbered upstream is handled', async () => {
  const origin = await serveUpstream((request, response) => {
    response.setHeader('content-type', 'application/json')
    if (request.url === '/id') return response.end('{"id":12345678901234567891,"n":1}')
    const pour = () => response.write(Buffer.alloc(1 << 20, 32), (error) => error || pour())
    pour()
  })
  const { service, call } = await start(origin)
  expect((await call('get', { path: '/endless' })).error).toContain('limit of 10 MiB')
  expect((await call('get', { path: '/id' })).output).toContain('"12345678901234567891","n":1')
  await service.update('http', { settings: { baseUrl: `http://127.0.0.1:${await freePort()}` } })
  expect((await call('get', { path: '/' })).error).toMatch(
    /Cannot reach 127.0.0.1:\d+: .*ECONNREFUSED/,
  )
})

test("a call overrides neither the method nor the base URL's query", async () => {
  const origin = await serveUpstream((request, response) => response.end(request.url))
  const { service, call } = await start(`${origin}/api?tenant=ours`)
  await service.setOperationState('http', 'post', 'on')
  const override = { _method: 'DELETE' }
  for (const input of [{ path: '/a?%5Fmethod=DELETE' }, { query: override }, { body: override }]) {
    expect((await call('post', { path: '/a', ...input })).error).toContain('cannot set _method')
  }
  const { output } = await call('get', { path: '/a?tenant=x', query: { tenant: 'y', page: 2 } })
  expect(JSON.parse(output).body).toBe('/api/a?tenant=ours&page=2')
})

test('a status line in another script, or with an unusual code, is an ordinary answer', async () => {
  const origin = await serveUpstream(({ socket, url }) =>
    socket.end(
      `HTTP/1.1 ${url.slice(1)} Готово\r\nconnection: close\r\ncontent-length: 2\r\n\r\nhi`,
    ),
  )
  const { call } = await start(origin)
  expect((await call('get', { path: '/200' })).output).toBe('{"status":200,"body":"hi"}')
  expect((await call('get', { path: '/999' })).error).toBe('HTTP 999: hi')
})

test('cancelling a call with two requests under way leaves no unhandled rejection', async () => {
  const onStray = vi.fn()
  process.on('unhandledRejection', onStray)
  onTestFinished(() => void process.off('unhandledRejection', onStray))
  const caller = new AbortController()
  const origin = await serveUpstream(() => caller.abort())
  async function run({ fetch }) {
    const [first, second] = [fetch(origin), fetch(origin)]
    return [(await first).status, (await second).status]
  }
  const operations = (op) => ({ both: op({ description: 'Asks twice.', run }) })
  const { call } = await startService([defineConnector({ key: 'two', name: 'Two', operations })])
  expect((await call('both', {}, { signal: caller.signal })).code).toBe('cancelled')
  await new Promise(setImmediate)
  expect(onStray).not.toHaveBeenCalled()
})
