import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startService } from '../../connectors/test/harness.js'
import { namesAFile, readAddress } from '../src/address.js'
import { sqlConnector } from '../src/index.js'
import { bindByPosition } from '../src/named/placeholders.js'
import { startSql } from './harness.js'

test('execute starts off, and the others are read-only and on', async () => {
  const { service } = await startService([sqlConnector])
  expect(service.missing('sql')).toEqual(['url'])
  expect(
    service
      .operations('sql')
      .map(({ operation, state, readOnly }) => [operation.key, state, readOnly]),
  ).toEqual([
    ['tables', 'on', true],
    ['describe', 'on', true],
    ['query', 'on', true],
    ['execute', 'off', false],
  ])
})

test.each([
  ['host=db user=x', /Start it with postgres/],
  ['postgres://me:se#cret@db/shop', /%23/],
  ['postgres://me:100%@db/shop', /%25/],
  ['postgres://db/shop', /Name the user/],
  ['postgres://me@db/shop?sslrootcert=/etc/ca.pem', /ca_certificate/],
  ['mysql://me@db/shop?multipleStatements=true', /takes only/],
  ['postgres://me@db/shop?sslmode=prefer', /require, no-verify or disable/],
  ['sqlite::memory:', /path of a file/],
])('the url %s is refused with the fix', (url, fix) => {
  expect(() => readAddress(url)).toThrow(fix)
})

test('a file or a socket is known however it is written', () => {
  for (const url of [
    ' SQLite:shop.db',
    'sqlite:///a%20b.db',
    'postgres://me@%2Frun/shop',
    'postgres://me@x/shop?host=/run',
    'mysql://me@x/shop?socket=/run/s',
  ])
    expect(namesAFile(url), url).toBe(true)
  expect(namesAFile('postgresql://me:p%40ss@[::1]:6432/shop?sslmode=require')).toBe(false)
  expect(readAddress('sqlite:///data/a%20b.db')).toMatchObject({ path: '/data/a b.db' })
})

test('a colon starts a parameter only outside texts, comments and casts', () => {
  expect(
    bindByPosition("select :a::int, x[1:n], $q$ :b $q$, E'\\' :c', :d, :a -- :e", 'postgres'),
  ).toEqual({
    sql: "select $1::int, x[1:n], $q$ :b $q$, E'\\' :c', $2, $1 -- :e",
    names: ['a', 'd'],
  })
  expect(bindByPosition('/* :a /* :b */ :c */ select :d /* */', 'postgres').names).toEqual(['d'])
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...`:a'"$-/*\n `) }), (text) => {
      const literal = `'${text.replaceAll("'", "''")}'`
      for (const dialect of ['postgres', 'mysql', 'sqlite'] as const)
        expect(bindByPosition(`select ${literal}, :id`, dialect).names).toEqual(['id'])
    }),
  )
})

test.each([
  ['queries: [', /not valid YAML.*line 1/],
  ['', /nothing under "queries"/],
  ['find: { description: A., sql: select 1 }', /Unrecognized key: "find"/],
  ['queries: { a: { description: A., sql: "select :id" } }', /uses :id/],
  [
    'queries: { a: { description: A., sql: select 1, parameters: { id: integer } } }',
    /does not use :id/,
  ],
  [
    'queries: { a: { description: A., sql: "select :id", parameters: { id: int } } }',
    /a.parameters.id.type.*"integer"/,
  ],
  [
    'queries: { a: { description: A., sql: "select :n", parameters: { n: { type: integer, default: x } } } }',
    /must fit/,
  ],
  ['queries: { query: { description: A., sql: select 1 } }', /Rename it/],
  ['queries: { my query: { description: A., sql: select 1 } }', /A name is a letter/],
])('the document %j is refused, and changes nothing', async (text, problem) => {
  const { importQueries, service } = await startSql({ url: 'sqlite:x.db' })
  await expect(importQueries(text)).rejects.toThrow(problem)
  expect(service.operations('sql')).toHaveLength(4)
})

test('a query that becomes a write is switched off', async () => {
  const { importQueries, service } = await startSql({ url: 'sqlite:x.db' })
  await importQueries('queries: { a: { description: A., sql: select 1 } }')
  await service.setOperationState('sql', 'a', 'on')
  const { changes } = await importQueries(
    'queries: { a: { description: A., sql: delete from t, writes: true } }',
  )
  expect([changes.changed, service.operations('sql')[0].state]).toEqual([[{ key: 'a' }], 'off'])
})
