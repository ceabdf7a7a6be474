import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'
import { httpConnector } from '../src/http.js'
import { openapiConnector } from '../src/openapi.js'
import { startService } from './harness.js'

async function start(connector) {
  const received = []
  const origin = await serveUpstream((request, response) => {
    received.push(request.url)
    response.end()
  })
  const app = await startService([connector])
  await app.service.update(connector.key, { settings: { base_url: `${origin}/v1` } })
  return { ...app, origin, received }
}

test.each(['request', 'input'])(
  'a rule on %s holds however the path, the query or the body is spelt',
  async (variable) => {
    const { service, call, origin, received } = await start(httpConnector)
    await service.setOperationState('http', 'post', 'on')
    await service.rules.set(
      'http',
      `- when: ${variable}.path == '/refunds' && input.body.amount > 1000
  then: deny
- when: has(${variable}.query) && has(${variable}.query.force) && ${variable}.query.force == true
  then: deny`,
    )
    const body = { amount: 5000 }
    const paths = [
      'refunds',
      '/refunds/',
      '/./refunds',
      '/%72efunds',
      '/%2572efunds',
      '/Refunds',
      '/refunds;a=1',
      '/refunds?a=1',
      ' /refunds ',
      '/refunds//',
      `${origin}/v1/refunds`,
    ]
    for (const input of [
      ...paths.map((path) => ({ path, body })),
      { path: '/refunds', body: JSON.stringify(body) },
      { path: '/refunds', body: { amount: '5000' } },
      { path: '/refunds', body: 'amount=5000', content_type: 'application/x-www-form-urlencoded' },
      {
        path: '/refunds',
        body: 'amount=1&amount=5000',
        content_type: 'application/x-www-form-urlencoded',
      },
      { path: '/refunds', body: '<amount>5000</amount>', content_type: 'application/xml' },
      { path: '/a?force=true' },
      { path: '/a?%66orce=1' },
      { path: '/a', query: { force: true } },
      { path: '/a?force=false', query: { force: true } },
    ]) {
      expect((await call('post', input)).code, JSON.stringify(input)).toBe('denied_by_rule')
    }
    expect((await call('post', { path: '/refunds', body: { amount: 50 } })).status).toBe('success')
    expect(received).toEqual(['/v1/refunds'])
  },
)

test('a query that is given as a list of one is a list, and an empty one is absent', async () => {
  const { service, call } = await start(httpConnector)
  await service.rules.set(
    'http',
    `- { when: "!has(input.query)", then: ask }
- { when: "'ssn' in input.query.fields", then: deny }`,
  )
  const outcome = (query) => call('get', { path: '/a', query })
  expect((await outcome({})).status).toBe('pending')
  expect((await outcome({ fields: ['id'] })).status).toBe('success')
  expect((await outcome({ fields: ['ssn'] })).error).toContain('Rule 2 of "HTTP API" refuses')
})

test('a comparison that can never match is not saved', async () => {
  const { service } = await start(httpConnector)
  const check = (when) => service.rules.check('http', `- then: deny\n  when: ${when}`)
  for (const [when, fault] of [
    ["request.path == '/refunds/'", 'request.path is never "/refunds/"'],
    ["input.path in ['/a', 'refunds']", 'input.path is never "refunds"'],
    ["request.path.startsWith('admin')", 'request.path never starts with "admin"'],
    ["operation == 'pots'", 'operation is never "pots". Here it is one of: get, post'],
    ["user.role != 'Admin'", 'user.role is never "Admin". Here it is one of: admin, member.'],
  ])
    await expect(check(when)).rejects.toThrow(`line 2: ${fault}`)
  const sound = "input.path.startsWith('/a/') && operation in ['get'] && 'admin' == user.role"
  expect(await check(sound)).toBe(1)
})

const documentWith = (operationId) => {
  const json = (schema) => ({ content: { 'application/json': { schema } } })
  const password = { type: 'string', format: 'password' }
  const get = {
    operationId,
    parameters: [
      { name: 'id', in: 'path', required: true, schema: { type: 'string' } },
      { name: 'limit', in: 'query', schema: { type: 'integer' } },
    ],
    responses: {
      200: {
        description: '',
        ...json({ type: 'array', items: { $ref: '#/components/schemas/Person' } }),
      },
    },
  }
  const post = {
    operationId: 'login',
    requestBody: json({ type: 'object', properties: { typed: password } }),
    responses: {},
  }
  const properties = {
    pin: { $ref: '#/components/schemas/Pin' },
    hidden: { ...password, writeOnly: true },
    boss: { $ref: '#/components/schemas/Person' },
  }
  const text = JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'People', version: '1' },
    paths: { '/people/{id}': { get }, '/login': { post } },
    components: { schemas: { Person: { type: 'object', properties }, Pin: password } },
  })
  return { name: 'api.json', bytes: Buffer.from(text) }
}

test("rules follow a renamed operation, or the import is refused; a response's passwords are proposed", async () => {
  const { service, call } = await start(openapiConnector)
  const { document } = await service.setDocument('openapi', documentWith('getPerson'))
  expect(document.passwordFields).toEqual(['pin'])
  await expect(
    service.rules.set('openapi', '- {operation: login, when: input.body.tiped == 1, then: ask}'),
  ).rejects.toThrow('input.body has no field "tiped"')
  const rules = (operation) =>
    `- operation: ${operation} # Kept.\n  when: request.path == '/people/boss' || has(input.limit)\n  then: deny\n`
  await service.rules.set('openapi', rules("'getPerson'"))
  expect((await service.setDocument('openapi', documentWith('getStaff'))).rules).toBe(
    rules('getStaff'),
  )
  expect((await call('getStaff', { id: 'boss' })).code).toBe('denied_by_rule')
  expect((await call('getStaff', { id: 'ann' })).status).toBe('success')

  await service.rules.set('openapi', rules('get*'))
  await expect(service.setDocument('openapi', documentWith('readStaff'))).rejects.toThrow(
    'changes what rule 1 matches',
  )
  expect((await call('getStaff', { id: 'boss' })).code).toBe('denied_by_rule')
})

test("a link's query does not carry a parameter past a rule on the input", async () => {
  const { service, call, received } = await start(openapiConnector)
  await service.setDocument('openapi', documentWith('getPerson'))
  await service.rules.set('openapi', '- {when: has(input.limit) && input.limit > 100, then: deny}')
  const follow = (next_url) => call('getPerson', { id: 'ann', next_url })
  for (const link of ['?limit=500', '?Limit=500', '?limit[]=500', '?limit=5&LIMIT=500'])
    expect((await follow(link)).code, link).toBe('denied_by_rule')
  await follow('?limit=5&cursor=x')
  expect(received).toEqual(['/v1/people/ann?cursor=x&limit=5'])
})
