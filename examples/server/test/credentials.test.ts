import { text } from 'node:stream/consumers'
import { executeOverHttp, installApp } from '@keywick/testkit/app-process'
import { launchBrowser, missingBrowser, pageProblems } from '@keywick/testkit/browser'
import { onEachEngine } from '@keywick/testkit/databases'
import { repoPath } from '@keywick/testkit/needs'
import { startOAuthApi } from '@keywick/testkit/oauth-api'
import { serveUpstream } from '@keywick/testkit/upstream'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest'

const PASSWORD = 'correct horse'
const SECRET = 'client-secret-40d7'
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 50 })
const install = (env = {}) =>
  installApp(
    { APP_ADMIN_EMAILS: 'admin@example.com', APP_ADMIN_PASSWORD: PASSWORD, ...env },
    repoPath('examples/server/dist/main.js'),
  )

async function addUser(app, name) {
  const email = `${name}@example.com`
  await app.run('user', 'add', email)
  return app.run('token', 'create', email)
}

async function mcpClient(url, token, options = {}) {
  const client = new Client({ name: 'test', version: '1' }, options)
  const requestInit = { headers: { authorization: `Bearer ${token}` } }
  await client.connect(new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit }))
  onTestFinished(() => client.close())
  const get = async (id) => {
    const args = { tool_id: `conn:${id}/get`, params: { path: '/' } }
    const { content } = await client.callTool({ name: 'wick_execute', arguments: args })
    return JSON.parse(content[0].text)
  }
  return { client, get }
}

describe.skipIf(missingBrowser())('in a browser', () => {
  let launching
  afterAll(async () => (await launching)?.close())

  async function browse(url, name) {
    launching ??= launchBrowser()
    const context = await (await launching).newContext()
    onTestFinished(() => context.close())
    const page = await context.newPage()
    const press = (label) => page.getByRole('button', { name: label, exact: true }).click()
    const follow = (label) => page.getByRole('link', { name: label }).first().click()
    const see = (words) => page.getByText(words).first().waitFor()
    const connectAs = async (login, button = 'Connect') => {
      await press(button)
      await page.getByLabel('Login').fill(login)
      await press('Sign in')
      await see('is connected')
    }
    await page.goto(url)
    await page.getByLabel('E-mail').fill(`${name}@example.com`)
    await page.getByLabel('Password').fill(PASSWORD)
    await press('Sign in')
    await page.getByRole('navigation').first().waitFor()
    return { page, press, follow, see, connectAs }
  }

  onEachEngine((newDatabase, engine) => {
    test('users reach an API as themselves, through renewals, a new key and a kill', async () => {
      const app = install({ DATABASE_URL: await newDatabase() })
      const first = await app.serve()
      const tokens = { ada: await addUser(app, 'ada'), bob: await addUser(app, 'bob') }
      for (const name of ['ada', 'bob'])
        await app.attempt(['user', 'passwd', `${name}@example.com`], { input: PASSWORD })
      const look = async (page) =>
        engine === 'sqlite' && expect(await pageProblems(page)).toEqual([])

      const admin = await browse(`${first.url}/connectors`, 'admin')
      const { page, press, follow, see } = admin
      await follow('Add a connector')
      await page.getByLabel('HTTP API').check()
      await page.getByLabel('Label').fill('Wiki')
      await press('Continue')
      await see('Where is it?')
      const [, id] = /connectors\/([^/]+)/.exec(page.url())
      const rig = await startOAuthApi([
        {
          client_id: 'wick',
          client_secret: SECRET,
          grant_types: ['authorization_code', 'refresh_token'],
          redirect_uris: [`${first.url}/connectors/${id}/callback`],
        },
      ])
      await page.getByLabel('Base URL').fill(rig.api)
      await press('Continue')
      await follow('OAuth, each user as themselves')
      await see(`${first.url}/connectors/${id}/callback`)
      expect(await page.getByLabel('Auth value').count()).toBe(0)
      await look(page)
      await page.getByLabel('OAuth issuer').fill(rig.issuer)
      await page.getByLabel('OAuth client ID').fill('wick')
      await page.getByLabel('OAuth client secret').fill(SECRET)
      await press('Continue')
      await admin.connectAs('root')
      await press('Test connection')
      await see('It works.')
      await look(page)
      await follow('Continue')
      await page.getByRole('group', { name: 'POST', exact: true }).getByText('Ask first').click()
      await see('1 on, 1 asking an admin first, 3 off')
      await follow('Continue')
      const ada = await mcpClient(first.url, tokens.ada)
      expect((await ada.get(id)).error).toContain('no such connector')
      await page.getByLabel('Everyone').check()
      await press('Save access')
      await see('It is open to everyone')

      const refusal = await ada.get(id)
      const link = `${first.url}/connectors/${id}/connect`
      expect(refusal).toEqual({
        error: expect.any(String),
        tool_id: `conn:${id}/get`,
        connect_url: link,
      })
      const bob = await mcpClient(first.url, tokens.bob)
      await (await browse(refusal.connect_url, 'bob')).connectAs('bob')
      expect((await ada.get(id)).connect_url).toBe(link)
      const adas = await browse(link, 'ada')
      await adas.connectAs('ada')
      expect([(await ada.get(id)).body.as, (await bob.get(id)).body.as]).toEqual(['ada', 'bob'])
      await follow('Accounts')
      await see('bob@example.com')
      expect(await page.content()).not.toContain(rig.used.at(-1))

      const second = await app.serve()
      const call = { tool_id: `conn:${id}/get`, params: { path: '/' } }
      const asAda = async ({ url }) => {
        const { body, error } = await executeOverHttp(url, tokens.ada, call)
        return body?.as ?? error
      }
      /** Brings a token that lasts two seconds, and waits until the provider takes it no more. */
      const expire = async (node) => {
        await asAda(node)
        rig.refused.add(rig.used.at(-1))
        rig.tokenSeconds = 2
        expect(await asAda(node)).toBe('ada')
        rig.tokenSeconds = 600
        const headers = { authorization: `Bearer ${rig.used.at(-1)}` }
        await until(async () => (await fetch(rig.api, { headers })).status === 401)
        rig.grants.length = 0
      }
      const burst = async () => {
        await expire(first)
        const calls = Array.from({ length: 40 }, (_, at) => asAda([first, second][at % 2]))
        expect(new Set(await Promise.all(calls))).toEqual(new Set(['ada']))
        expect(rig.grants).toEqual(['refresh_token'])
      }
      await burst()
      await app.run('key', 'rotate')
      await until(async () => (await asAda(second)) === 'ada')
      await burst()

      // Killed before the provider has seen the refresh token, and then after it has spent it.
      for (const [moment, outcome] of [
        ['before', /^ada$/],
        ['after', /has ended.*connect again/],
      ]) {
        const victim = moment === 'before' ? second : await app.serve()
        await expire(first)
        rig.onTokenRequest = async (now) => {
          if (now !== moment) return
          rig.onTokenRequest = undefined
          await victim.stop('SIGKILL')
          throw new Error('The request is lost.')
        }
        await expect(asAda(victim)).rejects.toThrow()
        expect(await asAda(first)).toMatch(outcome)
      }
      await adas.page.goto(link)
      await adas.connectAs('ada', 'Connect again')
      expect([await asAda(first), (await bob.get(id)).body.as]).toEqual(['ada', 'bob'])

      await page.goto(`${first.url}/admin/users`)
      await follow('bob@example.com')
      page.once('dialog', (dialog) => dialog.accept())
      await press('Delete')
      await see('Deleted bob@example.com')
      const connected = await app.json('connector', 'credential', id)
      expect(connected.map(({ user }) => user).sort()).toEqual([
        'ada@example.com',
        'admin@example.com',
      ])
      const written = first.log() + second.log() + (await app.run('runs', '--json'))
      for (const secret of [SECRET, ...new Set(rig.used)]) expect(written).not.toContain(secret)
    }, 240_000)
  })
})

