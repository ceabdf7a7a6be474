import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { text } from 'node:stream/consumers'
import { installApp } from '@keywick/testkit/app-process'
import { launchBrowser, missingBrowser, pageProblems } from '@keywick/testkit/browser'
import { repoPath } from '@keywick/testkit/needs'
import { serveUpstream } from '@keywick/testkit/upstream'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { expect, onTestFinished, test } from 'vitest'

const ADMIN = { email: 'admin@example.com', password: 'correct horse' }
const BOT = 'bot@example.com'
const RULES = `- operation: post
  when: request.path == '/refunds' && input.body.amount > 1000
  then: deny
  reason: Large refunds go through Finance.
- operation: post
  when: request.path == '/refunds' && input.body.amount > 100
  then: ask
`

/** A server with a Billing instance for Finance, and a member of Finance. */
async function start() {
  const variables = { APP_ADMIN_EMAILS: ADMIN.email, APP_ADMIN_PASSWORD: ADMIN.password }
  const app = installApp(variables, repoPath('examples/server/dist/main.js'))
  const received = []
  const upstream = await serveUpstream(async (request, response) => {
    received.push({ headers: request.headers, body: await text(request) })
    response.setHeader('content-type', 'application/json').end('{"id":1,"ssn":"078-05-1120"}')
  })
  const id = await app.run('connector', 'add', 'http', 'Billing', '--tag', 'Finance')
  await app.run('connector', 'set', id, `base_url=${upstream}`)
  await app.run('connector', 'enable', id, 'post')
  await app.run('user', 'add', BOT, '--tag', 'Finance')
  const { url } = await app.serve()

  async function connect(...flags) {
    const token = await app.run('token', 'create', BOT, ...flags)
    const client = new Client({ name: 'test', version: '1' })
    const requestInit = { headers: { authorization: `Bearer ${token}` } }
    await client.connect(new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit }))
    onTestFinished(() => client.close())
    return async (name, args = {}, _meta?) =>
      JSON.parse((await client.callTool({ name, arguments: args, _meta })).content[0].text)
  }
  const refund = (amount) => ({
    tool_id: `conn:${id}/post`,
    params: { path: '/refunds', body: { amount } },
  })
  return { app, id, url, received, connect, refund }
}

test('rules, a narrow token and the followed log, by command and through the MCP client', async () => {
  const { app, id, received, connect, refund } = await start()
  const since = new Date().toISOString()
  const [full, narrow] = await Promise.all([
    connect('--name', 'Laptop'),
    connect('--name', 'Reports', '--read-only', '--connector', id),
  ])
  await full('wick_execute', refund(5000))

  const file = join(app.home, 'rules.yaml')
  writeFileSync(file, Buffer.from(`\uFEFF${RULES.replaceAll('\n', '\r\n')}`, 'utf16le'))
  expect(await app.run('connector', 'rules', id, file, '--dry-run')).toContain(
    '1 of the last 1 call would now be refused.',
  )
  expect(
    await app.attempt(['connector', 'rules', id, '-'], {
      input: RULES.replace('input.body', 'input.bdy'),
    }),
  ).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: Rules, line 2: input has no field "bdy"/),
  })
  await app.run('connector', 'rules', id, file)
  expect(await app.run('connector', 'rules', id)).toBe(RULES.trim())
  await expect
    .poll(async () => (await full('wick_get', { id: `conn:${id}/post` })).tools[0].has_conditions)
    .toBe(true)

  const { results } = await full('wick_execute', { calls: [50, 500, 5000].map(refund) })
  expect(results).toMatchObject([
    { ok: true, result: { status: 200 } },
    { status: 'pending' },
    { ok: false, error: expect.stringContaining('Large refunds go through Finance.') },
  ])
  expect(received.map(({ body }) => JSON.parse(body).amount)).toEqual([5000, 50])

  expect(await narrow('wick_list')).toMatchObject({ connectors: [{ id, total_tools: 1 }] })
  expect((await narrow('wick_execute', refund(1))).error).toContain('read-only')
  expect((await narrow('wick_get', { id: results[1].request_id })).status).toBeUndefined()
  const traceparent = `00-${'1'.repeat(32)}-${'2'.repeat(16)}-01`
  await narrow(
    'wick_execute',
    { tool_id: `conn:${id}/get`, params: { path: '/' } },
    { traceparent },
  )
  expect(received.at(-1).headers.traceparent).toBe(traceparent)

  const follower = app.launch(['runs', '--follow', '--json', '--since', since])
  const rows = []
  createInterface(follower.child.stdout).on('line', (line) => rows.push(JSON.parse(line)))
  await full('wick_execute', refund(2))
  await expect.poll(() => rows.length, { timeout: 30_000 }).toBe(6)
  expect(await follower.stop()).toBe(0)
  expect(
    rows.map(({ token, status, rule }) => `${token} ${status} ${rule?.number ?? '-'}`).sort(),
  ).toEqual([
    'Laptop error 1',
    ...Array(3).fill('Laptop success -'),
    'Reports error -',
    'Reports success -',
  ])

  await app.run('connector', 'remove', id)
  expect(await app.json('runs', '--connector', 'billing', '--token', 'Reports')).toMatchObject([
    { connector: 'Billing' },
    { connector: 'Billing' },
  ])
})

