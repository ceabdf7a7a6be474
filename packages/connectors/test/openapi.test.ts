import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { readFields } from '@keywick/configs'
import { onEachEngine } from '@keywick/testkit/databases'
import { repoPath } from '@keywick/testkit/needs'
import { serveJsonServer, serveUpstream } from '@keywick/testkit/upstream'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { openapiConnector } from '../src/openapi.js'
import { admin, member, startService } from './harness.js'

const EXAMPLES = repoPath('packages/connectors/node_modules/@readme/oas-examples')
const example = (path) => readFileSync(join(EXAMPLES, path))
const documentOf = (paths, more = {}) => ({
  openapi: '3.1.0',
  info: { title: 'Test' },
  paths,
  ...more,
})
const fileOf = (document) => ({
  name: 'api.json',
  bytes: Buffer.isBuffer(document)
    ? document
    : Buffer.from(typeof document === 'string' ? document : JSON.stringify(document)),
})

/** An instance with every operation on, in front of a loopback server that records and echoes. */
async function start(document, settings = {}) {
  const seen = []
  const origin = await serveUpstream(async (request, response) => {
    const { method, url, headers } = request
    seen.push({ method, url, headers, body: await text(request) })
    if (url.includes('away')) response.writeHead(302, { location: '/outside' }).end()
    else response.setHeader('content-type', 'application/json').end(JSON.stringify(seen.at(-1)))
  })
  const app = await startService([openapiConnector])
  await app.service.update('openapi', { settings: { baseUrl: `${origin}/v1`, ...settings } })
  await app.service.setDocument('openapi', fileOf(document))
  const keys = app.service.operations('openapi').map(({ operation }) => operation.key)
  await app.service.setOperationState('openapi', keys, 'on')
  const send = async (key, input?) => {
    expect(await app.call(key, input)).toMatchObject({ status: 'success' })
    return seen.at(-1)
  }
  return { ...app, origin, seen, keys, send }
}

test('every operation of every example is offered or listed as left out, in JSON and YAML', async () => {
  const { service } = await startService([openapiConnector])
  const files = readdirSync(EXAMPLES, { recursive: true }).filter((name) =>
    /^\d\.\d.(json|yaml).[^/\\]+\.(json|yaml)$/.test(name),
  )
  expect(files.length).toBeGreaterThan(100)
  const counts = new Map()
  for (const file of files.sort()) {
    await service.setDocument('openapi', fileOf(example(file)))
    const operations = service.operations('openapi')
    const skipped = service
      .documentNotes('openapi')
      .filter((note) => note.skipped && /^[A-Z]+ /.test(note.where))
    const twin = file.replaceAll('yaml', 'json')
    if (file === twin) {
      const items = Object.values(JSON.parse(String(example(file))).paths ?? {})
      const declared = items
        .flatMap(Object.keys)
        .filter((key) => /^(get|put|post|delete|options|head|patch|trace)$/.test(key))
      if (!items.some((item) => item.$ref))
        expect(operations.length + skipped.length, file).toBe(declared.length)
      counts.set(file, operations.length)
    } else if (counts.has(twin)) expect(operations.length, file).toBe(counts.get(twin))
    for (const { operation, state } of operations) {
      expect(state, operation.route).toBe(/^(GET|HEAD) /.test(operation.route) ? 'on' : 'off')
      const names = readFields(operation.input).map(({ name }) => name)
      expect(names).toEqual(Object.keys(operation.inputSchema.properties))
      if (file !== twin) continue
      const blank = Object.fromEntries(
        names
          .filter((name) => operation.inputSchema.required?.includes(name))
          .map((name) => [name, null]),
      )
      expect((await operation.input.safeParseAsync({ ...blank, unheard_of: 1 })).success).toBe(
        false,
      )
    }
  }
}, 120_000)

