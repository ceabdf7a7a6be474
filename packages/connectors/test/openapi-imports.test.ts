import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempDir } from '@keywick/testkit/temp'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'
import { openapiConnector } from '../src/openapi.js'
import { startService } from './harness.js'
import { documentOf, fileOf, startRecorder } from './recorder.js'

async function start() {
  const { service } = await startService([openapiConnector])
  /** Imports routes such as `{ 'get /a': 'key' }`. */
  const take = (routes, options?) => {
    const paths = {}
    for (const [route, operationId] of Object.entries(routes)) {
      const [method, path, tag] = route.split(' ')
      paths[path] = { ...paths[path], [method]: { operationId, tags: [tag] } }
    }
    return service.setDocument('openapi', fileOf(documentOf(paths)), options)
  }
  const states = () =>
    Object.fromEntries(
      service.operations('openapi').map(({ operation, state }) => [operation.key, state]),
    )
  return { service, take, states }
}

test('a route stays off when it is renamed and gains a slash or a capital, but not on', async () => {
  const { service, take, states } = await start()
  await take({ 'get /salaries': 'a', 'get /people/{id}/': 'b', 'post /c': 'c' })
  await service.setOperationState('openapi', ['a', 'b'], 'off')
  await service.setOperationState('openapi', 'c', 'on')
  await take({ 'get /salaries/': 'x', 'get /People/{id}': 'y', 'post /c/': 'z' })
  expect(states()).toEqual({ x: 'off', y: 'off', z: 'off' })
})

test('switches follow their routes, and an import says what it changed', async () => {
  const { service, take, states } = await start()
  await take({
    'get /salaries/{id}': 'pay',
    'get /a': 'a',
    'get /b': 'b',
    'post /c': 'c',
    'get /old': 'old',
  })
  await service.setOperationState('openapi', ['pay', 'a', 'old'], 'off')
  await service.setOperationState('openapi', 'c', 'on')
  const next = {
    'get /salaries/{who}': 'wages',
    'get /a': 'b',
    'get /b': 'a',
    'post /c': 'make',
    'get /new': 'new',
  }
  expect((await take(next)).changes).toEqual({
    added: ['new'],
    changed: [
      { key: 'wages', was: 'pay' },
      { key: 'b', was: 'a' },
      { key: 'a', was: 'b' },
      { key: 'make', was: 'c' },
    ],
    removed: ['old'],
  })
  expect(states()).toEqual({ wages: 'off', b: 'off', a: 'on', make: 'on', new: 'on' })

  await service.update('openapi', { settings: { newOperations: 'ask' } })
  await take({ ...next, 'get /old': 'back', 'get /newer': 'newer' })
  expect(states()).toMatchObject({ back: 'off', newer: 'ask', new: 'on' })
})

test('a part of a document that is too large can be picked by tag or path', async () => {
  const { take, states } = await start()
  const routes = Object.fromEntries(
    Array.from({ length: 11_000 }, (_, n) => [`get /r${n}/x Tag${n}`, `op${n}`]),
  )
  await expect(take(routes)).rejects.toThrow('--only')
  await take(routes, { only: [' tag7', '/r10', '/r1099*'] })
  expect(Object.keys(states()).join(' ')).toMatch(/^op7 op10 op1099 (op1099\d ?){10}$/)
  await expect(take({ 'get /a Pets': 'a' }, { only: ['pest'] })).rejects.toThrow(
    'The tags are: Pets.',
  )
})

