import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { recogniseCall } from '../src/direct-call.js'
import { fitJson } from '../src/fit.js'
import { answerHandshake } from '../src/handshake.js'
import { createMcpHandler } from '../src/index.js'
import { createSdkHttp } from '../src/sdk-http.js'
import { hooks, post, startMcp, toolCall, user } from './harness.js'

const BOTH = { accept: 'application/json, text/event-stream' }
const meta = (key) => `io.modelcontextprotocol/${key}`
const envelope = {
  [meta('protocolVersion')]: '2026-07-28',
  [meta('clientInfo')]: { name: 'c', version: '1' },
  [meta('clientCapabilities')]: {},
}

async function messagesOf(response) {
  const text = await response.text()
  const lines = text.startsWith('{') ? [text] : text.match(/(?<=^data: ).*/gm)
  return { status: response.status, messages: lines.map((line) => JSON.parse(line)) }
}

test('a direct answer is the one that the SDK gives', async () => {
  const { mcp, options } = await startMcp()
  const sdk = createSdkHttp(options)
  onTestFinished(() => sdk.close())
  hooks.wait = async ({ progress }) => progress(1, 2, 'half')
  const mostly = (usual, ...odd) =>
    fc.oneof({ arbitrary: fc.constant(usual), weight: 9 }, fc.constantFrom(...odd))
  const cases = fc.record({
    call: fc.constantFrom(
      ['wick_list'],
      ['wick_get', { id: 'nope' }],
      ['wick_execute', { tool_id: 'conn:tracker/create_issue', params: { n: 1 } }],
      ['wick_execute', { tool_id: 'conn:tracker/wait' }],
      ['wick_execute', []],
      ['other', {}],
    ),
    id: fc.constantFrom(0, -1, 'a', '', 1.5),
    modern: fc.boolean(),
    accept: fc.constantFrom(BOTH.accept, 'application/json'),
    extraMeta: fc.constantFrom(
      {},
      { progressToken: 0 },
      { progressToken: 't' },
      { traceparent: 'x' },
    ),
    oddMeta: mostly(
      {},
      { [meta('clientInfo')]: undefined },
      { [meta('logLevel')]: 'info' },
      { [meta('logLevel')]: 'loud' },
      { [meta('clientInfo')]: 1 },
      { [meta('protocolVersion')]: '2030-01-01' },
    ),
    oddHeader: mostly(
      {},
      { 'mcp-name': 'x' },
      { 'mcp-method': 'x' },
      { 'mcp-protocol-version': '1' },
    ),
  })
  let direct = 0
  await fc.assert(
    fc.asyncProperty(cases, async ({ call: [name, args], id, modern, accept, ...odd }) => {
      const _meta = { ...(modern && envelope), ...odd.extraMeta, ...odd.oddMeta }
      const message = { ...toolCall(name, args, { _meta }), id }
      const headers = {
        accept,
        'mcp-protocol-version': modern ? '2026-07-28' : '2025-11-25',
        ...(modern && { 'mcp-method': 'tools/call', 'mcp-name': name }),
        ...odd.oddHeader,
      }
      if (recogniseCall(new Headers(headers), message)) direct++
      const ours = await mcp.fetch(post(message, headers))
      const theirs = await sdk.fetch(post(message, headers), message, { user })
      expect(await messagesOf(ours)).toEqual(await messagesOf(theirs))
    }),
    { numRuns: 300 },
  )
  expect(direct).toBeGreaterThan(100)
})

test('a handshake is answered as the SDK answers it', async () => {
  const { mcp, options } = await startMcp()
  const sdk = createSdkHttp(options)
  onTestFinished(() => sdk.close())
  const hello = {
    protocolVersion: '2025-06-18',
    capabilities: {},
    clientInfo: { name: 'c', version: '1' },
  }
  const requests = [
    ...['2025-11-25', '2025-03-26', '2024-11-05', '2026-07-28', 1].map((protocolVersion) => [
      'initialize',
      { ...hello, protocolVersion },
    ]),
    ['initialize', { ...hello, capabilities: { elicitation: { url: {} } } }],
    ['initialize', { ...hello, capabilities: 1 }],
    ['initialize', { ...hello, clientInfo: {} }],
    ['tools/list', { cursor: 1 }],
    ['notifications/cancelled', { requestId: 9 }],
    ...['tools/list', 'ping', 'server/discover', 'prompts/list', 'notifications/initialized'].map(
      (method) => [method],
    ),
  ]
  const seen = async (response) => {
    const { status, headers } = response
    const type = headers.get('content-type')?.split(';')[0]
    const session = headers.get('mcp-session-id')?.replace(/^[\da-f-]{36}/, 'id')
    return status === 202 ? { status } : { type, session, ...(await messagesOf(response)) }
  }
  const direct = new Set()
  for (const [method, params] of requests)
    for (const id of [0, undefined])
      for (const accept of [BOTH.accept, 'application/json', 'text/event-stream'])
        for (const version of [undefined, '2025-06-18', '2026-07-28', '1']) {
          const isModern = version === '2026-07-28'
          const sent = isModern ? { ...params, _meta: envelope } : params
          const message = JSON.parse(JSON.stringify({ jsonrpc: '2.0', id, method, params: sent }))
          const headers = {
            accept,
            ...(version && { 'mcp-protocol-version': version }),
            ...(isModern && { 'mcp-method': method }),
          }
          if (answerHandshake(options, new Headers(headers), message))
            direct.add(`${isModern ? 2026 : 2025} ${method}`)
          const ours = await seen(await mcp.fetch(post(message, headers)))
          const theirs = await seen(await sdk.fetch(post(message, headers), message, { user }))
          expect(ours, JSON.stringify([headers, message])).toEqual(theirs)
        }
  expect([...direct].sort()).toEqual([
    '2025 initialize',
    '2025 notifications/cancelled',
    '2025 notifications/initialized',
    '2025 ping',
    '2025 tools/list',
    '2026 server/discover',
    '2026 tools/list',
  ])
})

