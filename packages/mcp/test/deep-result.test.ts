import { httpConnector } from '@keywick/connectors/http'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'
import { startMcp } from './harness.js'

test('a result that is too deep to walk is cut as text, alone and in a batch', async () => {
  const { connectors, tool } = await startMcp({ offered: [httpConnector] })
  const baseUrl = await serveUpstream(({ url }, response) => {
    const depth = Number(url.slice(1))
    response.setHeader('content-type', 'application/json')
    response.end('['.repeat(depth) + ']'.repeat(depth))
  })
  await connectors.update('http', { settings: { baseUrl } })
  const call = (depth) => ({ tool_id: 'conn:http/get', params: { path: `/${depth}` } })
  const alone = await tool('wick_read', call(140_000))
  expect([alone.isError, alone.value.truncated]).toEqual([undefined, true])
  const { value } = await tool('wick_read', { calls: [call(1), call(140_000), call(40_000)] })
  expect([value.ok_count, value.results[0].result.body]).toEqual([3, []])
})