// From the "Style Examples" table of OpenAPI 3.1.1.
const COLOURS = ['blue', ['blue', 'black', 'brown'], { R: 100, G: 200, B: 150 }]
const STYLES = [
  ['matrix', false, ';color=blue', ';color=blue,black,brown', ';color=R,100,G,200,B,150'],
  ['matrix', true, ';color=blue', ';color=blue;color=black;color=brown', ';R=100;G=200;B=150'],
  ['label', false, '.blue', '.blue,black,brown', '.R,100,G,200,B,150'],
  ['label', true, '.blue', '.blue.black.brown', '.R=100.G=200.B=150'],
  ['simple', false, 'blue', 'blue,black,brown', 'R,100,G,200,B,150'],
  ['simple', true, 'blue', 'blue,black,brown', 'R=100,G=200,B=150'],
  ['form', false, '?color=blue', '?color=blue,black,brown', '?color=R,100,G,200,B,150'],
  ['form', true, '?color=blue', '?color=blue&color=black&color=brown', '?R=100&G=200&B=150'],
  [
    'spaceDelimited',
    false,
    '',
    '?color=blue%20black%20brown',
    '?color=R%20100%20G%20200%20B%20150',
  ],
  ['pipeDelimited', false, '', '?color=blue%7Cblack%7Cbrown', '?color=R%7C100%7CG%7C200%7CB%7C150'],
  ['deepObject', true, '', '', '?color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150'],
]

test('parameters are written in their styles', async () => {
  const paths = STYLES.map(([style, explode, , , sample], index) => {
    const place = sample.startsWith('?') ? 'query' : 'path'
    const parameters = [
      { name: 'color', in: place, style, explode },
      { name: 'color', in: 'header', explode },
    ]
    return [
      `/${index}/${place === 'path' ? '{color}' : ''}`,
      { get: { operationId: `op${index}`, parameters } },
    ]
  })
  const { send } = await start(documentOf(Object.fromEntries(paths)))
  for (const [index, [, explode, ...expected]] of STYLES.entries()) {
    for (const [kind, color] of COLOURS.entries()) {
      if (!expected[kind]) continue
      const { url, headers } = await send(`op${index}`, { color, header_color: color })
      expect(url).toBe(`/v1/${index}/${expected[kind]}`)
      expect(headers.color).toBe(STYLES[explode ? 5 : 4][2 + kind])
    }
  }
})

test('the Swagger 2.0 petstore: collections, forms, JSON, long ids and its API key', async () => {
  const { send, call } = await start(example('2.0/json/petstore.json'), {
    credential: 'the-api-key',
  })
  expect((await send('findPetsByStatus', { status: ['sold', 'pending'] })).url).toBe(
    '/v1/pet/findByStatus?status=sold&status=pending',
  )
  expect(await send('getPetById', { petId: '9007199254740993' })).toMatchObject({
    url: '/v1/pet/9007199254740993',
    headers: { api_key: 'the-api-key' },
  })
  expect(await send('updatePetWithForm', { petId: 1, body: { name: 'A & B' } })).toMatchObject({
    body: 'name=A%20%26%20B',
    headers: {
      'content-type': 'application/x-www-form-urlencoded',
      authorization: 'Bearer the-api-key',
    },
  })
  expect((await send('addPet', { body: '{"name":"Rex","photoUrls":[]}' })).body).toBe(
    '{"name":"Rex","photoUrls":[]}',
  )
  expect(
    (await send('uploadFile', { petId: 1, body: { additionalMetadata: 'note' } })).body,
  ).toContain('name="additionalMetadata"\r\n\r\nnote')
  expect((await call('addPet', { body: { photoUrls: [] } })).error).toContain(
    "body: must have required property 'name'",
  )
  expect((await call('getPetById', { petId: 'x' })).error).toContain('petId: must be integer')
  expect((await send('uploadFile', { petId: 1, body: { file: 'Woof' } })).body).toMatch(
    /filename="file".*\r\n\r\nWoof\r\n/s,
  )
})

test.each([
  [{ type: 'http', scheme: 'Bearer' }, {}, { headers: { authorization: 'Bearer s3cret/+value' } }],
  [
    { type: 'http', scheme: 'basic' },
    { username: 'me' },
    { headers: { authorization: `Basic ${btoa('me:s3cret/+value')}` } },
  ],
  [{ type: 'apiKey', in: 'query', name: 'key' }, {}, { url: '/v1/me?key=s3cret%2F%2Bvalue' }],
  [{ type: 'apiKey', in: 'cookie', name: 'sid' }, {}, { headers: { cookie: 'sid=s3cret/+value' } }],
  [
    { type: 'http', scheme: 'digest' },
    { auth: 'header', authName: 'X-Key' },
    { headers: { 'x-key': 's3cret/+value' } },
  ],
])('sends the credential for %j, and redacts its echo', async (scheme, settings, expected) => {
  const more = { security: [{ only: [] }], components: { securitySchemes: { only: scheme } } }
  const { call, seen } = await start(documentOf({ '/me': { get: {} } }, more), {
    credential: 's3cret/+value',
    ...settings,
  })
  const { output } = await call('get_me')
  expect(seen[0]).toMatchObject(expected)
  expect(output).toContain('[redacted]')
  expect(output).not.toMatch(new RegExp(`s3cret|${btoa('me:s3cret/+value').slice(4, 16)}`))
})

