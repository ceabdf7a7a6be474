import { randomBytes } from 'node:crypto'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import zlib from 'node:zlib'
import { serveUpstream } from '@keywick/testkit/upstream'
import fc from 'fast-check'
import { afterAll, expect, onTestFinished, test, vi } from 'vitest'
import { Upstream } from '../src/index.js'

const upstream = new Upstream({ env: {} })
afterAll(() => upstream.close())

/** Echoes a request, or redirects it as its query says. */
const serveEcho = () =>
  serveUpstream(async (request, response) => {
    const { method, url, headers } = request
    const query = new URL(url, 'http://x').searchParams
    const body = (await buffer(request)).toString('latin1')
    if (query.has('status')) response.statusCode = Number(query.get('status'))
    if (query.has('to')) response.setHeader('location', query.get('to'))
    const { authorization, cookie, 'content-type': type, 'x-note': note } = headers
    response.setHeader('set-cookie', ['a=1', 'b=2']).setHeader('content-type', 'application/json')
    response.end(JSON.stringify({ method, url, authorization, cookie, type, note, body }))
  })

test("requests, redirects and responses are as with Node's own fetch", async () => {
  const [home, away] = [await serveEcho(), await serveEcho()]
  const bodies = [
    () => undefined,
    () => 'héllo',
    () => new Blob([new Uint8Array([0, 255])]),
    () => new URLSearchParams({ a: 'b c' }),
    () => new Blob(['x'], { type: 'text/x' }),
  ]
  const observe = async (sending) => {
    const response = await sending.catch(() => undefined)
    if (!response) return 'failed'
    const { status, ok, url, redirected, headers } = response
    const text = await response.text()
    return [status, ok, url, redirected, headers.getSetCookie(), text, response.bodyUsed]
  }
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('GET', 'HEAD', 'POST', 'post', 'PUT', 'DELETE'),
      fc.constantFrom(...bodies),
      fc.constantFrom(200, 204, 301, 302, 303, 304, 307, 308, 404),
      fc.constantFrom('/next', `${away}/next`, 'ftp://x/'),
      fc.constantFrom('follow', 'follow', 'manual', 'error'),
      fc.constantFrom('record', 'list', 'request'),
      async (method, body, status, to, redirect, form) => {
        const url = `${home}/a b?${new URLSearchParams({ status, to })}#part`
        const given = { Authorization: 'Bearer x', cookie: 'c=1', 'X-Note': ' n ' }
        const headers = form === 'list' ? Object.entries(given) : given
        const send = async (fetcher) => {
          const init = { method, body: body(), headers, redirect }
          return form === 'request' ? fetcher(new Request(url, init)) : fetcher(url, init)
        }
        expect(await observe(send(upstream.fetch))).toEqual(await observe(send(fetch)))
      },
    ),
    { numRuns: 250 },
  )
})

test('a response is a Response, whichever way it is read', async () => {
  const origin = await serveEcho()
  const response = await upstream.fetch(origin, { method: 'POST', body: 'x' })
  expect(response).toBeInstanceOf(Response)
  const [copy, other] = [response.clone(), response.clone()]
  expect((await response.json()).body).toBe('x')
  expect((await copy.blob()).type).toBe('application/json')
  expect((await new Response(other.body, other).json()).body).toBe('x')
  await expect(response.text()).rejects.toThrow(TypeError)

  const once = await upstream.fetch(origin)
  await once.text()
  await expect(once.text()).rejects.toThrow(TypeError)
  const streamed = { method: 'PUT', body: new Blob(['flow']).stream(), duplex: 'half' }
  expect((await (await upstream.fetch(origin, streamed)).json()).body).toBe('flow')
  expect(await (await upstream.fetch('data:,inline')).text()).toBe('inline')
})

test('a stream gives each part as it comes, and cancelling it hangs up', async () => {
  const closed = vi.fn()
  const origin = await serveUpstream((_, response) => response.on('close', closed).write('first'))
  const reader = (await upstream.fetch(origin)).body.getReader()
  expect(Buffer.from((await reader.read()).value).toString()).toBe('first')
  await reader.cancel()
  await expect.poll(() => closed).toHaveBeenCalled()
})

const CODINGS = {
  gzip: zlib.gzipSync,
  deflate: zlib.deflateSync,
  Deflate: zlib.deflateRawSync,
  br: (bytes) =>
    zlib.brotliCompressSync(bytes, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 } }),
  'deflate, gzip': (bytes) => zlib.gzipSync(zlib.deflateSync(bytes)),
  identity: (bytes) => bytes,
}

