import { once } from 'node:events'
import { connect } from 'node:net'
import { installApp } from '@keywick/testkit/app-process'
import { repoPath } from '@keywick/testkit/needs'
import { freePort } from '@keywick/testkit/ports'
import { expect, test } from 'vitest'

const SERVER = repoPath('examples/server/dist/main.js')

test('/health answers GET and HEAD, and is never cached', async () => {
  const { url } = await installApp({}, SERVER).serve()
  const health = async () => {
    const response = await fetch(`${url}/health`)
    const headers = ['content-type', 'cache-control'].map((name) => response.headers.get(name))
    return [response.status, ...headers, await response.text()]
  }
  const expected = [200, 'application/json', 'no-store', '{"status":"ok"}']
  expect(await health()).toEqual(expected)
  expect((await fetch(`${url}/health`, { method: 'HEAD' })).status).toBe(200)
  expect(await health()).toEqual(expected)
})

test('a request that vanishes half sent harms no other', async () => {
  const app = installApp({}, SERVER)
  await app.run('user', 'add', 'bot@example.com')
  const token = await app.run('token', 'create', 'bot@example.com')
  const server = await app.serve()
  const vanishing = connect(Number(new URL(server.url).port), '127.0.0.1')
  await once(vanishing, 'connect')
  vanishing.end(
    `POST /mcp HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer ${token}\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{`,
  )
  const ask = async (id) => {
    const response = await fetch(`${server.url}/mcp`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify({
        jsonrpc: '2.0',
        id,
        method: 'tools/call',
        params: { name: 'wick_info' },
      }),
    })
    return (await response.json()).id
  }
  expect(await Promise.all([1, 2, 3].map(ask))).toEqual([1, 2, 3])
  vanishing.destroy()
  expect(await server.stop()).toBe(0)
  expect(server.log()).not.toMatch(/"level":"(warn|error)"/)
})

test('the log is lines of JSON, from LOG_LEVEL up', async () => {
  const entriesAt = async (LOG_LEVEL) => {
    const server = await installApp({ LOG_LEVEL }, SERVER).serve()
    await server.stop()
    return (server.log().match(/^\{.*/gm) ?? []).map((line) => JSON.parse(line))
  }
  expect((await entriesAt('info'))[0]).toEqual({
    level: 'info',
    time: expect.stringMatching(/^\d{4}-.+Z$/),
    component: 'server',
    port: expect.any(Number),
    msg: 'The server has started',
  })
  expect(await entriesAt('warn')).toEqual([])
})

test('behind a proxy, a call is taken with or without the prefix and however it is sent', async () => {
  const app = installApp({ APP_URL: 'https://example.com/tools', TRUST_PROXY: '1' }, SERVER)
  await app.run('user', 'add', 'bot@example.com')
  const token = await app.run('token', 'create', 'bot@example.com')
  const port = await freePort()
  await app.serve({ PORT: String(port) })
  const params = { name: 'wick_execute', arguments: { tool_id: 'conn:http/get' } }
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params })
  const ways = [
    ['/mcp', body],
    ['/tools/mcp/', body],
    ['/mcp?from=here', body],
    ['/mcp', `\uFEFF${body}`],
    ['/mcp', new Blob([body]).stream()],
  ]
  for (const [path, body] of ways) {
    const headers = {
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      'x-forwarded-for': '198.51.100.9, 192.0.2.7:5678',
    }
    const init = { method: 'POST', headers, body, duplex: 'half' }
    const { result } = await (await fetch(`http://127.0.0.1:${port}${path}`, init)).json()
    expect(result.content[0].text).toContain('needs setup')
  }
  const runs = JSON.parse(await app.run('runs', '--json'))
  expect(runs.map(({ ip }) => ip)).toEqual(ways.map(() => '192.0.2.7'))
})