test("a local document's neighbours are bundled, but nothing outside its folder", async () => {
  const { service, take, states } = await start()
  const outer = tempDir()
  const folder = join(outer, 'api')
  mkdirSync(join(folder, 'paths'), { recursive: true })
  const write = (path, text) => writeFileSync(join(folder, path), text)
  write('../private.json', '{"description":"hush"}')
  symlinkSync(join(outer, 'private.json'), join(folder, 'link.json'))
  write(
    'paths/pets.yaml',
    "post:\n  operationId: add\n  requestBody:\n    content:\n      application/json:\n        schema: { $ref: '../my%20types.json#/Pet' }",
  )
  const properties = {
    mate: { $ref: '#/Pet' },
    tag: { $ref: 'api.json#/x-tag' },
    a: { $ref: '../private.json' },
    b: { $ref: 'link.json' },
  }
  write('my types.json', `\uFEFF${JSON.stringify({ Pet: { properties } })}`)
  const file = fileOf(
    documentOf({ '/pets': { $ref: './paths/pets.yaml' } }, { 'x-tag': { enum: ['found'] } }),
  )

  await take({ 'get /a': 'working' })
  await expect(service.setDocument('openapi', file)).rejects.toThrow('None of the operations')
  expect(states()).toEqual({ working: 'on' })
  await service.setDocument('openapi', { ...file, folder })
  const schema = JSON.stringify(service.operations('openapi')[0].operation.inputSchema)
  expect(schema).toMatch(/"mate":\{"\$ref":"#\/\$defs.*"found"/)
  expect(schema).not.toContain('hush')
  expect(service.documentNotes('openapi')).toHaveLength(2)
})

test("a document's URL gets the credential inside the base URL's origin, and nowhere else", async () => {
  const document = documentOf({ '/a': { get: {} } })
  const { service, origin, seen, answers } = await startRecorder(document, {
    credential: 'the-api-key',
    auth: 'header',
  })
  const strangers = []
  const elsewhere = await serveUpstream(({ headers }, response) => {
    strangers.push(headers['x-api-key'])
    response.end(JSON.stringify(document))
  })
  answers.push([302, { location: '/docs/v2' }], [302, { location: elsewhere }], [401])
  await service.setDocument('openapi', { url: `${origin}/docs` })
  await service.setDocument('openapi', { url: elsewhere })
  expect(seen.map(({ headers }) => headers['x-api-key'])).toEqual(['the-api-key', 'the-api-key'])
  expect(strangers).toEqual([undefined, undefined])
  await expect(service.setDocument('openapi', { url: origin })).rejects.toThrow(
    'Check the credential',
  )
})

test.each([
  ['/apps.uninstall', 'apps.uninstall', 'change'],
  ['/auth.revoke', 'auth_revoke', 'change'],
  ['/users/{id}/delete', undefined, 'change'],
  ['/cache', 'flushCache', 'change'],
  ['/actions/secrets', 'actions/list-secrets', 'reveal'],
  ['/me/apiKeys', undefined, 'reveal'],
  ['/deleted', 'listDeleted', undefined],
  ['/updates/{id}', 'getUpdate', undefined],
  ['/orders', undefined, undefined],
])('GET %s, named %s, looks as if it may %s', async (path, key, effect) => {
  const { service, take } = await start()
  await take({ [`get ${path}`]: key })
  expect(service.operations('openapi')[0].operation.caution?.split(' ')[2]).toBe(effect)
})

test("a discriminator's mapping reaches other files, and notes name references as they were written", async () => {
  const { service } = await start()
  const folder = tempDir()
  const write = (path, text) => writeFileSync(join(folder, path), text)
  write(
    'animal.yaml',
    'properties: { kind: {} }\ndiscriminator: { propertyName: kind, mapping: { cat: ./cat.yml } }',
  )
  write(
    'cat.yml',
    '{ allOf: [{ $ref: animal.yaml }], properties: { whiskers: { type: integer } } }',
  )
  const posting = ($ref) => ({
    post: { requestBody: { content: { 'application/json': { schema: { $ref } } } } },
  })
  const paths = { '/a': posting('animal.yaml'), '/b': posting('cat.yml#/Nope') }
  await service.setDocument('openapi', { ...fileOf(documentOf(paths)), folder })
  const schema = JSON.stringify(service.operations('openapi')[0].operation.inputSchema)
  expect(schema).toContain('whiskers')
  expect(schema).toContain('"enum":["cat"]')
  expect(schema).not.toContain('x-wick')
  expect(JSON.stringify(service.documentNotes('openapi'))).toContain('cat.yml#/Nope')
})

test('declared headers are shown unless they are secret, and UTF-8 in them is read', async () => {
  const headers = {
    'X-Author': {},
    'Idempotency-Key': {},
    'X-Api-Key': {},
    'X-Vault': { schema: { format: 'password' } },
  }
  const get = { operationId: 'a', responses: { 200: { headers } } }
  const { call, answers } = await startRecorder(documentOf({ '/a': { get } }))
  const name = Buffer.from('voilà').toString('latin1')
  answers.push([
    200,
    { 'x-author': name, 'idempotency-key': 'k', 'x-api-key': 'a', 'x-vault': 'v' },
  ])
  expect(JSON.parse((await call('a')).output).headers).toEqual({
    'x-author': 'voilà',
    'idempotency-key': 'k',
  })
})
