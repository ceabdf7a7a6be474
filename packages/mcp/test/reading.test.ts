import { randomUUID } from 'node:crypto'
import { onEachEngine } from '@keywick/testkit/databases'
import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { cutResult } from '../src/reading/cut-result.js'
import { roomOf } from '../src/reading/room.js'
import { compileSelection } from '../src/reading/select.js'
import { TOOLS } from '../src/tools/list.js'
import { SECRET, startShop } from './shop.js'

afterEach(() => vi.restoreAllMocks())
const page = (length) => ({
  status: 200,
  body: Array.from({ length }, (_, id) => ({ id, text: 'some words '.repeat(140) })),
  next: '/orders?after=100',
})
const keptRows = (db) => db.selectFrom('wick_connector_results').select('id').execute()

test('the tool list is small, and suits strict clients', () => {
  expect(JSON.stringify(TOOLS).length).toBeLessThan(4000)
  const { annotations, inputSchema } = TOOLS.find(({ name }) => name === 'wick_read')
  expect(annotations).toMatchObject({ readOnlyHint: true, destructiveHint: false })
  expect(inputSchema.properties.params.additionalProperties).toBe(true)
})

test('wick_read refuses and logs what is not read-only, until an admin marks it', async () => {
  const { tool, connectors, shop } = await startShop()
  const read = (key) => tool('wick_read', { tool_id: `shop/${key}` })
  expect((await read('create_order')).value.error).toMatch(/not read-only.*wick_execute/)
  expect(shop.calls).toBe(0)
  expect(await connectors.runs.list()).toMatchObject([
    { operation: 'create_order', status: 'error' },
  ])
  expect(
    (await tool('wick_execute', { tool_id: 'shop/create_order' }, 'reader')).value.error,
  ).toMatch('may only read')
  await connectors.setReadOnly('shop', 'create_order', true)
  await connectors.setReadOnly('shop', 'give', false)
  expect([(await read('create_order')).isError, (await read('give')).isError]).toEqual([
    undefined,
    true,
  ])
  await connectors.setReadOnly('shop', ['give', 'create_order'], undefined)
  expect([(await read('create_order')).isError, (await read('give')).isError]).toEqual([
    true,
    undefined,
  ])
})

describe('arguments', () => {
  test('a strict client sends them all, with params as a string', async () => {
    const { tool } = await startShop()
    const args = {
      tool_id: 'shop/echo',
      params: {},
      params_json: '{"text":"a"}',
      select: null,
      calls: [],
      timeout_ms: null,
    }
    expect((await tool('wick_read', args)).value).toEqual({ body: 'a' })
    expect((await tool('wick_read', { ...args, params: { text: 'b' } })).value.error).toMatch(
      'not both',
    )
  })

  test('one beside tool_id is sent to params, or named if it cannot matter', async () => {
    const { tool, connectors, shop } = await startShop()
    await connectors.setOperationState('shop', 'delete_order', 'on')
    for (const args of [
      { tool_id: 'shop/echo', params: { text: 'a' }, times: 2 },
      { tool_id: 'shop/give', arguments: { a: 1 } },
      { tool_id: 'shop/delete_order', older_than: '30d' },
    ])
      expect((await tool('wick_execute', args)).value.error).toMatch('belong inside "params"')
    expect(shop.calls).toBe(0)
    expect(await tool('wick_read', { tool_id: 'shop/give', reason: 'x' })).toMatchObject({
      isError: undefined,
      note: expect.stringContaining('"reason"'),
    })
  })

  test.each([
    ['create_ordr', '"create_order"'],
    ['orders/add', '"create_order"'],
  ])('the wrong key %s names the nearest', async (key, expected) => {
    const { tool } = await startShop()
    expect((await tool('wick_execute', { tool_id: `shop/${key}` })).value.error).toContain(expected)
    expect((await tool('wick_get', { id: `shop/${key}` })).value.error).toContain(expected)
  })

  test('a key that resembles none is answered with the few that there are', async () => {
    const { tool } = await startShop()
    const { error } = (await tool('wick_execute', { tool_id: 'shop/zzz' })).value
    expect(error).toMatch(/You can call: .*create_order/)
  })

  test('a params_json that is not JSON is called that', async () => {
    const { tool } = await startShop()
    const { value } = await tool('wick_read', {
      tool_id: 'shop/echo',
      params_json: '{"text":"a",}',
    })
    expect(value.error).toContain('not valid JSON')
  })
})

