import { expect, test } from 'vitest'
import { post, toolCall } from './harness.js'
import { startShop } from './shop.js'

const echo = (text, times = 1) => ({ tool_id: 'shop/echo', params: { text, times } })
const waits = (length) => Array.from({ length }, () => ({ tool_id: 'shop/wait' }))

test('each call is checked, limited and logged by itself', async () => {
  const { tool, connectors } = await startShop()
  await connectors.setOperationState('shop', 'give', 'ask')
  const calls = [
    { ...echo('a'), select: 'body' },
    { tool_id: 'shop/create_order' },
    { ...echo('b'), select: '[' },
    null,
    { tool_id: 'shop/give' },
  ]
  const { value, isError } = await tool('wick_read', { calls })
  expect(isError).toBeUndefined()
  expect(value).toMatchObject({
    results: [
      { index: 0, tool_id: 'shop/echo', ok: true, result: 'a', duration_ms: expect.any(Number) },
      { index: 1, ok: false, error: expect.stringContaining('not read-only') },
      { index: 2, ok: false, error: expect.stringContaining('JMESPath') },
      { index: 3, ok: false, error: expect.stringContaining('tool_id') },
      { index: 4, ok: false, status: 'pending', request_id: expect.any(String) },
    ],
    ok_count: 1,
    error_count: 4,
    timed_out_count: 0,
  })
  expect((await connectors.runs.list()).map(({ status }) => status).sort()).toEqual([
    'error',
    'pending',
    'success',
  ])

  await connectors.update('shop', { callsPerMinute: 2 })
  const limited = (
    await tool('wick_execute', { calls: JSON.stringify(['a', 'b', 'c'].map((text) => echo(text))) })
  ).value
  expect(limited.ok_count).toBe(2)
  expect(limited.results.find(({ ok }) => !ok).retry_after_seconds).toBeGreaterThan(0)
})

test.each([
  [{ calls: [] }],
  [{ calls: waits(101) }],
  [{ calls: 'x' }],
  [{ calls: waits(1), tool_id: 'shop/wait' }],
])('a wrong batch runs nothing: %#', async (args) => {
  const { tool, connectors } = await startShop()
  expect((await tool('wick_execute', args)).value.error).toMatch('Nothing ran')
  expect(await connectors.runs.list()).toEqual([])
})

test('five run at a time, and none starts once the token is revoked', async () => {
  const { tool, shop, callers } = await startShop()
  const held = []
  shop.wait = () => new Promise((resolve) => held.push(resolve))
  const answering = tool('wick_read', { calls: waits(12) })
  await expect.poll(() => held.length).toBe(5)
  callers.good = undefined
  for (const release of held) release()
  expect((await answering).value).toMatchObject({ ok_count: 5, error_count: 7 })
  expect(shop.mostAtWork).toBe(5)
})

test('a call that passes timeout_ms is stopped, counted and logged as that', async () => {
  const { tool, shop, connectors } = await startShop()
  shop.wait = () => new Promise(() => {})
  const { value } = await tool('wick_read', {
    calls: [...waits(1), { ...echo('a'), timeout_ms: 60_000 }],
    timeout_ms: 30,
  })
  expect(value).toMatchObject({ ok_count: 1, error_count: 1, timed_out_count: 1 })
  expect(value.results[0].error).toContain('timeout_ms of 30')
  const [logged] = await connectors.runs.list({ status: 'error' })
  expect(logged.error).toBe('The call passed its timeout_ms of 30.')
})

test('a cancellation stops the calls at work, and starts no more', async () => {
  const { mcp, shop } = await startShop()
  const signals = []
  shop.wait = ({ signal }) => new Promise(() => signals.push(signal))
  const session = { 'mcp-session-id': 's' }
  const answering = mcp.fetch(post(toolCall('wick_execute', { calls: waits(8) }), session))
  await expect.poll(() => signals.length).toBe(5)
  await mcp.fetch(
    post({ jsonrpc: '2.0', method: 'notifications/cancelled', params: { requestId: 1 } }, session),
  )
  await (await answering).text()
  expect(signals.map(({ aborted }) => aborted)).toEqual(Array(5).fill(true))
})

test.each([
  [60_000, 100],
  [5000, 20],
  [1000, 4],
])(
  'the whole reply fits %i characters with %i calls, and small results stay whole',
  async (limit, length) => {
    const { tool } = await startShop({ maxResultLength: () => limit })
    const kinds = [
      echo('small'),
      echo('word ', 60_000),
      echo('語', 3000),
      { tool_id: 'shop/echo', params: { text: 1, times: 'x'.repeat(900) } },
    ]
    const { text, value } = await tool('wick_read', {
      calls: Array.from({ length }, (_, index) => kinds[index % 4]),
    })
    expect(text.length).toBeLessThanOrEqual(limit)
    expect(value.ok_count).toBe(length * 0.75)
    expect(value.results[0].result).toEqual({ body: 'small' })
    const id = value.results[1].result.result_id
    expect((await tool('wick_get', { id, select: 'length(body)' })).value).toBe(300_000)
  },
)

test('a batch whose reply cannot fit is refused before it runs', async () => {
  const { tool, shop } = await startShop({ maxResultLength: () => 1000 })
  expect((await tool('wick_read', { calls: waits(50) })).value.error).toMatch('Send fewer')
  expect(shop.mostAtWork).toBe(0)
})