test('a key is stored and checked by command, and its end is listed and announced once', async () => {
  let accepted = 'Token key-of-ada-3c5f'
  const api = await serveUpstream(({ headers }, response) =>
    response.writeHead(headers.authorization === accepted ? 200 : 401).end('hello'),
  )
  const posts = []
  const webhook = await serveUpstream(async (request, response) => {
    posts.push(JSON.parse(await text(request)))
    response.end()
  })
  const app = install()
  const { url } = await app.serve()
  const token = await addUser(app, 'ada')
  await app.run('config', 'set', `approval_webhook_url=${webhook}`)
  await app.run('connector', 'set', 'http', `base_url=${api}`, 'identity=personal')
  const capabilities = { elicitation: { url: {} } }

  const older = await mcpClient(url, token, { capabilities })
  const refusal = await until(() =>
    older.get('http').then(
      () => false,
      (error) => error,
    ),
  )
  expect(refusal.code).toBe(-32042)
  const [{ url: link }] = refusal.data.elicitations
  expect(link).toMatch(/\/connectors\/[\w-]+\/connect$/)

  const newer = await mcpClient(url, token, { capabilities, versionNegotiation: { mode: 'auto' } })
  const answers = [{ action: 'decline' }, { action: 'accept' }]
  let storing
  newer.client.setRequestHandler('elicitation/create', ({ params }) => {
    expect(params).toMatchObject({ mode: 'url', url: link })
    const input = `\uFEFF${accepted}\r\n`
    if (answers.length === 1)
      storing = app.attempt(['connector', 'credential', 'http', 'Ada@example.com'], { input })
    return answers.shift()
  })
  expect((await newer.get('http')).connect_url).toBe(link)
  const answer = await newer.get('http')
  expect((await storing).code).toBe(0)
  // On a machine so busy that the command outlasts the server's wait, the link comes again.
  expect(answer.body ?? (await newer.get('http')).body).toBe('hello')
  expect(await app.run('connector', 'check', 'http', '--user', 'ada@example.com')).toContain(
    'works',
  )

  await app.run('connector', 'set', 'http', 'identity=shared', 'auth_value=shared-key-3c5f')
  accepted = 'another'
  await until(async () => (await older.get('http')).error?.includes('401'))
  await until(async () => (await older.get('http')) && posts.length > 0)
  const check = await app.attempt(['connector', 'check', 'http'])
  expect(check).toMatchObject({ code: 1, stdout: expect.stringContaining('credential is refused') })
  expect(await app.run('connector', 'list')).toContain('refuses the credential')
  expect(posts).toMatchObject([{ event: 'credential.failed', connector: 'HTTP API' }])
}, 120_000)
