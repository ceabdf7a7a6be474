import { secretPatterns } from '@keywick/configs/redaction'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { Scrubber } from '../src/calls/scrubber.js'
import { defineConnector } from '../src/index.js'
import { admin, member, startService } from './harness.js'

const OWN = 's3/cr+et "k\\ey" é'
const TOKEN = /^wick_enc_[\w-]+$/
let behave
const vault = defineConnector({
  key: 'vault',
  name: 'Vault',
  config: z.object({ apiKey: z.string().meta({ secret: true }) }),
  describeInstance: ({ apiKey }) => `Opens with ${apiKey.trim()}.`,
  operations: (op) => ({
    act: op({
      description: 'Does what the test says.',
      input: z.object({
        note: z.string().optional(),
        password: z.string().meta({ secret: true }).optional(),
        nested: z.object({ pin: z.int().meta({ secret: true }) }).optional(),
        card: z.object({ number: z.int() }).meta({ secret: true }).optional(),
      }),
      run: (context) => behave(context),
    }),
  }),
})

async function start(apiKey = OWN) {
  const started = await startService([vault])
  await started.service.update('vault', { settings: { apiKey } })
  const act = (run, input?, more?) => {
    behave = run
    return started.call('act', input, more)
  }
  const log = async () => JSON.stringify(await started.service.runs.list())
  return { ...started, act, log }
}

