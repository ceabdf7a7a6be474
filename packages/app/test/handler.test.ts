import { once } from 'node:events'
import { createServer } from 'node:http'
import { gzipSync } from 'node:zlib'
import { express, fastify } from '@keywick/testkit/hosts'
import { tempDir } from '@keywick/testkit/temp'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { expect, onTestFinished, test } from 'vitest'
import { createApp, defineConnector, defineTool } from '../src/index.js'

const PASSWORD = 'correct horse & battery'
const NativeResponse = Response

async function withFastify(route, listenOn) {
  const host = fastify({ serverFactory: (listener) => listenOn.on('request', listener) })
  // As @fastify/formbody does. Other types stay unread.
  host.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_, text, done) => done(null, Object.fromEntries(new URLSearchParams(text))),
  )
  host.addContentTypeParser('*', (_request, _body, done) => done(null))
  host.all('/ops/*', route)
  await host.ready()
}

const HOSTS = {
  Express(handler, server) {
    const parsers = [express.json(), express.urlencoded({ extended: true }), express.text()]
    server.on('request', express().use(parsers).use('/ops', handler))
  },
  Fastify: (handler, server) => withFastify(handler, server),
  "Fastify's raw messages": (handler, server) =>
    withFastify((request, reply) => handler(request.raw, reply.hijack().raw), server),
}

test.each(Object.entries(HOSTS))(
  '%s: a sign-in, an upload, and a call with progress',
  async (_, mount) => {
    const server = createServer().listen(0, '127.0.0.1')
    await once(server, 'listening')
    const url = `http://127.0.0.1:${server.address().port}/ops`
    let goOn
    let wasCancelled = false
    const slow = defineConnector({
      key: 'slow',
      name: 'Slow',
      operations: (op) => ({
        work: op({
          description: 'Waits until the client has seen its progress.',
          async run({ progress, signal }) {
            signal.addEventListener('abort', () => {
              wasCancelled ||= signal.reason.message.includes('went away')
            })
            await new Promise((resolve) => {
              goOn = resolve
              progress(1, 2)
            })
            return 'done'
          },
        }),
      }),
    })
    const inbox = defineTool({
      key: 'inbox',
      name: 'Inbox',
      routes(r) {
        r.post('/', async (c) => new Response((await c.files('file'))[0]))
        r.post('/echo', async (c) => c.text(await c.request.text()))
      },
    })
    const env = {
      HOME: tempDir(),
      APP_URL: url,
      APP_ADMIN_PASSWORD: PASSWORD,
      DATABASE_URL: ':memory:',
    }
    const app = createApp({ name: 'acme', connectors: [slow], tools: [inbox], env })
    await app.start({ worker: false })
    onTestFinished(() => app.stop().then(() => void server.close().closeAllConnections()))
    await mount(app.handler, server)

    let cookie = ''
    const post = (path, body, headers = {}) =>
      fetch(url + path, {
        method: 'POST',
        body,
        headers: { cookie, ...headers },
        redirect: 'manual',
      })
    const login = await post(
      '/auth/login',
      new URLSearchParams({ email: 'admin@localhost', password: PASSWORD }),
    )
    expect([login.status, login.headers.get('location')]).toEqual([
      303,
      expect.stringMatching(/^\/ops/),
    ])
    cookie = login.headers
      .getSetCookie()
      .map((each) => each.split(';')[0])
      .join('; ')

    const bytes = Buffer.alloc(300_000, 'é\0\r\n')
    const upload = new FormData()
    upload.append('file', new File([bytes], 'a.bin'))
    expect(
      bytes.equals(Buffer.from(await (await post('/tools/inbox', upload)).arrayBuffer())),
    ).toBe(true)
    const json = { 'content-type': 'application/json' }
    expect(await (await post('/tools/inbox/echo', '{"a":["é"]}', json)).text()).toBe('{"a":["é"]}')
    expect(await (await post('/tools/inbox/echo', 'plain é')).text()).toBe('plain é')
    if (mount === HOSTS.Express) {
      const zipped = await post('/tools/inbox/echo', gzipSync('[1]'), {
        ...json,
        'content-encoding': 'gzip',
      })
      expect(await zipped.text()).toBe('[1]')
      const form = new URLSearchParams('a=1&a=2&b[c]=3')
      expect(await (await post('/tools/inbox/echo', form)).text()).toBe(String(form))
    }

    const page = await (await post('/tokens', new URLSearchParams({ name: 'test' }))).text()
    const [token] = /wick_pat_[\w-]{20,}/.exec(page)
    const client = new Client(
      { name: 'test', version: '1' },
      { versionNegotiation: { mode: 'auto' } },
    )
    const requestInit = { headers: { authorization: `Bearer ${token}` } }
    await client.connect(new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit }))
    onTestFinished(() => client.close())
    const call = { name: 'wick_execute', arguments: { tool_id: 'conn:slow/work' } }
    expect((await client.callTool(call, { onprogress: () => goOn() })).content[0].text).toBe(
      '"done"',
    )

    const leaving = new AbortController()
    await client
      .callTool(call, { signal: leaving.signal, onprogress: () => leaving.abort() })
      .catch(() => {})
    await expect.poll(() => wasCancelled).toBe(true)
    expect(Response).toBe(NativeResponse)
  },
)