describe('select', () => {
  const rows = [
    { n: 10, at: '2026-02-01', 'x-y': 1 },
    { n: 9, at: '2025-12-31' },
  ]
  test.each([
    ['[].n | sort(@)', [9, 10]],
    ["[?at > '2026'].n", [10]],
    ['[?n < `10`].at', ['2025-12-31']],
    ['[max_by(@, &at).n, min_by(@, &at).n]', [10, 9]],
    ['[0].{a: "x-y", b: constructor, c: at[:4]}', { a: 1, b: null, c: '2026' }],
  ])('%s', (expression, expected) => {
    expect(compileSelection(expression)(rows)).toEqual(expected)
  })

  test.each([
    'body[',
    'nope(@)',
    'length(a, b)',
    '[::0]',
    'headers.x-total',
    'let $a = @ in $a',
    'pad_left(a, `9`)',
    'a.'.repeat(2000),
    5,
  ])('a wrong expression is refused before the operation runs: %#', async (select) => {
    const { read, shop } = await startShop()
    expect((await read({}, { select })).value.error).toMatch('"select"')
    expect(shop.calls).toBe(0)
  })

  const doubled = Array(40).fill('[@, @]').join(' | ')
  test.each([
    doubled,
    `${doubled} | to_string(@) | length(@)`,
    `${doubled} | @${'[]'.repeat(40)} | length(@)`,
    `(${doubled}) == (${doubled})`,
    `to_string(@)${' | join(@, [@, @, @])'.repeat(30)} | length(@)`,
  ])('work and output are bounded: %#', (expression) => {
    expect(() => compileSelection(expression)(rows)).toThrow('too much')
  })

  test('it sees only what redaction has left', async () => {
    const { read } = await startShop()
    expect((await read({ key: SECRET }, { select: 'reverse(key)' })).value).toBe(']detcader[')
  })

  test('a result outlives an expression that fails on it, and one that misses says what there is', async () => {
    const { read, tool, shop } = await startShop()
    const { value } = await read({ total: 5 }, { select: 'length(total)' })
    expect(value).toMatchObject({
      error: expect.stringContaining('do not repeat'),
      shape: '{total: number}',
    })
    expect((await tool('wick_get', { id: value.result_id, select: 'total' })).value).toBe(5)
    expect(shop.calls).toBe(1)
    expect(await read({ total: 5 }, { select: 'body' })).toMatchObject({
      value: null,
      note: expect.stringContaining('{total: number}'),
    })
  })
})

onEachEngine((newDatabase) => {
  test('a cut page is read to its end on another node, without calling again', async () => {
    const database = await newDatabase()
    const [one, two] = [await startShop({ database }), await startShop({ database })]
    await one.read(page(10))
    expect(await keptRows(one.db)).toEqual([])
    let { value } = await one.read(page(100))
    const items = value.result.body
    expect(value.shape).toBe(
      '{status: number, body: [100 x {id: number, text: string(1540)}], next: string}',
    )
    expect(value.message).toContain(`other ${100 - items.length}, call wick_get`)
    while (value.truncated) {
      expect(value.rest[0].select).toBe(`body[${items.length}:]`)
      value = (await two.tool('wick_get', { id: value.result_id, select: value.rest[0].select }))
        .value
      items.push(...(value.result ?? value))
    }
    expect(items).toEqual(page(100).body)
    expect([one.shop.calls, two.shop.calls, (await keptRows(one.db)).length]).toEqual([2, 0, 1])
  })
})

