// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the file's own syntax
import { readFileSync } from 'node:fs'
import { onEachEngine } from '@keywick/testkit/databases'
import { repoPath } from '@keywick/testkit/needs'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'
import { defineJob, httpConnector, openapiConnector } from '../src/index.js'
import { SetupFile } from '../src/setup/setup-file.js'
import { inProcess } from './in-process.js'

const report = defineJob({ key: 'report', name: 'Report', icon: 'R', run() {} })
const modules = { connectors: [httpConnector, openapiConnector], jobs: [report] }
const SECRET = 'k3y_9fQ2xLm7Vt4Zp8Rw'
const operation = (operationId) => ({ operationId, responses: { 200: { description: 'OK' } } })
const PETS = JSON.stringify({
  openapi: '3.0.3',
  info: { title: 'Pets', version: '1' },
  paths: {
    '/pets': { get: operation('list'), post: operation('add'), delete: operation('clear') },
  },
})

const FILE = `
settings:
  app_name: 007
  app_description: Costs $\${0} in Zürich
tags:
  Finance: { description: Money }
connectors:
  - connector: http
    label: Billing
    tags: [Finance]
    calls_per_minute: 60
    settings:
      base_url: \${BILLING_URL}
      secret_headers: "X-Key: \${BILLING_KEY}"
    operations: { "p*": ask, post: on }
    read_only: { get: no }
    removed_fields: [iban]
    rules:
      # Large refunds
      - operation: post
        when: request.path == '/refunds'
        then: deny
  - connector: openapi
    label: Pets
    admins_only: true
    document: pets.json
    operations: { clear: ask, list: off }
jobs:
  report: { enabled: true, cron: 0 8 * * 1, time_zone: Europe/Berlin }
  connector-runs-purge:
    settings: { retention_days: 30 }
`

function install(variables = {}) {
  const env = { BILLING_URL: 'http://127.0.0.1:9', BILLING_KEY: SECRET, ...variables }
  const app = inProcess(modules, env)
  app.file('pets.json', PETS)
  const apply = (text, flags = [], more = {}) =>
    app.attempt(['config', 'apply', app.file('setup.yaml', text), ...flags], more)
  return { ...app, apply, exported: () => app.run('config', 'export') }
}

onEachEngine((newDatabase) => {
  test('a file sets an install up, once, and its export sets up another alike', async () => {
    const keys = []
    const BILLING_URL = await serveUpstream((request, response) => {
      keys.push(request.headers['x-key'])
      response.setHeader('content-type', 'application/json').end('{"iban":"DE1","id":1}')
    })
    const app = install({ DATABASE_URL: await newDatabase(), BILLING_URL })
    const empty = await app.exported()
    const rehearsal = await app.apply(FILE, ['--dry-run'])
    expect(rehearsal.stdout).toContain('+ settings.secret_headers: [secret]')
    expect(rehearsal.stdout).toContain('~ operations.put: off -> ask')
    expect(await app.exported()).toBe(empty)
    expect(await app.apply(FILE)).toMatchObject({ code: 0, stdout: rehearsal.stdout })
    const again = await app.apply(FILE)
    expect([again.stdout, again.stderr]).toEqual(['', expect.stringContaining('No changes.')])
    const exported = await app.exported()
    expect(exported + rehearsal.stdout).not.toContain(SECRET)

    const other = install({ BILLING_SECRET_HEADERS: `X-Key: ${SECRET}` })
    expect((await other.apply(exported, ['--prune'])).code).toBe(0)
    expect(await other.exported()).toBe(exported)
    const { connectors, configs, tags, jobs } = await other.open()
    const call = (role, operation, path) =>
      connectors.execute({
        user: { id: 'u', role },
        connectorId: 'http',
        operation,
        input: { path },
      })
    expect((await call('admin', 'get', '/a')).output).not.toContain('DE1')
    expect(keys).toEqual([SECRET])
    expect((await call('member', 'get', '/a')).status).toBe('error')
    expect((await call('admin', 'post', '/refunds')).code).toBe('denied_by_rule')
    expect((await call('admin', 'put', '/a')).status).toBe('pending')
    expect(connectors.get('http')).toMatchObject({
      callsPerMinute: 60,
      rules: expect.stringContaining('operation: post'),
    })
    expect(connectors.operations('http').some(({ readOnly }) => readOnly)).toBe(false)
    await connectors.loadDocuments()
    expect(
      Object.fromEntries(connectors.operations('openapi').map((o) => [o.operation.key, o.state])),
    ).toMatchObject({ list: 'off', clear: 'ask' })
    expect(tags.audienceOf(connectors.get('openapi').path)).toBe('admins')
    expect(configs.app).toMatchObject({ appName: '007', appDescription: 'Costs ${0} in Zürich' })
    expect(jobs.get('report')).toMatchObject({ enabled: true, timeZone: 'Europe/Berlin' })
  })

  test('a fault at the end of a file leaves all that came before it undone', async () => {
    const app = install({ DATABASE_URL: await newDatabase() })
    const before = await app.exported()
    const { code, stderr } = await app.apply(FILE.replace('days: 30', 'days: never'))
    expect([code, stderr]).toEqual([1, expect.stringMatching(/setup\.yaml, line 31: retention_/)])
    expect(await app.exported()).toBe(before)
  })
})

