import { openDatabase } from '@keywick/db'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { ConfigService, MasterKey } from '../src/index.js'
import { credentialPatterns, Redactor } from '../src/redaction.js'

const secret = () => z.string().meta({ secret: true })
const schema = z.object({
  baseUrl: z.url().optional(),
  key: secret().optional(),
  mail: z
    .object({ host: z.string(), logins: z.array(z.object({ user: z.string(), pin: secret() })) })
    .optional(),
})

async function start(values) {
  const db = await openDatabase(':memory:')
  const configs = new ConfigService(db, { encryptor: MasterKey.generate() })
  onTestFinished(() => configs.close().then(() => db.destroy()))
  await configs.start()
  await configs.declare('app', schema)
  await configs.set('app', values)
  const redactor = new Redactor(configs)
  const config = redactor.read('app', schema)
  const warnings = configs.list('app').flatMap(({ warning }) => warning ?? [])
  return { db, configs, config, warnings, redact: (text) => redactor.redact(text) }
}

const escaped = (text, write) => [...text].map((each) => write(each.charCodeAt(0))).join('')

test.each([
  ['Zk3/pQ9+', 'Zk3&#x2F;pQ9&#x2B;'],
  ['Zk3/pQ9+', 'Zk3&#047;pQ9&#43;'],
  ['Zk3/pQ9+', 'Zk3&sol;pQ9&plus;'],
  ['Zk3/pQ9+', 'Zk3&amp;#x2f;pQ9&amp;#x2b;'],
  ['Zk3/pQ9+', 'Zk3\\x2fpQ9=2B'],
  ['Zk3/pQ9+', 'zk3/pq9+'],
  ['Zk3/pQ9+', 'ZK3%2FPQ9%2B'],
  ['Zk3/pQ9+', Buffer.from('Zk3/pQ9+').toString('hex')],
  ['Zk3/pQ9+', escaped('Zk3/pQ9+', (code) => `&#${code};`)],
  ['Zk3/pQ9+', escaped('Zk3/pQ9+', (code) => `%${code.toString(16)}`)],
  ['Token token=u+Xy7abcQ', 'u+Xy7abcQ'],
  ['Token token="u+Xy7abcQ"', 'u+Xy7abcQ'],
  ['OAuth realm="example", oauth_token="Xy7abcQ9"', 'Xy7abcQ9'],
  ['theme=midnight; sid=Xy7abcQ9', 'Xy7abcQ9'],
  ['ApiKey robot:Xy7abcQ9', 'Xy7abcQ9'],
  [`Basic ${btoa('k3y0fTheAccount99:X')}`, 'k3y0fTheAccount99'],
  ['"Xy7abcQ9"', 'Xy7abcQ9'],
])('the secret %j is found in %j', async (key, echo) => {
  const { redact, warnings } = await start({ key })
  expect(redact(`<${echo}> example midnight`)).toBe('<[redacted]> example midnight')
  expect(warnings.join()).not.toContain('weak')
})

test('a weak secret is named, and found only as a whole word', async () => {
  const { redact, warnings } = await start({ key: '1234' })
  expect(warnings).toEqual([expect.stringMatching(/^key is a weak secret/)])
  expect(warnings[0]).not.toContain('1234')
  expect(redact('9912345 a1234 12345')).toBe('9912345 a1234 12345')
  expect(redact('1234 pin=1234, \\n1234 %201234')).toBe(
    '[redacted] pin=[redacted], \\n[redacted] %20[redacted]',
  )
  expect(redact(btoa('user:1234'))).toContain('[redacted]')
})

test('of a nested setting, only the secret is taken out', async () => {
  const mail = { host: 'smtp.example.com', logins: [{ user: 'postmaster', pin: 'Xy7abcQ9' }] }
  const { redact } = await start({ mail })
  expect(JSON.parse(redact(JSON.stringify(mail)))).toEqual({
    host: 'smtp.example.com',
    logins: [{ user: 'postmaster', pin: '[redacted]' }],
  })
})

test('a credential in an address is encrypted, hidden and redacted, with advice', async () => {
  const baseUrl = 'https://api.example.com/v1?tenant=northwind&api_key=Xy7abcQ9'
  const { db, configs, config, redact, warnings } = await start({ baseUrl })
  expect(config.baseUrl).toBe(baseUrl)
  expect(redact(baseUrl)).toBe('https://api.example.com/v1?tenant=northwind&api_key=[redacted]')
  expect(warnings).toEqual([expect.stringContaining('secret_query')])
  const rows = await db.selectFrom('wick_configs').selectAll().execute()
  expect(JSON.stringify([rows, configs.list('app')])).not.toContain('Xy7abcQ9')

  await configs.set('app', { baseUrl: 'https://api.example.com/v1?sort_by=name' })
  expect(configs.list('app')[0]).toMatchObject({
    secret: false,
    value: expect.stringContaining('sort_by'),
  })
})

test('a credential is found whatever its characters, its length and its encoding', () => {
  const encodings = [
    (text) => text,
    (text) => text.replace(/[a-z]/g, (letter) => letter.toUpperCase()),
    (text) => JSON.stringify(JSON.stringify(text)),
    encodeURIComponent,
    (text) => text.replace(/[^a-z\d]/giu, (each) => `&#${each.codePointAt(0)};`),
    (text) => Buffer.from(text).toString('hex'),
    (text) => Buffer.from(text).toString('base64url'),
    (text) => JSON.stringify(Buffer.from(text).toString('base64').replace(/.{8}/g, '$&\r\n')),
    (text) => encodeURIComponent(Buffer.from(text).toString('base64')),
  ]
  const credential = fc.oneof(
    { weight: 5, arbitrary: fc.string({ minLength: 12 }) },
    { weight: 5, arbitrary: fc.string({ minLength: 12, unit: 'binary' }) },
    { weight: 1, arbitrary: fc.base64String({ minLength: 300, maxLength: 400 }) },
  )
  fc.assert(
    fc.property(credential, fc.string(), (value, before) => {
      const patterns = credentialPatterns(value)
      for (const encode of encodings) {
        const text = encode(`${before}${value}!`)
        expect(patterns.some((pattern) => text.search(pattern) >= 0)).toBe(true)
        expect(patterns.reduce((left, pattern) => left.replace(pattern, ''), text)).not.toBe(text)
      }
    }),
    { numRuns: 30 },
  )
})