test('a plain curl gets JSON, with arguments as a string too', async () => {
  const { mcp } = await startMcp()
  for (const accept of ['*/*', 'application/json']) {
    const listing = await mcp.fetch(
      post({ jsonrpc: '2.0', id: 1, method: 'tools/list' }, { accept }),
    )
    expect((await listing.json()).result.tools).toHaveLength(8)
    const found = await mcp.fetch(post(toolCall('wick_search', '{"query":"bug"}'), { accept }))
    expect((await found.json()).result.content[0].text).toContain('create_issue')
  }
})

test.each([
  [401, 'unknown, expired', {}, { authorization: 'Bearer bad' }],
  [401, 'Authorization', {}, { authorization: '' }],
  [403, 'host name', {}, { host: 'rebound.example.net' }],
  [403, 'origin', {}, { origin: 'https://example.net' }],
  [403, 'origin', {}, { origin: 'null' }],
  [415, 'Content-Type', {}, { 'content-type': 'text/plain' }],
  [400, 'not valid JSON', '{', {}],
  [400, 'deeper than 64', `${'['.repeat(65)}${']'.repeat(65)}`, {}],
  [413, '4 MiB', ' '.repeat(4 * 1024 * 1024 + 1), {}],
  [413, '4 MiB', '{}', { 'content-length': '5000000' }],
])('refusal %i: %s', async (status, reason, body, headers) => {
  const { mcp } = await startMcp()
  const response = await mcp.fetch(post(body, headers))
  expect([response.status, (await response.json()).error.message]).toEqual([
    status,
    expect.stringContaining(reason),
  ])
})

test('a request in another encoding than UTF-8 is refused, and not changed', async () => {
  const { mcp } = await startMcp()
  const body = Buffer.from(JSON.stringify(toolCall('wick_search', { query: 'café' })), 'latin1')
  const response = await mcp.fetch(new Request(post(''), { body }))
  expect([response.status, (await response.json()).error.message]).toEqual([
    400,
    expect.stringContaining('UTF-8'),
  ])
})

test('the public host and origin are accepted', async () => {
  const { mcp } = await startMcp()
  const headers = { host: 'Example.com:443', origin: 'https://example.com' }
  expect((await mcp.fetch(post(toolCall('wick_info'), headers))).status).toBe(200)
})

test.each([
  [BOTH.accept, /^(: keep-alive\n\n){2}event: message\ndata: \{.*\}\n\n$/],
  ['application/json', /^\n\n\{.*\}$/],
])('a long call sends a heartbeat every 15 s to %s', async (accept, expected) => {
  const { mcp } = await startMcp()
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => vi.useRealTimers())
  hooks.wait = async () => void vi.advanceTimersByTime(31_000)
  const response = await mcp.fetch(
    post(toolCall('wick_execute', { tool_id: 'tracker/wait' }), { accept }),
  )
  expect(response.headers.get('x-accel-buffering')).toBe('no')
  expect(await response.text()).toMatch(expected)
})

test('a cut result is valid JSON within its limit', () => {
  const large = fc.string({ minLength: 300, maxLength: 2000, unit: 'binary' })
  const item = fc.oneof(fc.jsonValue(), large, fc.array(large), fc.dictionary(fc.string(), large))
  const value = fc.oneof(item, fc.dictionary(fc.string(), item, { maxKeys: 30 }))
  fc.assert(
    fc.property(value, (original) => {
      const json = JSON.stringify(original)
      const fitted = fitJson(json, 1000, 'Ask for less.')
      expect(fitted.length).toBeLessThanOrEqual(1000)
      if (json.length <= 1000) expect(fitted).toBe(json)
      else expect(JSON.parse(fitted).truncated).toBe(true)
    }),
  )
})

test('a cancellation ends only the call of its own user, session and id', async () => {
  const { options, connectors } = await startMcp()
  const mcp = createMcpHandler({ ...options, authenticate: (id) => ({ id, role: 'member' }) })
  onTestFinished(() => mcp.close())
  const signals = []
  hooks.wait = ({ signal }) => new Promise(() => signals.push(signal))
  const calls = [
    ['one', 'a', 1],
    ['two', 'a', 1],
    ['one', 'b', 1],
    ['one', 'a', '1'],
  ]
  const send = (body, [token, session]) =>
    mcp.fetch(post(body, { ...BOTH, authorization: `Bearer ${token}`, 'mcp-session-id': session }))
  for (const [index, call] of calls.entries()) {
    void send({ ...toolCall('wick_execute', { tool_id: 'conn:tracker/wait' }), id: call[2] }, call)
    await expect.poll(() => signals.length).toBe(index + 1)
  }
  const cancel = { jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } }
  await send(cancel, calls[0])
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false, false, false])
  await connectors.close()
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, true, true, true])
})
