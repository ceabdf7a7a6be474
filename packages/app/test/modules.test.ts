import { afterEach, describe, expect, test } from 'vitest'
import { z } from 'zod'
import { readEnvironment } from '../src/environment.js'
import { defineConnector, defineJob, defineTool } from '../src/index.js'
import { Services } from '../src/services.js'
import { createTestApp } from '../src/testing.js'

const KEY = 'sk-live-4f9a8c1d7e2b'
const shop = defineConnector({
  key: 'shop',
  name: 'Shop',
  config: z.object({
    region: z.string().default('eu'),
    apiKey: z.string().default(KEY).meta({ secret: true }),
  }),
  operations: (op) => ({
    orders: op({
      description: 'Orders after a number.',
      readOnly: true,
      input: z.object({ after: z.int().default(0) }),
      run: ({ input }) => [input.after + 1, input.after + 2],
    }),
    count: op({
      description: 'Counts its calls.',
      async run({ state, log, config }) {
        log(`counting with ${config.apiKey}`)
        await state.set('n', ((await state.get<number>('n')) ?? 0) + 1)
        return state.get('n')
      },
    }),
    typed: op({
      description: 'Takes what JSON has no type for.',
      input: z.object({
        at: z.date(),
        ids: z.array(z.bigint()).default([]),
        until: z.union([z.date(), z.literal('never')]).optional(),
        floor: z.bigint().default(5n),
        since: z.coerce.date().nullish(),
      }),
      run: ({ input }) => ({ ...input, types: [input.at instanceof Date, typeof input.ids[0]] }),
    }),
    invoice: op({ description: 'A file.', run: () => ({ pdf: new File(['paid'], 'a.txt') }) }),
    refuse: op({ description: 'Fails.', run: () => Promise.reject(new Error('Out of stock.')) }),
    bug: op({ description: 'Has a bug.', run: ({ config }) => Object(undefined).a[config.apiKey] }),
  }),
})
const other = defineConnector({
  key: 'other',
  name: 'Other',
  operations: (op) => ({ ping: op({ description: 'Pong.', run: () => 'pong' }) }),
})
const job = (run, more = {}) =>
  defineJob({ key: 'sync', name: 'Sync', icon: '🔁', uses: [shop], run, ...more })
const tool = (handler, more = {}) =>
  defineTool({
    key: 'board',
    name: 'Board',
    routes(r) {
      r.get('/', handler)
      r.post('/', handler)
    },
    ...more,
  })

const closers: (() => Promise<void>)[] = []
afterEach(() => Promise.all(closers.splice(0).map((close) => close())))

async function start(modules = {}) {
  const app = await createTestApp({ connectors: [shop, other], ...modules })
  closers.push(app.stop)
  return app
}

/** For what only an admin's side can do. */
async function startServices(modules) {
  const env = { HOME: '/nonexistent', DATABASE_URL: ':memory:', LOG_LEVEL: 'silent' }
  const options = { name: 'test', version: '0', env, connectors: [shop, other], ...modules }
  const services = await Services.open(options, await readEnvironment('test', env))
  const done = new AbortController()
  const working = services.jobs.work({ signal: done.signal, only: 'sync' })
  closers.push(async () => {
    done.abort()
    await working
    await services.close()
  })
  const run = async () => {
    const { id } = await services.jobs.runNow('sync')
    await expect
      .poll(async () => (await services.jobs.findRun('sync', id))?.finishedAt)
      .toBeDefined()
    const { result, error } = await services.jobs.findRun('sync', id)
    return error ?? result
  }
  return { services, run }
}