test.skipIf(missingBrowser())(
  'an admin writes rules and sees who can do what, on a desk and a phone',
  async () => {
    const { id, url, connect, refund } = await start()
    const tool = await connect('--name', 'Laptop', '--connector', id)
    for (const amount of [50, 5000]) await tool('wick_execute', refund(amount))
    const browser = await launchBrowser()
    onTestFinished(() => browser.close())
    const page = await (await browser.newContext({ bypassCSP: true })).newPage()
    const press = (name) => page.getByRole('button', { name, exact: true }).click()
    const follow = (name) => page.getByRole('link', { name, exact: true }).first().click()
    const see = (words) => page.getByText(words).first().waitFor()
    async function check(words) {
      await see(words)
      await page.waitForLoadState()
      await page.setViewportSize({ width: 375, height: 800 })
      expect(await pageProblems(page), page.url()).toEqual([])
      await page.setViewportSize({ width: 1280, height: 800 })
    }
    await page.goto(`${url}/connectors/${id}/rules`)
    await page.getByLabel('E-mail').fill(ADMIN.email)
    await page.getByLabel('Password').fill(ADMIN.password)
    await press('Sign in')

    await page.getByLabel('Rules, as YAML').fill(RULES.replace('then: ask', 'then: maybe'))
    await press('Save rules')
    await see('Rules, line 7')
    await page.getByLabel('Rules, as YAML').fill(RULES)
    await press('Dry run on history')
    await check('1 of the last 2 calls would now be refused.')
    await page.getByLabel('Operation', { exact: true }).selectOption('post')
    await page.getByLabel('Input').fill(JSON.stringify(refund(500).params))
    await press('Try it')
    await see('It would wait for approval. Rule 2 decides.')
    await press('Save rules')
    await see('now has 2 rules.')
    await page.getByLabel('Field names').fill('ssn')
    await press('Save fields')
    await see('now removes ssn')
    expect((await tool('wick_execute', refund(5))).body).toEqual({ id: 1 })

    await tool('wick_execute', refund(500))
    await page.reload()
    await follow('Approvals 1 waiting')
    await page.getByRole('link', { name: /^Review/ }).click()
    await check('Rule 2 asked for approval.')
    await follow('Laptop')
    await check('path: /refunds, amount: 5000')

    await follow('Access')
    await check('Who can call this?')
    await follow('Billing')
    await check('Has the tag Finance')
    await follow('Laptop')
    await check('What the token "Laptop" can do')
    await follow('Activity')
    await check('Created the token "Laptop"')
  },
)
