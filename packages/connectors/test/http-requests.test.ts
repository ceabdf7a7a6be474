import { parseExactJson } from '@keywick/support'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { admin, member } from './harness.js'
import { formOf, startRecorder } from './recorder.js'

const text = fc.string({ unit: 'grapheme' })
const name = text.filter((each) => each !== '__proto__' && each !== '_method')
const LONG = '1234567890123456789'

test('what was asked is what the server receives', async () => {
  const { send, origin } = await startRecorder()
  const segment = fc.string({ minLength: 1, unit: 'grapheme' }).filter((each) => !/\.|%/.test(each))
  const query = fc.dictionary(
    name,
    fc.array(fc.oneof(text, fc.integer(), fc.boolean()), { minLength: 1 }),
  )
  const leaf = fc.oneof(
    text,
    fc.integer(),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }),
    fc.constant(null),
  )
  const body = fc.dictionary(name, fc.oneof(leaf, fc.array(leaf), fc.dictionary(name, leaf)))
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('post', 'put', 'patch', 'delete'),
      fc.array(segment),
      query,
      body,
      async (method, segments, query, body) => {
        const path = `/${segments.map(encodeURIComponent).join('/')}`
        const seen = await send(method, { path, query, body })
        const url = new URL(seen.url, origin)
        expect([seen.method, url.pathname]).toEqual([method.toUpperCase(), `/v1${path}`])
        const pairs = Object.entries(query).flatMap(([key, values]) =>
          values.map((value) => [key, `${value}`]),
        )
        expect([...url.searchParams]).toEqual(pairs)
        expect(seen.body).toBe(JSON.stringify(body))
      },
    ),
  )
})

test('forms, text and bytes arrive as they were given', async () => {
  const { send } = await startRecorder()
  const post = (body, content_type) => send('post', { path: '/a', body, content_type })
  const fields = fc.dictionary(
    fc.stringMatching(/^[a-z é[\]]{1,8}$/),
    fc.oneof(text, fc.constant('a\nb\r')),
  )
  await fc.assert(
    fc.asyncProperty(fields, text, fc.uint8Array(), async (fields, words, bytes) => {
      const form = await post(fields, 'application/x-www-form-urlencoded')
      expect([...new URLSearchParams(form.body)]).toEqual(Object.entries(fields))
      const xml = await post(words, 'application/xml')
      expect([xml.body, xml.headers['content-type']]).toEqual([words, 'application/xml'])
      const base64 = Buffer.from(bytes).toString('base64')
      expect((await post({ base64 }, 'image/png')).bytes).toEqual(Buffer.from(bytes))
      const parts = await formOf(
        await post({ ...fields, File: { base64, filename: 'a.bin' } }, 'multipart/form-data'),
      )
      expect([...parts].slice(0, -1)).toEqual(Object.entries(fields))
      expect(new Uint8Array(await parts.get('File').arrayBuffer())).toEqual(bytes)
    }),
    { numRuns: 30 },
  )
  expect((await post({ a: { b: [1] } }, 'application/x-www-form-urlencoded')).body).toBe(
    'a%5Bb%5D%5B0%5D=1',
  )
  expect((await post('{ "a": 1 }\n', 'application/json')).body).toBe('{ "a": 1 }\n')
  expect((await post('{"a":9,"a":1}', 'application/json')).body).toBe('{"a":1}')
  expect((await post('é', 'text/plain; charset=iso-8859-1')).bytes).toEqual(Buffer.from([0xe9]))
  expect((await post('plain')).headers['content-type']).toBe('text/plain; charset=utf-8')
})

test('a query in the path is sent as it is written, and so is the type asked for', async () => {
  const { send } = await startRecorder()
  const seen = await send('get', {
    path: '/a\\b?sig=a%20b+c&flag',
    query: { n: 1 },
    accept: 'text/csv',
  })
  expect([seen.url, seen.headers.accept]).toEqual(['/v1/a%5Cb?sig=a%20b+c&flag&n=1', 'text/csv'])
})

test.each([
  [
    { path: '/crates', params: { older_than: '30d' } },
    /"params" is unknown.*path, query, accept, body/,
  ],
  [{ path: '/crates/#1' }, /%23/],
  [{ path: '/a', body: '{"a":1,}' }, /not valid JSON/],
  [
    { path: '/a', body: '%5Fmethod=PUT', content_type: 'application/x-www-form-urlencoded' },
    /_method/,
  ],
  [{ path: '/a', body: { base64: 'not base64!' }, content_type: 'image/png' }, /not base64/],
  [{ path: '/a', body: { a: 1 }, content_type: 'application/xml' }, /give it as text/],
  [
    { path: '/a', body: '日本', content_type: 'text/plain; charset=latin1' },
    /cannot be written as/,
  ],
  [{ path: '/a', query: { a: '\ud83d' } }, /half of a character/],
  [{ path: '/a', body: { id: Number(LONG) } }, /body.id has more digits/],
])('%j is refused, and nothing is sent', async (input, error) => {
  const { call, seen } = await startRecorder()
  expect(await call('delete', input)).toMatchObject({
    code: 'invalid_input',
    error: expect.stringMatching(error),
  })
  expect(seen).toEqual([])
})

test('a read says what of its input it has not used', async () => {
  const { call, service, origin } = await startRecorder()
  await service.update('http', { settings: { baseUrl: `${origin}?tenant=ours` } })
  expect((await call('get', { path: '/a' })).notes).toBeUndefined()
  const { notes } = await call('get', { path: '/a#b', query: { tenant: 'x' }, verbose: true })
  expect(notes.join(' ')).toMatch(/"#".*"tenant" is set by an admin.*Ignored.*"verbose"/)
  expect((await call('get', { path: '/a', qeury: {} })).error).toContain('Did you mean "query"?')
})

test('every digit of a long number is logged and sent, also after approval and at a retry', async () => {
  const { call, service, seen } = await startRecorder()
  const body = `{"id":${LONG},"amount":12345678901234.567891,"note":"${LONG}"}`
  await service.setOperationState('http', 'post', 'ask')
  const asked = await call(
    'post',
    parseExactJson(`{"path":"/a","query":{"id":${LONG}},"body":${body}}`),
  )
  expect(JSON.parse((await service.runs.find(asked.runId)).input).body).toBe(body)
  const { runId } = await (await service.approvals.approve(asked.runId, admin, () => member))
    .outcome
  await service.setOperationState('http', 'post', 'on')
  await service.retry(runId, { user: member })
  const sent = { url: `/v1/a?id=${LONG}`, body, headers: { 'content-type': 'application/json' } }
  expect(seen).toMatchObject([sent, sent])
})

test('a retry never sends redacted text', async () => {
  const { call, service, seen } = await startRecorder(undefined, { authValue: '1234' })
  const chance = await call('get', { path: '/orders/9912345' })
  expect((await service.retry(chance.runId, { user: member })).status).toBe('success')
  const whole = await call('get', { path: '/orders/1234' })
  await expect(service.retry(whole.runId, { user: member })).rejects.toThrow('left out of the log')
  expect(seen.map(({ url }) => url.slice(11))).toEqual(['9912345', '9912345', '1234'])
})