test('only its user reads a kept result, for an hour, with a token that could make the call', async () => {
  const { tool, shop, connectors, tags } = await startShop()
  shop.value = page(100)
  const idOf = async (key) =>
    (await tool('wick_execute', { tool_id: `shop/${key}` })).value.result_id
  const [read, written] = [await idOf('give'), await idOf('create_order')]
  const opens = async (id, token?) =>
    (await tool('wick_get', { id, select: 'status' }, token)).value === 200
  const byToken = (id) =>
    Promise.all(['good', 'reader', 'elsewhere', 'other'].map((token) => opens(id, token)))
  expect(await byToken(read)).toEqual([true, true, false, false])
  expect(await byToken(written)).toEqual([true, false, false, false])
  await connectors.setOperationState('shop', 'create_order', 'off')
  expect(await opens(written)).toBe(false)
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_601_000)
  expect(await opens(read)).toBe(false)
  clock.mockRestore()
  await tags.setItemTags(connectors.get('shop').path, [(await tags.ensureFilter('Staff')).id])
  expect(await opens(read)).toBe(false)
})

test("a user's new results push out their own old ones, and nobody else's", async () => {
  const { connectors, callers, db } = await startShop()
  const keep = (user, json) =>
    connectors.keptResults.keep(user, { connectorId: 'shop', operation: 'give' }, json)
  const ids = [await keep(callers.other, '1')]
  const large = JSON.stringify('x'.repeat(20 * 2 ** 20))
  for (let round = 0; round < 4; round++) ids.push(await keep(callers.good, large))
  expect((await keptRows(db)).map(({ id }) => id).sort()).toEqual(ids.toSpliced(1, 1).sort())
})

test("an approved call's result is selected from and continued by its request_id", async () => {
  const { tool, shop, connectors, callers } = await startShop()
  shop.value = page(100)
  await connectors.setOperationState('shop', 'create_order', 'ask')
  const id = (await tool('wick_execute', { tool_id: 'shop/create_order' })).value.request_id
  await (await connectors.approvals.approve(id, { id: 'a', role: 'admin' }, () => callers.good))
    .outcome
  expect((await tool('wick_get', { id })).value).toMatchObject({
    status: 'success',
    truncated: true,
    result_id: id,
  })
  expect((await tool('wick_get', { id, select: 'body[-1].id' })).value).toMatchObject({
    status: 'success',
    result: 99,
  })
  expect((await tool('wick_get', { id }, 'reader')).value.error).toMatch('no such')
})

// The tokens for each character were counted with cl100k_base.
test.each([
  ['UUIDs', 0.61, Array.from({ length: 1500 }, () => randomUUID())],
  ['Japanese', 1.02, '注文された商品を倉庫から発送しました。'.repeat(3000)],
  ['digits', 1, Array.from({ length: 29_000 }, (_, index) => index % 10)],
])('under 60,000 characters of %s are cut to under 25,000 tokens', async (_, tokensEach, value) => {
  const { text } = await (await startShop()).read(value)
  expect(text.length * tokensEach).toBeLessThan(25_000)
  expect(text.length * tokensEach).toBeGreaterThan(15_000)
})

test('as many characters of prose stay whole', async () => {
  const prose = 'The order was sent from the warehouse, and will arrive in the morning. '.repeat(
    840,
  )
  expect((await (await startShop()).read(prose)).value).toBe(prose)
})

test('any cut result fits, and each of its expressions gives just what is missing', () => {
  const text = fc.string({ minLength: 300, maxLength: 2000, unit: 'binary' })
  const item = fc.oneof(
    text,
    fc.array(text),
    fc.array(fc.jsonValue(), { minLength: 50 }),
    fc.dictionary(fc.string(), text),
  )
  let gaps = 0
  fc.assert(
    fc.property(
      fc.oneof(item, fc.dictionary(fc.string(), item)),
      fc.integer({ min: 100, max: 4000 }),
      (given, limit) => {
        const value = JSON.parse(JSON.stringify(given))
        const json = cutResult(value, roomOf(limit), { resultId: 'res_1' })
        expect(json.length).toBeLessThanOrEqual(limit)
        for (const { select, shown, total } of JSON.parse(json).rest ?? []) {
          expect([...compileSelection(select)(value)]).toHaveLength(total - shown)
          gaps++
        }
      },
    ),
    { endOnFailure: true },
  )
  expect(gaps).toBeGreaterThan(30)
})
