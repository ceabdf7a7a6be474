import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compactJson } from '../src/http/compact-json.js'
import { httpConnector } from '../src/http.js'
import { startRecorder } from './recorder.js'

const typed = (type, more = {}) => ({ 'content-type': type, ...more })
const JSON_TYPE = typed('application/json')
const utf16be = (text) => Buffer.from(text, 'utf16le').swap16()

test('what the server sends is what the caller reads', async () => {
  const { read } = await startRecorder()
  const escapeAll = (json) =>
    json.replace(/[^ -~\n]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const writings = [
    (json) => [JSON_TYPE, json],
    (json) => [JSON_TYPE, `\uFEFF${escapeAll(json)}\n`],
    (json) => [typed('application/problem+json; charset=UTF-16LE'), Buffer.from(json, 'utf16le')],
    (json) => [typed('application/json', { 'content-encoding': 'gzip' }), gzipSync(json)],
  ]
  const value = fc
    .jsonValue({ stringUnit: 'grapheme' })
    .filter((each) => !/\d{16}/.test(JSON.stringify(each)))
  await fc.assert(
    fc.asyncProperty(
      value,
      fc.constantFrom(0, 2),
      fc.constantFrom(...writings),
      async (value, indent, write) => {
        const json = JSON.stringify(value, null, indent)
        expect(await read([200, ...write(json)])).toEqual({ status: 200, body: JSON.parse(json) })
      },
    ),
    { numRuns: 150 },
  )
})

test('a text passes for JSON exactly when a parser takes it', () => {
  const piece = fc.constantFrom(
    ...'{}[],:"\\-.0e \n',
    '"a"',
    '"a":',
    '12',
    'true',
    'null',
    'n',
    '\\u0041',
  )
  const damaged = fc
    .tuple(fc.json(), fc.nat(), fc.nat(2), piece)
    .map(
      ([json, at, cut, added]) =>
        json.slice(0, at % json.length) + added + json.slice((at % json.length) + cut),
    )
  const parsed = (text) => {
    try {
      return JSON.stringify(JSON.parse(text))
    } catch {
      return 'invalid'
    }
  }
  fc.assert(
    fc.property(
      fc.oneof(
        fc.array(piece).map((all) => all.join('')),
        damaged,
      ),
      (text) => {
        fc.pre(!/[\d.]{16}|e[+-]?\d{3}/.test(text))
        const compact = compactJson(text, Buffer.from(text))
        expect(compact === undefined ? 'invalid' : JSON.stringify(JSON.parse(compact))).toBe(
          parsed(text),
        )
      },
    ),
    { numRuns: 5000 },
  )
})

test.each([
  ['12345678901234.567891', '"12345678901234.567891"'],
  ['-9007199254740993', '"-9007199254740993"'],
  ['0.10000000000000001', '"0.10000000000000001"'],
  ['1e400', '"1e400"'],
  ['0.30000000000000004', '0.30000000000000004'],
  ['1.500000000000000000', '1.5'],
  ['"1.2345678901234567891 in text"', '"1.2345678901234567891 in text"'],
])('the number %s arrives as %s', async (sent, arrives) => {
  const { read } = await startRecorder()
  for (const space of ['', ' '])
    expect((await read([200, JSON_TYPE, `[${space}${sent}]`])).body).toEqual([JSON.parse(arrives)])
})

test.each([
  ['text/csv', Buffer.from('\uFEFFé;ü', 'utf16le'), 'é;ü'],
  ['text/csv; charset=utf-8', utf16be('\uFEFFé;ü'), 'é;ü'],
  ['application/octet-stream', Buffer.from('a;b\r\n1;2', 'utf16le'), 'a;b\r\n1;2'],
  ['text/plain', Buffer.from('one\0two'), 'one\0two'],
  ['application/octet-stream', Buffer.from('one\0two'), 'one\0two'],
  ['text/plain; charset="ISO-8859-1"', Buffer.from([0x80, 0xe9]), '€é'],
  ['text/plain', Buffer.from('café', 'latin1'), 'café'],
  ['text/plain; charset=shift_jis', Buffer.from([0x93, 0xfa]), '日'],
  ['text/plain; charset=nonsense', Buffer.from('é'), 'é'],
  [
    'text/xml',
    Buffer.from('<?xml version="1.0" encoding="koi8-r"?>\xd1', 'latin1'),
    '<?xml version="1.0" encoding="koi8-r"?>я',
  ],
  [
    'text/html',
    Buffer.from('<meta charset=windows-1251>\xff', 'latin1'),
    '<meta charset=windows-1251>я',
  ],
  ['application/pdf', Buffer.from('%PDF'), '[4 bytes of application/pdf]'],
  ['text/plain', Buffer.from([0x89, 1, 2, 3, 0xff]), '[5 bytes of text/plain]'],
])('a body of %s is read as a browser would (%#)', async (type, bytes, body) => {
  const { read } = await startRecorder()
  expect((await read([200, typed(type), bytes])).body).toBe(body)
})

test('the headers that a caller needs are shown, and no others', async () => {
  const { read } = await startRecorder()
  const needed = {
    link: '</v1/a?page=2>; rel="next"',
    location: '/v1/a/7',
    etag: '"7"',
    'x-total-count': '9',
    'x-wp-totalpages': '3',
    'x-next-cursor': 'c',
    'x-next-page-token': 't',
    'x-ms-continuation': 'm',
    'content-range': 'items 0-1/9',
    'x-ratelimit-remaining': '5',
    nextpagetoken: 'p',
    'x-next-start-time': '9',
    'x-scroll-id': 's',
  }
  const others = {
    'set-cookie': 'next=1',
    'x-auth-token': 't',
    'x-session-count': '1',
    'x-total-time': '3',
    server: 'x',
  }
  expect(await read([201, { ...needed, ...others }])).toEqual({
    status: 201,
    headers: needed,
    body: null,
  })
})

test.each([
  [429, { 'retry-after': '120' }, 120],
  [
    503,
    { date: 'Sun, 20 Dec 2026 10:00:00 GMT', 'retry-after': 'Sun, 20 Dec 2026 10:01:00 GMT' },
    60,
  ],
  [
    403,
    {
      date: 'Sun, 09 Sep 2001 01:46:40 GMT',
      'x-ratelimit-remaining': '0',
      'x-ratelimit-reset': '1000000030',
    },
    30,
  ],
  [429, { 'retry-after': ['7', '7'] }, 7],
  [429, { 'retry-after': 'soon' }, undefined],
])('HTTP %i with %j says to retry in %s s', async (status, headers, seconds) => {
  const { error, retryAfterSeconds } = await (await startRecorder()).read([status, headers])
  expect([error, retryAfterSeconds]).toEqual([expect.stringMatching(/^HTTP \d+: \w/), seconds])
})

test('an answered write is never an error that invites another', async () => {
  const { read, seen, answers } = await startRecorder()
  const moved = (status, location) => [status, { location }]
  const result = (status, location) => ({ status, headers: { location }, body: null })
  expect(await read(moved(303, '/orders/7'), 'post')).toEqual(result(303, '/orders/7'))
  expect(await read(moved(302, '/v1/'), 'delete')).toEqual(result(302, '/v1/'))
  answers.push(moved(303, '/v1/gone'))
  expect(await read([404], 'post')).toEqual(result(303, '/v1/gone'))
  answers.push(moved(303, '/v1/7'))
  expect(await read([200, JSON_TYPE, '7'], 'post')).toEqual({ status: 200, body: 7 })
  expect(await read([304])).toEqual({ status: 304, body: null })
  expect(seen.map(({ method }) => method).join(' ')).toBe('POST DELETE POST GET POST GET GET')

  expect((await read(moved(301, '/v1/a/'), 'post')).error).toContain('has moved to /v1/a/')
  const damaged = [201, { 'content-encoding': 'gzip' }, 'not gzip']
  expect((await read(damaged, 'post')).error).toContain('succeeded with HTTP 201: do not repeat it')
})

test('a program that runs an operation itself gets a plain result', async () => {
  const fetch = async () => Response.json({ id: 1 })
  const context = { input: { path: '/a' }, config: { baseUrl: 'http://127.0.0.1:9' }, fetch }
  const result = await httpConnector.operations.get('get').run(context)
  result.body.id++
  expect({ ...result }).toEqual({ status: 200, body: { id: 2 } })
})