describe('a job', () => {
  test('calls what it uses, remembers a cursor, and is named in the log', async () => {
    const sync = job(async ({ call, state }) => {
      const orders = await call(shop, 'orders', { after: await state.get('cursor') })
      await state.set('cursor', orders.at(-1))
      return orders.join()
    })
    const app = await start({ jobs: [sync] })
    expect([await app.run(sync), await app.run(sync)]).toEqual(['1,2', '3,4'])
    expect((await app.runs())[0]).toMatchObject({ userId: 'job:sync', source: 'job:sync' })
  })

  test('reaches no other connector, and the attempt is logged', async () => {
    const sync = job(({ call }) => call('conn:other/ping').catch((e) => `${e.code} ${e.message}`))
    const app = await start({ jobs: [sync] })
    expect(await app.run(sync)).toMatch(/^not_found job:sync may not call "other".*"uses"/)
    expect((await app.runs())[0]).toMatchObject({ status: 'error', userId: 'job:sync' })
  })

  test('passes tags, but not rules, limits or approval', async () => {
    const sync = job(({ call }) => call('shop/count').then(String, (error) => error.code))
    const { services, run } = await startServices({ jobs: [sync] })
    const { connectors, tags, jobs } = services
    await tags.setItemTags(connectors.get('shop').path, [(await tags.ensureFilter('Sales')).id])
    expect(await run()).toBe('1')

    const rules = `- {when: "user.role == 'admin'", then: allow}\n- {when: "user.email == 'job:sync'", then: deny}`
    await connectors.rules.set('shop', rules)
    expect(await run()).toBe('denied_by_rule')

    await connectors.rules.set('shop', '- then: ask')
    expect(await run()).toBe('approval_pending')
    const [request] = await connectors.runs.list({ status: 'pending' })
    const admin = { id: 'a', role: 'admin' } as const
    const { outcome } = await connectors.approvals.approve(request.id, admin, (id) =>
      jobs.caller(id),
    )
    expect(await outcome).toMatchObject({ status: 'success', output: '2' })

    await connectors.rules.set('shop', '')
    await connectors.update('shop', { callsPerMinute: 1 })
    // Three, since a minute may end between two.
    expect([await run(), await run(), await run()]).toContain('rate_limited')
  })

  test('names an instance by its key, while that is the only one', async () => {
    const region = z.object({ region: z.string().default('none') })
    const sync = job(async ({ configOf, call }) => {
      const code = await call(shop, 'orders').then(
        () => 'ok',
        (error) => error.code,
      )
      return code === 'ok' ? configOf('connector:shop', region).region : code
    })
    const { services, run } = await startServices({ jobs: [sync] })
    await services.connectors.update('shop', { settings: { region: 'us' } })
    expect(await run()).toBe('us')
    await services.connectors.create('shop', 'Second')
    expect(await run()).toBe('ambiguous')
  })
})

describe('a tool', () => {
  test('calls as its user, who is told of a refusal', async () => {
    const sales = { name: 'Sales', isFilter: true }
    const board = tool(async (c) => c.json(await c.call(shop, 'orders', { after: 6 })))
    const app = await start({ connectors: [{ ...shop, defaultTags: [sales] }], tools: [board] })
    const seller = await app.member('sam@example.com', ['Sales'])
    expect(await (await seller.open(board)).json()).toEqual([7, 8])
    expect((await app.runs())[0]).toMatchObject({ source: 'tool:board', status: 'success' })
    const refused = await (await app.member('eve@example.com')).open(board)
    expect([refused.status, (await refused.json()).code]).toEqual([403, 'not_found'])
  })

  test('cannot call for an anonymous visitor', async () => {
    const board = tool(async (c) => c.json(await c.call('shop/count')), {
      defaultVisibility: 'public',
    })
    const { services } = await startServices({ tools: [board], jobs: [job(() => {})] })
    expect((await services.tools.fetch(new Request('http://x/tools/board'))).status).toBe(401)
    expect(await services.connectors.runs.list()).toEqual([])
  })

  test('reads repeated fields and files', async () => {
    const board = tool(async (c) => {
      const files = await Promise.all((await c.files('file')).map((file) => file.text()))
      return c.json([await c.form('tag'), await c.formAll('tag'), await c.formAll('none'), files])
    })
    const body = new FormData()
    for (const tag of ['a', 'b']) body.append('tag', tag)
    body.append('file', new File(['one'], '1.txt'))
    body.append('file', new File([], ''))
    const response = await (await start({ tools: [board] })).open(board, '/', {
      method: 'POST',
      body,
    })
    expect(await response.json()).toEqual(['b', ['a', 'b'], [], ['one']])
  })
})

describe('a call', () => {
  test('throws a coded error with its run', async () => {
    const app = await start()
    const error = await app.call(shop, 'refuse').catch((thrown) => thrown)
    expect(error).toMatchObject({
      code: 'operation_failed',
      message: 'Out of stock.',
      runId: (await app.runs())[0].id,
    })
    await expect(app.call('shop')).rejects.toThrow(/not a tool id/)
    await expect(app.call('shop/orders', { after: Number.NaN })).rejects.toMatchObject({
      code: 'invalid_input',
    })
    expect(app.logs.filter(({ level }) => level === 'error')).toEqual([])
  })

  test('gives a file as a File', async () => {
    const { pdf } = await (await start()).call(shop, 'invoice')
    expect([pdf.name, await pdf.text()]).toEqual(['a.txt', 'paid'])
  })

  test('reads dates and bigints from text, and refuses a day that does not exist', async () => {
    const app = await start()
    const ids = ['12345678901234567890', 7]
    expect(
      await app.call('shop/typed', { at: '2026-03-01', ids, until: '2026-03-02T10:00+01:00' }),
    ).toEqual({
      at: '2026-03-01T00:00:00.000Z',
      until: '2026-03-02T09:00:00.000Z',
      ids: ['12345678901234567890', '7'],
      floor: '5',
      types: [true, 'bigint'],
    })
    expect((await app.call(shop, 'typed', { at: new Date(0), ids: [1n] })).ids).toEqual(['1'])
    for (const at of ['2026-02-30', '01.03.2026'])
      await expect(app.call('shop/typed', { at })).rejects.toThrow(/at: Write a day that exists/)
    const since = (text) => app.call('shop/typed', { at: '2026-03-01', since: text })
    for (const text of ['2026-02-30T10:00:00Z', '01.03.2026', '1/3/26'])
      await expect(since(text)).rejects.toThrow(/since: Write a day that exists/)
    expect((await since('1 Mar 2026 00:00 GMT')).since).toBe('2026-03-01T00:00:00.000Z')
    expect(shop.operations.get('typed').inputSchema.properties.at).toEqual({
      type: 'string',
      format: 'date-time',
    })
  })
})

