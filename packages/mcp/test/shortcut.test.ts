import { once } from 'node:events'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { Reply } from '../src/reply.js'
import { hooks, post, startMcp, toolCall } from './harness.js'

const CALL = toolCall('wick_execute', { tool_id: 'conn:tracker/create_issue', params: { n: 1 } })
const WAIT = { tool_id: 'conn:tracker/wait' }
const meta = (key) => `io.modelcontextprotocol/${key}`

/** What the shortcut leaves is answered with 299, and with the body that it had read. */
async function start(more) {
  const started = await startMcp(more)
  const server = createServer((incoming, outgoing) =>
    started.mcp.shortcut(incoming, outgoing, {
      ip: '192.0.2.1',
      otherwise: (body) => outgoing.writeHead(299).end(body && `read: ${body}`),
    }),
  ).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const { port } = server.address()
  function open(body, lines = [], { without } = {}) {
    const head = [
      'Host: localhost',
      'Authorization: Bearer good',
      'Content-Type: application/json',
      `Content-Length: ${Buffer.byteLength(body)}`,
      'Connection: close',
    ].filter((line) => !line.startsWith(`${without}:`))
    const socket = connect(port, '127.0.0.1').setEncoding('utf8')
    socket.write(`POST /mcp HTTP/1.1\r\n${[...head, ...lines].join('\r\n')}\r\n\r\n`)
    return { socket, reply: () => socket.toArray().then((parts) => parts.join('')) }
  }
  return { ...started, server, open, url: `http://127.0.0.1:${port}/mcp` }
}

test.each([
  ['a result', CALL, 'application/json'],
  ['an error that is not ASCII', toolCall('wick_get', { id: 'né 語' }), 'application/json'],
  [
    'progress',
    toolCall('wick_execute', WAIT, { _meta: { progressToken: 1 } }),
    '*/*, text/event-stream',
  ],
])('the shortcut gives %s as fetch does', async (_, message, accept) => {
  const { mcp, url } = await start()
  hooks.wait = async ({ progress }) => progress(1, 2, 'hälfte')
  const seen = async (response) => [
    response.status,
    ...['content-type', 'cache-control'].map((name) => response.headers.get(name)),
    await response.text(),
  ]
  const { headers } = post(message, { accept })
  const direct = await fetch(url, { method: 'POST', headers, body: JSON.stringify(message) })
  expect(await seen(direct)).toEqual(await seen(await mcp.fetch(post(message, { accept }))))
})

test.each([
  ['no token', [], 'Authorization'],
  ['an unknown token', ['Authorization: Bearer bad'], 'Authorization'],
  ['two tokens', ['authorization: Bearer other']],
  ['a foreign host', ['Host: example.net'], 'Host'],
  ['a malformed host', ['Host: example.net/.localhost'], 'Host'],
  ['a page', ['Origin: https://example.com']],
  ['another type', ['Content-Type: text/plain'], 'Content-Type'],
  ['too much', [`Content-Length: ${4 * 1024 * 1024 + 1}`], 'Content-Length'],
  ['no length', ['Transfer-Encoding: chunked'], 'Content-Length'],
])('a request with %s is left to fetch, unread', async (_, lines, without) => {
  const { open } = await start()
  const reply = await open(JSON.stringify(CALL), lines, { without }).reply()
  expect(reply).toMatch(/^HTTP\/1.1 299/)
  expect(reply).not.toContain('read:')
})

test.each(['{"jsonrpc":"2.0","id":1,"method":"ping"}', '{'])(
  'what is no ordinary call is left to fetch, with its body: %s',
  async (body) => {
    const { socket, reply } = (await start()).open(body)
    socket.write(body)
    expect(await reply()).toContain(`read: ${body}`)
  },
)

test('a body may come in pieces, but its token must still hold at the end', async () => {
  let user = { id: 'u', role: 'member' }
  const { open, server, connectors } = await start({ authenticate: () => user })
  const body = Buffer.from(JSON.stringify({ ...CALL, id: 'é' }))
  const middle = body.indexOf('é') + 1
  async function sendSlowly(meanwhile) {
    const { socket, reply } = open(body)
    const [incoming] = await once(server, 'request')
    socket.write(body.subarray(0, middle))
    await once(incoming, 'data')
    meanwhile?.()
    socket.write(body.subarray(middle))
    return reply()
  }
  expect(await sendSlowly()).toContain('"id":"é"')
  const revoke = () => {
    user = undefined
  }
  expect(await sendSlowly(revoke)).toMatch(/^HTTP\/1.1 299/)
  expect(await connectors.runs.list()).toMatchObject([{ ip: '192.0.2.1' }])
})

test('a client that hangs up cancels its call', async () => {
  const { open } = await start()
  const _meta = { [meta('protocolVersion')]: '2026-07-28', [meta('clientCapabilities')]: {} }
  const body = JSON.stringify(toolCall('wick_execute', WAIT, { _meta }))
  const { socket } = open(body, [
    'Mcp-Protocol-Version: 2026-07-28',
    'Mcp-Method: tools/call',
    'Mcp-Name: wick_execute',
  ])
  const signal = await new Promise((resolve) => {
    hooks.wait = ({ signal }) => new Promise(() => resolve(signal))
    socket.write(body)
  })
  socket.destroy()
  await once(signal, 'abort')
  expect(signal.reason.code).toBe('cancelled')
})

test('progress does not pile up for a client that reads nothing', async () => {
  const { url } = await start()
  hooks.wait = ({ progress }) => {
    for (let done = 0; done < 20_000; done++) progress(done, 20_000, 'x'.repeat(1000))
    return 'finished'
  }
  const message = toolCall('wick_execute', WAIT, { _meta: { progressToken: 1 } })
  const { headers } = post(message, { accept: 'application/json, text/event-stream' })
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(message) })
  const text = await response.text()
  expect(text.length).toBeLessThan(300_000)
  expect(text).toContain('finished')
})

test('a notice after the reply goes nowhere', () => {
  const written = []
  const keep = (text) => written.push(text)
  const reply = new Reply({ send: keep, open: keep, offer: keep, end: keep }, true, () => {})
  reply.finish('{}')
  reply.notify('{"late":true}')
  expect(written).toEqual(['{}'])
})
