import { parseExactJson } from '@keywick/support'
import { expect, test } from 'vitest'
import { documentOf, formOf, startRecorder } from './recorder.js'

const LONG = '1234567890123456789'
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const object = (properties, more = {}) => ({ type: 'object', properties, ...more })
const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
const taking = (content, more = {}) => ({ operationId: 'op', requestBody: { content }, ...more })
const json = (schema) => ({ 'application/json': { schema } })
const startWith = (post, schemas = {}, settings = {}) =>
  startRecorder(documentOf({ '/a': { post } }, { components: { schemas } }), settings)
const schemaOf = ({ service }) => service.operations('openapi')[0].operation.inputSchema

test('a long number is sent with every digit, given as a number or as the string of a result', async () => {
  const body = object({
    id: integer,
    ids: { type: 'array', items: integer },
    price: { type: 'number' },
    code: string,
    any: {},
  })
  const parameters = [{ name: 'id', in: 'path', schema: integer }]
  const { send, call } = await startRecorder(
    documentOf({ '/a/{id}': { put: taking(json(body), { parameters }) } }),
  )
  const sent = `{"id":${LONG},"ids":[${LONG}],"price":12345678901234.567891,"code":"${LONG}"}`
  const asStrings = { id: LONG, ids: [LONG], price: '12345678901234.567891', code: LONG }
  for (const input of [
    { id: LONG, body: asStrings },
    parseExactJson(`{"id":${LONG},"body":${sent}}`),
  ])
    expect(await send('op', input)).toMatchObject({ url: `/v1/a/${LONG}`, body: sent })
  expect((await call('op', { id: 1, body: `{"any":${LONG}}` })).error).toContain(
    'body.any has more digits',
  )
})

test('a body goes as the type that it fits, or as the caller says', async () => {
  const patch = { schema: object({ name: string }) }
  const content = {
    'application/json-patch+json': patch,
    'application/merge-patch+json': patch,
    'application/xml': patch,
  }
  const responses = { 200: { content: { 'text/csv': {}, 'application/json': {} } } }
  const { send, call } = await startWith(taking(content, { responses }))
  const typeOf = async (input) => (await send('op', input)).headers['content-type']
  expect(await typeOf({ body: { name: 'x' } })).toBe('application/merge-patch+json')
  expect(await typeOf({ body: [{ op: 'remove', path: '/name' }] })).toBe(
    'application/json-patch+json',
  )
  expect(await typeOf({ body: '<a/>' })).toBe('application/xml')
  expect(
    await send('op', { body: '<a/>', content_type: 'application/xml', accept: 'text/csv' }),
  ).toMatchObject({
    body: '<a/>',
    headers: { accept: 'text/csv' },
  })
  expect(
    (await call('op', { body: {}, content_type: 'application/json-patch+json' })).error,
  ).toContain('must be array')
  expect((await call('op', { body: {}, content_type: 'text/html' })).code).toBe('invalid_input')
})

test('files and bytes are sent, from text or base64', async () => {
  const file = { type: 'string', format: 'binary' }
  const schema = {
    allOf: [
      object({ main: file }),
      object({ more: { type: 'array', items: file }, meta: object({}) }),
    ],
  }
  const upload = await startWith(taking({ 'multipart/form-data': { schema } }))
  const main = { base64: 'AP8=', filename: 'a.png', content_type: 'image/png' }
  const form = await formOf(
    await upload.send('op', { body: { main, more: ['one', { text: 'two' }], meta: { a: 1 } } }),
  )
  expect(form.get('main')).toMatchObject({ name: 'a.png', type: 'image/png', size: 2 })
  expect(await Promise.all(form.getAll('more').map((each) => each.text()))).toEqual(['one', 'two'])
  expect(form.get('meta')).toBe('{"a":1}')

  const swagger = {
    swagger: '2.0',
    paths: { '/a': { put: { operationId: 'op', consumes: ['application/octet-stream'] } } },
  }
  for (const { send } of [
    await startWith(taking({ 'application/octet-stream': {} })),
    await startWith(taking({ '*/*': { schema: file } })),
    await startRecorder(swagger),
  ]) {
    expect((await send('op', { body: { base64: 'AP8=' } })).bytes).toEqual(Buffer.from([0, 255]))
    expect(await send('op', { body: '{"a": 1}' })).toMatchObject({
      body: '{"a": 1}',
      headers: { 'content-type': 'application/octet-stream' },
    })
  }
})

test('a required parameter whose value the document gives is sent, and logged', async () => {
  const parameters = [
    { name: 'X-Version', in: 'header', required: true, schema: { ...string, default: '2024-01' } },
    { name: 'api-version', in: 'query', required: true, schema: { ...string, enum: ['7.1'] } },
    { name: 'size', in: 'query', schema: { ...integer, default: 20 } },
  ]
  const app = await startWith({ operationId: 'op', parameters })
  expect(await app.send('op')).toMatchObject({
    url: '/v1/a?api-version=7.1',
    headers: { 'x-version': '2024-01' },
  })
  expect((await app.service.runs.list())[0].input).toContain('2024-01')
  expect((await app.send('op', { 'X-Version': '2025' })).headers['x-version']).toBe('2025')
  expect(schemaOf(app).required).toBeUndefined()
})