test('an instance has state of its own, which goes with it', async () => {
  const { services } = await startServices({ jobs: [job(() => {})] })
  const { connectors, db } = services
  const call = services.callAs({ user: { id: 'a', role: 'admin' }, source: 'test' })
  const first = connectors.get('shop')
  const second = await connectors.create('shop', 'Second')
  const counts = []
  for (const { id } of [first, first, second]) counts.push(await call(`conn:${id}/count`))
  expect(counts).toEqual([1, 2, 1])
  await connectors.delete(first.id)
  const rows = await db.selectFrom('wick_configs').selectAll().where('key', '=', 'n').execute()
  expect(rows.map(({ owner }) => owner.includes(second.id))).toEqual([true])
})

test("a bug leaves a stack with the module's key in the log, and no secret", async () => {
  const config = z.object({ token: z.string().default(KEY).meta({ secret: true }) })
  const fail = ({ config }) => Object(undefined).a[config.token]
  const [sync, board] = [job(fail, { config }), tool(fail, { config })]
  const app = await start({ jobs: [sync], tools: [board] })
  for (const failing of [() => app.call(shop, 'bug'), () => app.run(sync), () => app.open(board)])
    await expect(failing()).rejects.toThrow('[redacted]')
  await app.call(shop, 'count')
  const stack = expect.stringMatching(/^TypeError.*\[redacted\].*\n.*modules\.test\.ts/)
  expect(app.logs).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ connector: 'shop', operation: 'bug', error: stack }),
      expect.objectContaining({ job: 'sync', stack }),
      expect.objectContaining({ tool: 'board', stack }),
      expect.objectContaining({ connector: 'shop', message: 'counting with [redacted]' }),
    ]),
  )
  expect(JSON.stringify(app.logs)).not.toContain(KEY)
})

test('slips in modules are named at start', async () => {
  const config = z.object({ pin: z.string().meta({ secert: true }) })
  const app = await start({ jobs: [job(() => {}, { config, uses: ['shpo'] })] })
  expect(app.logs).toMatchObject([
    { job: 'sync', message: expect.stringMatching(/"pin" has "secert"/) },
    { job: 'sync', message: expect.stringMatching(/uses "shpo"/) },
  ])
})

test('an async check on a setting stops only its instance, which says why', async () => {
  const slow = defineConnector({
    key: 'slow',
    name: 'Slow',
    config: z.object({
      team: z
        .string()
        .default('a')
        .refine(async () => true),
    }),
    operations: (op) => ({ ping: op({ description: 'Pong.', run: () => 'pong' }) }),
  })
  const { services } = await startServices({ connectors: [slow, shop], jobs: [job(() => {})] })
  const { connectors } = services
  expect(['slow', 'shop'].map((key) => connectors.status(key))).toEqual(['needs_setup', 'ready'])
  const call = services.callAs({ user: { id: 'a', role: 'admin' }, source: 'test' })
  await expect(call(slow, 'ping')).rejects.toThrow(/team: Its schema has an async refinement/)
  await expect(connectors.update('slow', { settings: { team: 'b' } })).rejects.toThrow(/async/)
})

test("a test app's fetch answers the connectors' requests", async () => {
  const web = defineConnector({
    key: 'web',
    name: 'Web',
    operations: (op) => ({
      get: op({
        description: 'Gets.',
        run: async ({ fetch }) => (await fetch('https://api.test/a')).json(),
      }),
    }),
  })
  const app = await start({ connectors: [web], fetch: ({ url }) => Response.json({ url }) })
  expect(await app.call(web, 'get')).toEqual({ url: 'https://api.test/a' })
})
