import { installApp } from '@keywick/testkit/app-process'
import { launchBrowser, missingBrowser } from '@keywick/testkit/browser'
import { serveOnLoopback } from '@keywick/testkit/loopback-server'
import { expect, onTestFinished, test } from 'vitest'

test.skipIf(missingBrowser())(
  'a page of another origin finds the way to sign in, and calls a tool',
  async () => {
    const app = installApp()
    await app.run('user', 'add', 'bot@example.com')
    const token = await app.run('token', 'create', 'bot@example.com')
    const { url } = await app.serve()
    const site = await serveOnLoopback(
      () => new Response('<title>Client</title>', { headers: { 'content-type': 'text/html' } }),
    )
    const browser = await launchBrowser()
    onTestFinished(async () => void (await Promise.all([browser.close(), site.close()])))
    const page = await browser.newPage()
    await page.goto(site.origin)

    const seen = await page.evaluate(
      async ({ url, token }) => {
        const send = (method, params, headers = {}) =>
          fetch(`${url}/mcp`, {
            method: 'POST',
            headers: { 'content-type': 'application/json', accept: 'application/json', ...headers },
            body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
          })
        const challenge = (await send('ping')).headers.get('www-authenticate')
        const { resource } = await (
          await fetch(/resource_metadata="(.*)"/.exec(challenge)[1])
        ).json()
        const authorization = `Bearer ${token}`
        const hello = {
          protocolVersion: '2025-11-25',
          capabilities: {},
          clientInfo: { name: 'page', version: '1' },
        }
        const session = (await send('initialize', hello, { authorization })).headers.get(
          'mcp-session-id',
        )
        const headers = {
          authorization,
          'mcp-session-id': session,
          'mcp-protocol-version': '2025-11-25',
        }
        const { result } = await (await send('tools/call', { name: 'wick_info' }, headers)).json()
        return { resource, session, info: JSON.parse(result.content[0].text) }
      },
      { url, token },
    )
    expect(seen).toMatchObject({
      resource: `${url}/mcp`,
      session: expect.any(String),
      info: { name: 'keywick' },
    })
  },
)
