import { openDatabase } from '@keywick/db'
import { afterAll, expect, test } from 'vitest'
import { z } from 'zod'
import { ConfigService, readFields, schemaWarnings } from '../src/index.js'

const schema = z
  .object({
    url: z.url(),
    day: z.date(),
    coerced: z.coerce.date(),
    names: z.array(z.string()),
    ports: z.array(z.int()),
    extra: z.unknown(),
    key: z.string().meta({ secret: true }),
  })
  .partial()
const db = await openDatabase(':memory:')
const configs = new ConfigService(db)
await configs.start()
await configs.declare('a', schema)
afterAll(() => configs.close().then(() => db.destroy()))

test.each([
  ['url', 'postgres://db:5432/x', 'postgres://db:5432/x'],
  ['day', '2026-03-01', new Date('2026-03-01T00:00:00Z')],
  ['day', '2024-02-29 14:30', new Date('2024-02-29T14:30:00Z')],
  ['day', '1 March 2026 00:00 UTC', new Date('2026-03-01T00:00:00Z')],
  ['names', 'a, b,', ['a', 'b']],
  ['names', '"a", "b"', ['a', 'b']],
  ['names', '1,2', ['1', '2']],
  ['names', 'Doe, J.\r\nRoe, R.', ['Doe, J.', 'Roe, R.']],
  ['names', '["a,b"]', ['a,b']],
  ['ports', '80, 443', [80, 443]],
  ['ports', '80', [80]],
  ['extra', 'plain words', 'plain words'],
])('%s=%j is read', async (name, text, value) => {
  await configs.set('a', { [name]: text })
  expect(configs.read('a', schema)[name]).toEqual(value)
})

test.each([
  ['url', 'localhost:8080', 'such as http://localhost:8080'],
  ['url', 'api.example.com/v1', 'such as https://api.example.com'],
  ['day', '01.03.2026', 'like 2026-03-01'],
  ['day', '1/3/26', 'like 2026-03-01'],
  ['day', '2026-02-30', 'a day that exists'],
  ['day', 'Feb 30, 2026', 'a day that exists'],
  ['coerced', '2026-02-29T10:00:00Z', 'a day that exists'],
  ['extra', '{"a": 1,}', 'Remove the comma'],
  ['names', "['a', 'b']", 'double quotes'],
])('%s=%j is refused with the fix', async (name, text, fix) => {
  await expect(configs.set('a', { [name]: text })).rejects.toThrow(fix)
})

test('a value that was stored under looser checks is read as it was', async () => {
  await configs.declare('old', z.object({ extra: z.string() }))
  await configs.set('old', { extra: '{"a": 1,}' })
  expect(configs.read('old', schema).extra).toBe('{"a": 1,}')
})

test.each([
  [' Xy7abcQ9zz', 'starts with a space'],
  ['Xy7abcQ9zz\t', 'ends with a space'],
  ['“Xy7abcQ9zz”', 'is in quotes'],
  ['Xy7ab\u200bcQ9zz', 'U+200B'],
])('the pasted secret %j is kept, with a warning', async (key, slip) => {
  await configs.set('a', { key })
  const { warning } = configs.list('a').at(-1)
  expect(configs.read('a', schema).key).toBe(key)
  expect(warning).toContain(slip)
  expect(warning).not.toContain('Xy7')
})

test('fields that were meant to be secret are named, and any truthy "secret" counts', () => {
  const text = z.string()
  const slips = z.object({
    a: text.meta({ secert: true }).optional(),
    b: text.meta({ sensitive: true }),
    apiKey: text,
    db: z.array(z.object({ password: text.optional(), user: text })),
    truthy: text.meta({ secret: 'true' }),
    pageToken: text.meta({ secret: false }),
    whole: z.object({ token: text }).meta({ secret: true }).optional(),
    maxTokens: z.int(),
    tokenUrl: z.url(),
    projectKey: text,
  })
  const named = (options?) => schemaWarnings(slips, options).map((each) => each.split('"')[1])
  expect(named()).toEqual(['a', 'b', 'apiKey', 'db.password'])
  expect(named({ byName: false })).toEqual(['a', 'b'])
  expect(readFields(slips).find(({ name }) => name === 'truthy').secret).toBe(true)
})