test('a secret is found in every encoding, in keys and values', () => {
  const unicodeEscaped = (text) =>
    text.replace(/[^a-z\d]/gi, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const encodings = [
    (text) => text,
    (text) => JSON.stringify(text),
    (text) => JSON.stringify(JSON.stringify(text)).replaceAll('/', '\\/'),
    unicodeEscaped,
    encodeURIComponent,
    encodeURI,
    (text) => encodeURIComponent(text).replace(/%../g, (code) => code.toLowerCase()),
    (text) => String(new URLSearchParams({ text })),
    (text) => Buffer.from(text).toString('base64'),
    (text) => Buffer.from(text).toString('base64url'),
    (text) => Buffer.from(text).toString('base64').replace(/.{8}/g, '$&\r\n'),
    (text) => encodeURIComponent(Buffer.from(text).toString('base64')),
  ]
  const secret = fc.oneof(
    fc.string({ minLength: 8 }),
    fc.string({ minLength: 8, unit: 'binary' }),
    fc.string({ minLength: 300, maxLength: 600 }),
  )
  fc.assert(
    fc.property(secret, fc.string(), fc.string(), (value, before, after) => {
      const scrubber = new Scrubber(secretPatterns(value))
      for (const encode of encodings) {
        const text = encode(before + value + after)
        const [[key, [item]]] = Object.entries(
          JSON.parse(scrubber.json(JSON.stringify({ [text]: [text] }))),
        )
        expect(key).toBe(item)
        expect(item).toContain('[redacted]')
        const kept = item.replaceAll('[redacted]', '').length
        expect(kept).toBeLessThanOrEqual(encode(`${before}${after}`).length + 30)
      }
    }),
    { numRuns: 60 },
  )
})

test('an own secret leaves in no result, error, progress message or log, and never as a token', async () => {
  const { act, log } = await start()
  const messages = []
  const onProgress = ({ message }) => messages.push(message)
  const leak = ({ config, mask, progress }) => {
    progress(1, 1, `using ${config.apiKey}`)
    return [config.apiKey, mask(config.apiKey), mask(`x${config.apiKey}`), mask('s3/cr').length > 0]
  }
  const { output } = await act(leak, { note: OWN }, { onProgress })
  expect(JSON.parse(output)).toEqual(['[redacted]', '[redacted]', '[redacted]', true])
  expect(messages).toEqual(['using [redacted]'])
  const failure = await act(({ config }) => Promise.reject(new Error(`bad ${config.apiKey}`)))
  expect(failure.error).toBe('bad [redacted]')
  expect(await log()).not.toContain('s3/cr')
})

test.each([
  ['Bearer abc123xyz', 'abc123xyz'],
  [`Basic ${btoa('user:pass-word')}`, 'pass-word'],
  ['postgres://u:pass-word@host/db', 'pass-word'],
  ['postgres://u:p%40ss-word@host/db', 'p@ss-word'],
  ['user:pass-word', 'pass-word'],
  ['12345678', 12345678],
])('the credential inside %j is redacted too', async (apiKey, echoed) => {
  const { act } = await start(apiKey)
  expect((await act(() => ({ echoed }))).output).toBe('{"echoed":"[redacted]"}')
})

test('a masked value is a token that only the same user can spend', async () => {
  const { act, log } = await start()
  const [token, again] = JSON.parse((await act(({ mask }) => [mask('hunter2'), 'hunter2'])).output)
  expect(token).toMatch(TOKEN)
  expect(again).toBe(token)

  const spend = ({ input }) => [input.note.length, input.note]
  const spent = await act(spend, { note: `pw ${token}` })
  expect(JSON.parse(spent.output)).toEqual([10, `pw ${token}`])
  expect((await act(spend, { note: token }, { user: admin })).code).toBe('invalid_token')
  expect(await log()).not.toContain('hunter2')
})

test('a one-letter masked value leaves its own token whole', async () => {
  const { act } = await start()
  const [token, again] = JSON.parse((await act(({ mask }) => [mask('c'), 'c'])).output)
  expect(again).toBe(token)
  expect((await act(({ input }) => input.note === 'c', { note: token })).output).toBe('true')
})

test('secret inputs are logged as tokens, also when refused, and a retry works', async () => {
  const { service, act, log } = await start()
  const received = []
  const input = { password: 'swordfish', nested: { pin: 90817263 } }
  const { runId, output } = await act(
    (context) => received.push(context.input) && context.input,
    input,
  )
  expect(JSON.parse(output)).toEqual({
    password: expect.stringMatching(TOKEN),
    nested: { pin: expect.stringMatching(TOKEN) },
  })
  await service.retry(runId, { user: member })
  expect(received).toEqual([input, input])

  await act(() => {}, { ...input, note: 5 })
  await act(() => {}, { pasword: 'swordfish' })
  await act(() => {}, '{"password": "swordfish"')
  await act(() => {}, input, { operation: 'unknown' })
  expect(await log()).not.toMatch(/swordfish|90817263/)
})

test('a token works inside params that arrive as a string', async () => {
  const { act, log } = await start()
  const awkward = 'a "quoted" \\ value'
  const received = []
  const receive = ({ input }) => received.push(input)
  for (const note of [awkward, 'hunter2']) {
    const token = JSON.parse((await act(({ mask }) => mask(note))).output)
    await act(
      receive,
      JSON.stringify({ note: token, password: 'sw-rd!', nested: { pin: 90817263 } }),
    )
    expect(received.pop()).toEqual({ note, password: 'sw-rd!', nested: { pin: 90817263 } })
  }
  const pin = JSON.parse((await act(({ mask }) => mask('90817263'))).output)
  expect((await act(receive, `{"password":"sw-rd!","nested":{"pin":${pin}}}`)).code).toBe(
    'invalid_input',
  )
  expect(await log()).not.toMatch(/sw-rd!|90817263/)
})

test('a number in a secret structure leaves as a token, also on a retry', async () => {
  const { service, act, log } = await start()
  const { runId, output } = await act(({ input }) => input.card.number, {
    card: { number: 90817263 },
  })
  expect(JSON.parse(output)).toMatch(TOKEN)
  expect(JSON.parse((await service.retry(runId, { user: member })).output)).toMatch(TOKEN)
  expect(await log()).not.toContain('90817263')
})

test("an instance's description holds no secret, and cannot break a listing", async () => {
  const { service } = await start()
  expect(service.describe('vault')).toBe('Opens with [redacted].')
  expect(service.describe((await service.duplicate('vault')).id)).toBe('')
})

test.each([
  [{ message: 'No stock' }, 'No stock'],
  [Object.assign(Object.create(null), { key: OWN }), '{"key":"[redacted]"}'],
  [Object.assign(new Error(), { message: { key: OWN } }), '{"key":"[redacted]"}'],
])('whatever an operation throws ends its run with a clean message: %#', async (thrown, error) => {
  const { service, act } = await start()
  const { runId } = await act(() => Promise.reject(thrown))
  expect(await service.runs.find(runId)).toMatchObject({ status: 'error', error })
})
