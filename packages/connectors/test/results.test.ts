import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineConnector } from '../src/index.js'
import { startService } from './harness.js'

const KEY = 'Zk3/pQ9+é'

async function start(run, input = z.object({}), destructive = false) {
  const config = z.object({ apiKey: z.string().meta({ secret: true }) })
  const operations = (op) => ({ act: op({ description: 'Acts.', input, destructive, run }) })
  const app = await startService([defineConnector({ key: 'own', name: 'Own', config, operations })])
  await app.service.update('own', { settings: { apiKey: KEY } })
  await app.service.setOperationState('own', 'act', 'on')
  return (given?) => app.call('act', given)
}

test.each([
  [Buffer.from(`<${KEY}>`), 'utf8'],
  [Buffer.from(`<${KEY}>`).toJSON(), 'utf8'],
  [Buffer.from(`<${KEY}>`, 'latin1'), 'latin1'],
  [Buffer.from(`<${KEY}>`, 'utf16le'), 'utf16le'],
  [new TextEncoder().encode(`<${KEY}>`), 'utf8'],
  [new TextEncoder().encode(`<${KEY}>`).buffer, 'utf8'],
])('bytes are scrubbed like text (%#)', async (bytes, encoding) => {
  const [read] = JSON.parse((await (await start(() => [bytes]))()).output)
  expect(Buffer.from(Object.values(read.data ?? read)).toString(encoding)).toBe('<[redacted]>')
})

test.each([
  [new Map([['a', new Set([1n])]]), '{"a":["1"]}'],
  [new Map([[{ id: 1 }, KEY]]), '[[{"id":1},"[redacted]"]]'],
  [{ failed: new RangeError('No') }, '{"failed":{"name":"RangeError","message":"No"}}'],
  [[new Headers({ a: 'b' }), new Date(0), /x/], '[{"a":"b"},"1970-01-01T00:00:00.000Z","/x/"]'],
  [Buffer.from([1]), '{"type":"Buffer","data":[1]}'],
])('what JSON would empty is converted (%#)', async (value, output) => {
  expect((await (await start(() => value))()).output).toBe(output)
})

const circle = {}
circle.again = [circle]

test.each([
  ['a Response', () => new Response('x')],
  ['a Promise', () => ({ rows: [Promise.resolve(1)] })],
  ['a stream (Readable)', () => Readable.from([])],
  ['a stream (ReadableStream)', () => ({ body: new ReadableStream() })],
  ['a Map Iterator', () => new Map().values()],
  ['a WeakMap', () => new WeakMap()],
  ['a function', () => () => 1],
  ['a circle', () => circle],
])('a result with %s is an error that says so', async (what, run) => {
  const outcome = await (await start(run))()
  expect(outcome).toMatchObject({ code: 'invalid_result', error: expect.stringContaining(what) })
})

const input = z.object({
  dryRun: z.boolean().optional(),
  orderId: z.string().optional(),
  count: z.coerce.number().optional(),
  filter: z.union([z.object({ age: z.int() }), z.object({ name: z.string() })]).optional(),
  extra: z.looseObject({}).optional(),
})

test.each([
  [{ dry_run: true }, 'refused', 'refused'],
  [{ dryRnu: true }, 'refused', 'refused'],
  [{ colour: 'red' }, 'noted', 'refused'],
  [{ filter: { age: 1, older: true } }, 'noted', 'refused'],
  [{ filter: { age: 1, name: 'x' } }, 'noted', 'refused'],
  [{ extra: { anything: 1 }, orderId: 42 }, 'run', 'run'],
  [{ count: '1234567890123456789' }, 'refused', 'refused'],
])('%j is %s on a read, and %s where it destroys', async (given, ...expected) => {
  const fates = []
  for (const destructive of [false, true]) {
    const { code, notes } = await (await start(() => 1, input, destructive))(given)
    fates.push(code === 'invalid_input' ? 'refused' : notes ? 'noted' : (code ?? 'run'))
  }
  expect(fates).toEqual(expected)
})

test.each([
  z.string().trim().meta({ secret: true }),
  z
    .string()
    .meta({ secret: true })
    .transform(async (text) => text.trim().toUpperCase()),
])('a secret input stays secret in the form that its schema gives it (%#)', async (password) => {
  const call = await start(({ input }) => `Got ${input.password}`, z.object({ password }))
  expect((await call({ password: 'good-pass-9981\n' })).output).toMatch(/^"Got wick_enc_[\w-]+"$/)
})

test.each([
  [z.object({ p: z.string().toLowerCase() }).meta({ secret: true }), { p: 'Good-Pass-9981' }],
  [z.array(z.string().toLowerCase()).meta({ secret: true }), ['Good-Pass-9981']],
  [
    z.object({ p: z.string().trim().meta({ secret: true }) }).transform(({ p }) => ({ q: p })),
    { p: ' good-pass-9981\n' },
  ],
  [
    z
      .string()
      .trim()
      .meta({ secret: true })
      .refine(() => false, { error: ({ input }) => `Bad ${input}` })
      .meta({ secret: true }),
    ' good-pass-9981\n',
  ],
])('also inside a structure, once it has moved, and in a refusal (%#)', async (login, given) => {
  const call = await start(({ input }) => input, z.object({ login }))
  const { output, error } = await call({ login: given })
  expect(output ?? error).toContain('wick_enc_')
  expect(output ?? error).not.toContain('good-pass')
})

test('a check of the input that never ends meets the time limit, and is logged', async () => {
  const input = z.object({}).refine(() => new Promise(() => {}))
  const operations = (op) => ({
    act: op({ description: 'Acts.', input, timeoutMs: 20, run: () => 1 }),
  })
  const { call, service } = await startService([
    defineConnector({ key: 'own', name: 'Own', operations }),
  ])
  expect(await call('act')).toMatchObject({ code: 'timeout' })
  expect(await service.runs.list()).toMatchObject([
    { error: expect.stringContaining('Nothing ran') },
  ])
})

test('a list of 64-bit integers is converted, and a thrown Response gives its status', async () => {
  expect((await (await start(() => BigInt64Array.of(2n ** 60n)))()).output).toBe(
    '["1152921504606846976"]',
  )
  const failing = await start(() => Promise.reject(new Response(null, { status: 502 })))
  expect((await failing()).error).toBe('HTTP 502')
})