test('no parameter or redirect leaves its place', async () => {
  const parameters = [
    { name: 'q', in: 'query', allowReserved: true, schema: { type: 'string' } },
    { name: 'X-HTTP-Method-Override', in: 'header' },
    { name: 'X-Note', in: 'header' },
  ]
  const { call, seen, origin } = await start(
    documentOf({ '/files/{name}/meta': { get: { operationId: 'meta', parameters } } }),
  )
  const piece = fc.constantFrom(
    '.',
    '..',
    '/',
    '\\',
    '%2e',
    '?',
    '#',
    '&',
    '=',
    '+',
    '@',
    ' ',
    'é',
    'x',
  )
  const hostile = fc.array(piece).map((pieces) => pieces.join(''))
  await fc.assert(
    fc.asyncProperty(hostile, hostile, async (name, q) => {
      const outcome = await call('meta', { name, q })
      if (outcome.status === 'error') return void expect(outcome.code).toBe('invalid_input')
      const url = new URL(seen.at(-1).url, origin)
      expect(url.pathname.split('/').map(decodeURIComponent)).toEqual([
        '',
        'v1',
        'files',
        name,
        'meta',
      ])
      expect([...url.searchParams]).toEqual([['q', q]])
    }),
  )
  expect((await call('meta', { name: 'away' })).error).toContain('outside the base URL')
  expect((await call('meta', { name: 'x', 'X-Note': 'a\r\nb: c' })).code).toBe('invalid_input')
  expect((await call('meta', { name: 'x', 'X-HTTP-Method-Override': 'DELETE' })).code).toBe(
    'invalid_input',
  )
  expect(seen.filter(({ url }) => !url.startsWith('/v1/files/'))).toEqual([])
})

test('cycles are checked, passwords masked, and outside references listed but never fetched', async () => {
  let fetches = 0
  const elsewhere = await serveUpstream((_, response) => response.end(`${++fetches}`))
  const body = (schema) => ({ requestBody: { content: { 'application/json': { schema } } } })
  const tree = { $ref: '#/components/schemas/Tree' }
  const properties = {
    size: { type: 'integer', minimum: '1' },
    pin: { type: 'string', format: 'password' },
    children: { type: 'array', items: tree },
  }
  const paths = {
    '/trees': {
      post: body(tree),
      put: body({ $ref: `${elsewhere}/tree.json` }),
      patch: body({ $ref: '#/none' }),
    },
    '/more': { $ref: './more.json' },
  }
  const { call, send, service } = await start(
    documentOf(paths, { components: { schemas: { Tree: { type: 'object', properties } } } }),
  )
  expect(
    (await call('post_trees', { body: { children: [{ children: [{ size: 0 }] }] } })).error,
  ).toContain('body.children.0.children.0.size')
  expect(
    (await send('post_trees', { body: { children: [{ pin: 'open sesame' }] } })).body,
  ).toContain('open sesame')
  expect(JSON.stringify(await service.runs.list())).not.toContain('open sesame')
  expect(service.documentNotes('openapi').map(({ where }) => where)).toEqual([
    '/more',
    'PUT /trees',
    'PATCH /trees',
  ])
  expect(fetches).toBe(0)
})

test.each([
  ['', 'is empty'],
  ['{"openapi": "3.0.0",}', 'line 1'],
  ['openapi: 3.0.0\npaths:\n\t/a: {}', 'line 3'],
  ['<!doctype html>', 'web page'],
  ['```yaml\nopenapi: 3.0.0\n```', 'Markdown fence'],
  ['openapi: 4.0.0', 'version 4.0.0'],
  ['name: something', 'no "openapi"'],
  ['openapi: 3.0.0\npaths: 7', 'no operations'],
  [
    `openapi: 3.0.0\na0: &a0 [1]\n${Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')}`,
    'more than',
  ],
])('a bad document is refused, and the old one stays (%#)', async (bad, message) => {
  const { service, send } = await start(
    'swagger: 2.0\nx-get: &get {get: {}}\npaths:\n  /a:\n    <<: *get',
  )
  await expect(service.setDocument('openapi', fileOf(bad))).rejects.toThrow(message)
  expect((await send('get_a')).url).toBe('/v1/a')
})