test.each(Object.keys(CODINGS))(
  'a body in %s arrives whole, however it is held back',
  async (coding) => {
    const bytes = Buffer.concat([randomBytes(400_000), Buffer.alloc(2_000_000, 'a')])
    const origin = await serveUpstream(({ url }, response) => {
      response.writeHead(200, { 'content-encoding': coding, connection: 'close' })
      response.end(url === '/empty' ? '' : CODINGS[coding](bytes))
    })
    const supervisor = { watch() {}, received: () => sleep(1), error: () => new Error() }
    for (const options of [{}, { supervisor }]) {
      const whole = await (await upstream.fetch(origin, {}, options)).arrayBuffer()
      expect(bytes.equals(Buffer.from(whole))).toBe(true)
      expect(bytes.equals(await buffer((await upstream.fetch(origin, {}, options)).body))).toBe(
        true,
      )
    }
    expect(await (await upstream.fetch(`${origin}/empty`)).text()).toBe('')
  },
)

test.each([
  ['/bomb', 'too_large', 'limit of 10 MiB'],
  ['/cut', 'upstream_failed', 'incomplete or damaged'],
  ['/cut-gzip', 'upstream_failed', 'incomplete or damaged'],
  ['/garbage', 'upstream_failed', 'Cannot reach'],
  ['/loop', 'upstream_failed', 'more than 20 times'],
  ['/silent', 'timeout', 'within 0.2 s'],
  ['/drip', 'timeout', 'within 0.2 s'],
])('an upstream that misbehaves at %s fails with %s', async (path, code, message) => {
  const gzip = { 'content-encoding': 'gzip' }
  const origin = await serveUpstream(({ url, socket }, response) =>
    ({
      '/bomb': () => response.writeHead(200, gzip).end(zlib.gzipSync(Buffer.alloc(11 << 20))),
      '/cut': () => socket.end('HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nhalf'),
      '/cut-gzip': () => response.writeHead(200, gzip).end(zlib.gzipSync('text').subarray(0, 14)),
      '/garbage': () => socket.end('SSH-2.0-OpenSSH\r\n'),
      '/loop': () => response.writeHead(302, { location: url }).end('moved'),
      '/silent': () => {},
      '/drip': () => response.write('.'),
    })[url.replace(/\?.*/, '')](),
  )
  const timeoutMs = code === 'timeout' ? 200 : undefined
  const reading = upstream
    .fetch(`${origin}${path}?key=hush`, {}, { timeoutMs })
    .then((r) => r.text())
  const error = await reading.catch((failure) => failure)
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) })
  expect(error.message).not.toContain('hush')
})

test('a signal ends a request with its own reason', async () => {
  const stop = new AbortController()
  const origin = await serveUpstream(() => stop.abort('enough'))
  await expect(upstream.fetch(origin, { signal: stop.signal })).rejects.toBe('enough')
  await expect(upstream.fetch(origin, { signal: stop.signal })).rejects.toBe('enough')
})

test('requests share a connection', async () => {
  const origin = await serveUpstream(({ socket }, response) => response.end(`${socket.remotePort}`))
  const ports = new Set()
  for (let round = 0; round < 10; round++) ports.add(await (await upstream.fetch(origin)).text())
  expect(ports.size).toBeLessThanOrEqual(2)
})

test('a fetch of the program is what sends, within the same limits', async () => {
  const own = vi.fn(async () => new Response('0123456789'))
  const url = 'http://127.0.0.1:9/'
  const given = new Upstream({ fetch: own })
  expect(await (await given.fetch(url)).text()).toBe('0123456789')
  const tooMuch = given.fetch(url, {}, { maxBytes: 5 }).then((response) => response.text())
  await expect(tooMuch).rejects.toThrow('limit of 5 bytes')

  vi.stubGlobal('fetch', own)
  onTestFinished(() => void vi.unstubAllGlobals())
  expect(await (await upstream.fetch(url, { headers: { a: 'b' } })).text()).toBe('0123456789')
  expect(own.mock.lastCall[1].headers.get('a')).toBe('b')
})

test("a global dispatcher of the program's own is what sends", async () => {
  const { getGlobalDispatcher, MockAgent, setGlobalDispatcher } = await import('undici')
  const [before, mock] = [getGlobalDispatcher(), new MockAgent()]
  mock.get('http://127.0.0.1:8').intercept({ path: '/' }).reply(200, 'mocked')
  setGlobalDispatcher(mock)
  onTestFinished(() => setGlobalDispatcher(before))
  expect(await (await upstream.fetch('http://127.0.0.1:8/')).text()).toBe('mocked')
})
