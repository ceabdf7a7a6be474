import { installApp } from '@keywick/testkit/app-process'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { expect, onTestFinished, test } from 'vitest'

test("a client's entry carries the shell's address and token, but not the token's secret", async () => {
  const app = installApp({
    APP_ADMIN_EMAILS: 'admin@example.com',
    APP_ADMIN_PASSWORD: 'long enough',
  })
  await app.run('user', 'add', 'bot@example.com')
  const token = await app.run('token', 'create', 'bot@example.com', '--read-only')
  const env = { APP_URL: 'https://tools.example.com/team', WICK_TOKEN: token }
  const { stdout } = await app.attempt(['mcp', 'config'], { env })
  expect(stdout).not.toContain(token)
  const entry = JSON.parse(stdout).mcpServers.keywick
  const client = new Client({ name: 'test', version: '1' })
  await client.connect(
    new StdioClientTransport({ ...entry, env: { ...entry.env, HOME: app.home } }),
  )
  onTestFinished(() => client.close())
  const call = async (name, args?) =>
    (await client.callTool({ name, arguments: args })).content[0].text
  expect(await call('wick_encrypt')).toContain('https://tools.example.com/team/tools/encrypt')
  expect(await call('wick_execute', { tool_id: 'http/post' })).toContain('read-only')
  expect(await app.json('runs')).toMatchObject([{ user: 'bot@example.com' }])

  await app.run('token', 'revoke', token)
  await expect.poll(() => call('wick_list').catch((error) => error.message)).toMatch('revoked')
  expect((await app.attempt(['mcp', 'install', 'cursor'], { env })).stderr).toContain(
    'WICK_TOKEN is not',
  )
})

test('an admin overrules the read-only mark by command, and takes that back', async () => {
  const app = installApp()
  const reading = async () =>
    (await app.json('connector', 'show', 'http')).operations.flatMap((each) =>
      each.read_only ? each.operation : [],
    )
  await app.run('connector', 'read-only', 'http', 'post')
  await app.run('connector', 'read-only', 'http', 'get', 'no')
  expect(await reading()).toEqual(['post'])
  await app.run('connector', 'read-only', 'http', '*', 'default')
  expect(await reading()).toEqual(['get'])
})
