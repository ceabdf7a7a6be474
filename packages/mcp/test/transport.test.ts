import { expect, test } from 'vitest'
import { recogniseCall } from '../src/direct-call.js'
import { hooks, post, startMcp, toolCall } from './harness.js'

const meta = (key) => `io.modelcontextprotocol/${key}`
const envelope = { [meta('protocolVersion')]: '2026-07-28', [meta('clientCapabilities')]: {} }
const MODERN = {
  'mcp-protocol-version': '2026-07-28',
  'mcp-method': 'tools/call',
  'mcp-name': 'wick_execute',
}

test('a page of an allowed origin may ask, and reads the challenge', async () => {
  const { mcp } = await startMcp()
  const ask = (origin) =>
    mcp.fetch(
      new Request('http://localhost/mcp', {
        method: 'OPTIONS',
        headers: { origin, 'access-control-request-headers': 'authorization' },
      }),
    )
  const origin = 'https://example.com'
  const allowed = await ask(origin)
  expect(allowed.status).toBe(204)
  expect(allowed.headers.get('access-control-allow-headers')).toBe('authorization')
  const challenge = await mcp.fetch(post({}, { origin, authorization: '' }))
  for (const { headers } of [allowed, challenge]) {
    expect(headers.get('access-control-allow-origin')).toBe(origin)
    expect(headers.get('access-control-expose-headers')).toBe('WWW-Authenticate, Mcp-Session-Id')
  }
  const foreign = await ask('https://example.net')
  expect([foreign.status, foreign.headers.has('access-control-allow-origin')]).toEqual([403, false])
})

test.each([{}, { [meta('logLevel')]: 'debug' }])(
  'a call without clientInfo is answered directly: %j',
  (more) => {
    const message = toolCall('wick_execute', {}, { _meta: { ...envelope, ...more } })
    expect(recogniseCall(new Headers(MODERN), message)).toMatchObject({ isModern: true })
  },
)

test.each([
  ['2025-11-25', 'success', { 'mcp-protocol-version': '2025-11-25' }, {}],
  ['2025, through the SDK', 'success', {}, { unusual: true }],
  ['2026-07-28', 'error', MODERN, { _meta: envelope }],
])('a write whose connection drops on %s ends in %s', async (_, status, headers, more) => {
  const { mcp, connectors } = await startMcp()
  await connectors.setOperationState('tracker', 'delete_issue', 'on')
  let finish
  hooks.wait = ({ progress }) =>
    new Promise((resolve) => {
      finish = resolve
      progress(1)
    })
  const leaving = new AbortController()
  const message = toolCall(
    'wick_execute',
    { tool_id: 'tracker/delete_issue' },
    { ...more, _meta: { ...more._meta, progressToken: 1 } },
  )
  const request = post(message, { ...headers, accept: 'application/json, text/event-stream' })
  const response = await mcp.fetch(new Request(request, { signal: leaving.signal }))
  await expect.poll(() => finish).toBeDefined()
  leaving.abort()
  await response.body.cancel()
  await new Promise(setImmediate)
  finish('done')
  await expect.poll(async () => (await connectors.runs.list())[0].status).toBe(status)
})
