import { defineConnector } from '@keywick/connectors'
import { openapiConnector } from '@keywick/connectors/openapi'
import { expect, test } from 'vitest'
import { startMcp } from './harness.js'
import { startShop } from './shop.js'

const connector = (key, keys) =>
  defineConnector({
    key,
    name: key,
    operations: (op) =>
      Object.fromEntries(
        keys.map((each) => [each, op({ description: '**Does** it.', run: () => 1 })]),
      ),
  })
const numbered = (prefix, length) => Array.from({ length }, (_, index) => `${prefix}_${index}`)
const toolsOf = ({ connectors }) =>
  connectors.flatMap(({ tools }) => tools).sort((a, b) => a.rank - b.rank)
const keysOf = (found) => toolsOf(found).map(({ tool_id }) => tool_id.replace(/^.*?\//, ''))

test('tools have an overall rank, within a limit and a connector', async () => {
  const offered = [
    connector('a', ['invoice', ...numbered('old_invoice_copy', 60)]),
    connector('b', ['send_invoice']),
  ]
  const { tool } = await startMcp({ offered })
  const search = async (more) => (await tool('wick_search', { query: 'invoices', ...more })).value
  const found = await search({})
  expect(found.total).toBe(62)
  expect(toolsOf(found).map(({ rank }) => rank)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])
  expect(toolsOf(found)[0]).toMatchObject({ description: 'Does it.', read_only: false })
  expect(keysOf(await search({ limit: '2' }))).toEqual(['invoice', 'send_invoice'])
  expect(keysOf(await search({ limit: 500 }))).toHaveLength(50)
  expect(keysOf(await search({ connector: 'B' }))).toEqual(['send_invoice'])
  expect((await search({ connector: 'c' })).error).toMatch('wick_list')
  expect((await search({ limit: -1 })).error).toMatch('whole number')
})

test("a hidden connector changes neither a user's order nor their counts", async () => {
  const open = connector('open', ['red_one', 'blue_one', 'blue_two'])
  const seen = []
  for (const hiddenKeys of [['other'], numbered('red', 50)]) {
    const { tool, tags, connectors } = await startMcp({
      offered: [open, connector('hidden', hiddenKeys)],
    })
    await connectors.setOperationState('hidden', hiddenKeys[0], 'off')
    await tags.setItemTags(connectors.get('hidden').path, [(await tags.ensureFilter('Staff')).id])
    const { text } = await tool('wick_search', { query: 'red blue' })
    seen.push(text.replaceAll(connectors.get('open').id, ''))
  }
  expect(seen[1]).toBe(seen[0])
  expect(keysOf(JSON.parse(seen[0]))[0]).toBe('red_one')
})

test('best matches that are off are counted, but not for a token that could not call them', async () => {
  const { tool } = await startShop()
  const search = async (token?) =>
    (await tool('wick_search', { query: 'delete order' }, token)).value
  expect(await search()).toMatchObject({
    total: 2,
    switched_off: 1,
    message: expect.stringMatching(/1 operation among the best matches is switched off.*admin/),
  })
  expect(JSON.stringify(await search())).not.toContain('delete_order')
  const reading = await search('reader')
  expect([keysOf(reading), reading.total, reading.switched_off]).toEqual([['give'], 1, undefined])
  expect((await search('elsewhere')).total).toBe(0)
})

const documentOf = (routes) => ({
  name: 'api.json',
  bytes: Buffer.from(
    JSON.stringify({
      openapi: '3.0.3',
      paths: Object.fromEntries(
        routes.map(([path, operationId]) => [path, { get: { operationId } }]),
      ),
    }),
  ),
})

test('a large connector is shown as its groups, and each can be opened', async () => {
  const { tool, connectors } = await startMcp({ offered: [openapiConnector] })
  const routes = [...numbered('pets/x', 45), ...numbered('stores/x', 15), 'health']
  await connectors.setDocument(
    'openapi',
    documentOf(routes.map((path, index) => [`/api/v1/${path}`, `op${index}`])),
  )
  const get = async (group?) => (await tool('wick_get', { id: 'openapi', group })).value
  expect(await get()).toMatchObject({
    total_tools: 61,
    groups: [
      { group: 'pets', total_tools: 45 },
      { group: 'stores', total_tools: 15 },
      { group: 'other', total_tools: 1 },
    ],
  })
  expect((await get('Stores')).tools).toHaveLength(15)
  expect((await get('cars')).error).toContain('pets, stores')
})

test("an admin's mark follows its route through a new document", async () => {
  const { connectors } = await startMcp({ offered: [openapiConnector] })
  await connectors.setDocument('openapi', documentOf([['/uninstall', 'a']]))
  await connectors.setReadOnly('openapi', 'a', false)
  await connectors.setDocument(
    'openapi',
    documentOf([
      ['/uninstall', 'b'],
      ['/list', 'a'],
    ]),
  )
  const marks = connectors
    .operations('openapi')
    .map(({ operation, readOnly }) => [operation.key, readOnly])
  expect(Object.fromEntries(marks)).toEqual({ a: true, b: false })
})