test('a new document denies the waiting requests whose route it changes', async () => {
  const paths = (path) => ({
    [path]: { post: { operationId: 'moved' } },
    '/same': { post: { operationId: 'kept' } },
  })
  const { service, call, seen } = await start(documentOf(paths('/drafts')))
  await service.setOperationState('openapi', ['moved', 'kept'], 'ask')
  const [moved, kept] = [await call('moved'), await call('kept')]
  await service.setDocument('openapi', fileOf(documentOf(paths('/payments'))))

  const approve = ({ runId }) => service.approvals.approve(runId, admin, () => member)
  await expect(approve(moved)).rejects.toThrow('already denied')
  expect((await service.runs.find(moved.runId)).error).toContain('new document')
  await (await approve(kept)).outcome
  expect(seen.map(({ url }) => url)).toEqual(['/v1/same'])
})

test('a document of any shape is imported or refused with a reason', async () => {
  const json = fc.jsonValue({ maxDepth: 2 })
  const some = (keys, value) => fc.oneof(json, fc.dictionary(fc.constantFrom(...keys), value))
  const schema = some(
    ['type', 'enum', 'properties', 'required', 'items', 'oneOf', 'minimum', '$ref'],
    json,
  )
  const parameter = fc.record({
    name: fc.oneof(json, fc.constant('p')),
    in: fc.constantFrom('query', 'path', 'body', 'formData', 7),
    schema,
  })
  const operation = fc.record({
    parameters: fc.oneof(json, fc.array(parameter)),
    security: json,
    servers: json,
    responses: json,
    operationId: json,
    requestBody: some(['content'], some(['application/json'], fc.record({ schema }))),
  })
  await fc.assert(
    fc.asyncProperty(
      operation,
      fc.constantFrom({ openapi: '3.0.3' }, { swagger: '2.0' }),
      async (post, version) => {
        const { documentReader } = openapiConnector
        const { content, notes } = await documentReader.compile(
          JSON.stringify({ ...version, paths: { '/{p}': { post } } }),
          'api.json',
        )
        const operations = await documentReader.operations(content)
        expect(operations.length + notes.filter(({ skipped }) => skipped).length).toBe(1)
        for (const { input } of operations) await input.safeParseAsync({ p: 'x', body: {} })
      },
    ),
  )
})

onEachEngine((newDatabase) => {
  test('a document from a URL drives json-server from another node, and a changed route starts off', async () => {
    const url = await newDatabase()
    const [one, two] = [
      await startService([openapiConnector], url),
      await startService([openapiConnector], url),
    ]
    const add = { operationId: 'books/add', requestBody: { content: { 'application/json': {} } } }
    let paths = { '/books': { post: add }, '/books/{id}': { get: {} } }
    const site = await serveUpstream((_, response) =>
      response.end(JSON.stringify(documentOf(paths))),
    )
    const baseUrl = await serveJsonServer({ books: [] }, 'Bearer upstream-key')
    await one.service.update('openapi', { settings: { baseUrl, credential: 'upstream-key' } })
    expect(one.service.missing('openapi')).toEqual(['document'])
    const { document } = await one.service.setDocument('openapi', {
      url: `${site}/api.json?token=t`,
    })
    expect(document).toMatchObject({ source: `${site}/api.json`, operations: 2 })
    await one.service.setOperationState('openapi', 'books/add', 'on')
    await expect
      .poll(async () => (await two.call('books/add', { body: { title: 'Emma' } })).status)
      .toBe('success')
    expect(JSON.parse((await two.call('get_books_id', { id: '1' })).output).body).toEqual({
      id: 1,
      title: 'Emma',
    })

    paths = { '/books/1': { delete: add } }
    await one.service.setDocument('openapi', { url: site })
    await expect
      .poll(() => two.service.operations('openapi'))
      .toMatchObject([{ operation: { route: 'DELETE /books/1' }, state: 'off' }])
  })
})