test('each fault names its line, and no secret', async () => {
  const app = install()
  for (const [from, to, message] of [
    ['calls_per_minute', 'calls_per_minte', 'line 11: There is no key "calls_per_minte". Did you'],
    ['minute: 60', 'minute: many', 'line 11: calls_per_minute'],
    ['    label: Billing\n', '', 'line 8: label: It is missing'],
    ['    label', '\tlabel', 'line 9: This is not valid YAML'],
    ['BILLING_KEY', 'NO_SUCH', 'line 14: The variable NO_SUCH is not set'],
    ['${BILLING_KEY}', SECRET, 'line 14: "secret_headers" is a secret'],
    ['${BILLING_URL}', `http://127.0.0.1:9/?api_key=${SECRET}`, 'line 13: "base_url" is a secret'],
    ['base_url', 'base_uri', 'line 13: There is no setting "base_uri"'],
    ['[Finance]', '[Finanse]', 'line 10: There is no tag "Finanse"'],
    ['post: on', 'pots: on', 'line 15: "Billing" has no operation "pots"'],
    ['then: deny', 'then: denny', 'line 22: A rule needs "then"'],
    ['pets.json', 'gone.json', 'line 26: Cannot read'],
    ['connector: openapi', 'connector: soap', 'line 23: This app has no connector "soap"'],
    [
      'openapi\n    label: Pets',
      'http\n    label: Billing',
      'line 23: "Billing" is in the file twice',
    ],
    ['0 8 * * 1', 'weekly-ish', 'line 29: '],
  ]) {
    const { code, stderr } = await app.apply(FILE.replace(from, to))
    expect([code, stderr], to).toEqual([1, expect.stringContaining(message)])
    expect(stderr).not.toContain(SECRET)
  }
})

test('only --prune deletes, and leaving a line out opens nothing', async () => {
  const app = install()
  await app.apply(FILE)
  await app.run('connector', 'add', 'http', 'By hand')
  const short = 'settings: {}\nconnectors:\n  - { connector: http, label: Billing }\n'
  const gentle = await app.apply(short)
  expect([gentle.stdout, gentle.stderr]).toEqual(['', expect.stringContaining('"By hand" is not')])
  const { stdout } = await app.apply(short, ['--prune'])
  for (const line of ['- connector "By hand"', '- connector "Pets"', '- app_name', '- rules:'])
    expect(stdout).toContain(line)
  expect(stdout).not.toMatch(/tags|operations/)
  expect((await app.apply(short, ['--prune'])).stdout).toBe('')
  expect((await app.apply('tags: {}', ['--prune'])).stderr).toContain('the only filter')
  const opening = await app.apply(short.replace('Billing', 'Billing, tags: []'))
  expect(opening.stderr).toContain('line 3: This opens to every user')
})

test('a new value of a secret is a change, and namesakes keep their own settings', async () => {
  const app = install()
  await app.apply(FILE)
  const rotated = await app.apply(FILE, [], { BILLING_KEY: `${SECRET}2` })
  expect(rotated.stdout).toContain('~ settings.secret_headers: [secret] -> [secret]')
  const id = (await app.run('connector', 'add', 'http', 'Billing')).trim()
  await app.run('connector', 'set', id, 'secret_headers=X-Key: another-long-secret')
  const variables = {
    BILLING_SECRET_HEADERS: `X-Key: ${SECRET}2`,
    BILLING_SECRET_HEADERS_2: 'X-Key: another-long-secret',
  }
  expect(await app.apply(await app.exported(), [], variables)).toMatchObject({
    code: 0,
    stdout: '',
  })
})

test('a file means the same however it was saved or typed', async () => {
  const app = install()
  await app.apply(FILE)
  for (const saved of [
    `\ufeff${FILE.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\ufeff${FILE}`, 'utf16le'),
    FILE.replace(/^[ -]+(\w+: )?/gm, (start) => start.replaceAll(' ', '\u00a0')),
    FILE.replace('admins_only: true', 'Admins-Only: "Yes"  ').replace('clear: ask', 'clear: ASK'),
  ]) {
    expect(await app.apply(saved)).toMatchObject({ code: 0, stdout: '' })
  }
})

test("the published schema is the command's, and the manual's example fits it", async () => {
  const published = JSON.parse(readFileSync(repoPath('docs/setup.schema.json'), 'utf8'))
  expect(JSON.parse(await inProcess().run('config', 'schema'))).toEqual(published)
  const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync(repoPath('docs/setup.md'), 'utf8'))
  expect(new SetupFile('example', example).setup.connectors).not.toHaveLength(0)
})