test('a record can leave out what the server sets, or come back whole', async () => {
  const schemas = {
    Base: object({ id: { ...string, readOnly: true } }, { additionalProperties: false }),
    Pet: {
      allOf: [
        ref('Base'),
        object({ name: string, owner: string, born: string }, { required: ['id', 'name'] }),
      ],
    },
  }
  const { send, call } = await startWith(taking(json(ref('Pet'))), schemas)
  await send('op', { body: { name: 'Rex' } })
  const whole = await send('op', { body: { id: 'p1', name: 'Rex', owner: 42, born: null } })
  expect(whole.body).toBe('{"id":"p1","name":"Rex","owner":"42","born":null}')
  expect((await call('op', { body: { name: null } })).error).toContain('body.name: must be string')
})

test('a misplaced or misspelt field is refused with its place, unless checks are off', async () => {
  const body = object({ title: string, dryRun: { type: 'boolean' } }, { required: ['title'] })
  const { call, send, service } = await startWith(taking(json(body)))
  expect((await call('op', { title: 'x' })).error).toContain('It belongs inside "body"')
  expect((await call('op', { body: { title: 'x', dry_run: true } })).error).toContain(
    'Did you mean "dryRun"?',
  )
  await service.update('openapi', { settings: { checkInputs: false } })
  expect((await send('op', { body: { dry_run: true } })).body).toBe('{"dry_run":true}')
  expect((await call('op', { title: 'x' })).code).toBe('invalid_input')
})

test('subtypes and examples are shown, and names outlast words when a schema is cut', async () => {
  const discriminator = { propertyName: 'kind', mapping: { cat: '#/components/schemas/Cat' } }
  const schemas = {
    Pet: object({ kind: string }, { discriminator }),
    Cat: { allOf: [ref('Pet'), object({ lives: { ...integer, example: 9 } })] },
    Dog: { allOf: [ref('Pet'), object({ bark: string })] },
  }
  const pets = await startWith(
    taking({ 'application/json': { schema: ref('Pet'), example: { kind: 'cat' } } }),
    schemas,
  )
  const { anyOf, examples } = schemaOf(pets).properties.body
  expect([examples, anyOf[0].properties]).toMatchObject([
    [{ kind: 'cat' }],
    { kind: { enum: ['cat'] }, lives: { examples: [9] } },
  ])
  expect(anyOf[1].properties).toMatchObject({ kind: { examples: ['Dog'] }, bark: string })
  await pets.send('op', { body: { kind: 'fish' } })

  const fields = (make) =>
    object(Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`f${n}`, make()])))
  const wordy = fields(() => fields(() => ({ ...string, description: 'word '.repeat(90) })))
  const cut = schemaOf(await startWith(taking(json(wordy))))
  expect(cut.properties.body.properties.f19.properties.f19).toEqual(string)
  expect(cut.properties.body.properties.f0.properties.f0.description).toContain('word')
  expect(JSON.stringify(cut).length).toBeLessThan(32_000)
})

test('a link is followed with what the document does not declare, but to no other route', async () => {
  const parameters = [{ name: 'size', in: 'query', schema: integer }]
  const paths = {
    '/teams/{team}/items': { get: { operationId: 'op', parameters } },
    '/salaries': { get: {} },
  }
  const { send, call, service, origin } = await startRecorder(documentOf(paths))
  for (const start of [`${origin}/v1`, '/v1', '']) {
    const { url } = await send('op', { next_url: `${start}/teams/a%20b/items?after=c%2Bd&size=5` })
    expect(url).toBe('/v1/teams/a%20b/items?after=c%2Bd&size=5')
  }
  const [run] = await service.runs.list()
  expect(JSON.parse(run.input)).toEqual({ team: 'a b', size: '5', next_url: '?after=c%2Bd' })
  expect((await send('op', { team: 't', next_url: '?page=2' })).url).toBe(
    '/v1/teams/t/items?page=2',
  )
  expect((await call('op', { team: 't', after: 'c' })).error).toContain('pass it as "next_url"')
  expect((await call('op', { next_url: `${origin}/v1/salaries` })).error).toContain('not a link to')
  expect((await call('op', { next_url: `${origin}/teams/a/items` })).error).toContain('outside')
})

test('OpenAPI 3.2: QUERY, further methods and a whole query as one parameter', async () => {
  const filter = {
    name: 'filter',
    in: 'querystring',
    content: { 'application/x-www-form-urlencoded': { schema: object({ a: integer }) } },
  }
  const item = {
    query: taking(json(object({}))),
    additionalOperations: { COPY: { parameters: [filter] } },
  }
  const { send } = await startRecorder(documentOf({ '/a': item }, { openapi: '3.2.0' }))
  expect(await send('op', { body: { q: 1 } })).toMatchObject({ method: 'QUERY', body: '{"q":1}' })
  expect(await send('copy_a', { filter: { a: 1, b: 'c' } })).toMatchObject({
    method: 'COPY',
    url: '/v1/a?a=1&b=c',
  })
})

test('a document that demands what it refuses can still be called, and a long list of choices is shown', async () => {
  const choices = Array.from({ length: 300 }, (_, n) => `usage-category-${n}`)
  const body = object(
    { kind: { ...string, enum: choices } },
    { required: ['misspelt'], additionalProperties: false },
  )
  const app = await startWith(taking(json(body)))
  await app.send('op', { body: { kind: 'usage-category-7' } })
  expect(schemaOf(app).properties.body.properties.kind.enum).toEqual(choices)
})
