import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { installInClient, readClientServers } from '@keywick/mcp/clients'
import { installApp } from '@keywick/testkit/app-process'
import { repoPath } from '@keywick/testkit/needs'
import { tempDir } from '@keywick/testkit/temp'
import { expect, test } from 'vitest'
import { settingsOf } from '../src/cli/mcp-import-settings.js'

const OURS = { command: 'keywick', args: ['mcp', 'serve'] }

function fileWith(text) {
  const file = join(tempDir(), 'servers')
  writeFileSync(file, text)
  return file
}

test('servers become instances with their secrets encrypted, and the file changes only when asked', async () => {
  const app = installApp({
    APP_ADMIN_EMAILS: 'admin@example.com',
    DATABASE_URL: 'data/wick.db',
    SHELL_KEY: 's3cret-from-shell',
  })
  const everything = repoPath(
    'packages/connector-mcp/node_modules/@modelcontextprotocol/server-everything/dist/index.js',
  )
  const mcpServers = {
    local: {
      command: process.execPath,
      args: [everything, 'stdio'],
      env: { A_KEY: 's3cret-in-file', B_KEY: `\${env:SHELL_KEY}` },
    },
    remote: {
      url: 'http://127.0.0.1:1/mcp?key=s3cret-in-query',
      headers: { Authorization: 'Bearer s3cret-in-header' },
    },
    unset: { command: 'x', env: { KEY: `\${env:ABSENT}` } },
  }
  const file = join(app.home, '.cursor/mcp.json')
  const text = JSON.stringify({ mcpServers, theme: 'dark' }, null, 2)
  mkdirSync(join(app.home, '.cursor'))
  writeFileSync(file, text)

  const { stdout, stderr } = await app.attempt(['mcp', 'import', 'cursor'])
  expect(Object.keys(JSON.parse(stdout).mcpServers)).toEqual(['keywick'])
  expect(stderr).toMatch(/Left out "unset". It needs \$\{ABSENT\}/)
  expect(readFileSync(file, 'utf8')).toBe(text)
  const stored = readdirSync(join(app.home, 'data')).map((name) =>
    readFileSync(join(app.home, 'data', name), 'latin1'),
  )
  expect([stdout, stderr, ...stored].join()).not.toContain('s3cret')

  await app.run('mcp', 'import', 'cursor', '--write')
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({
    mcpServers: { ...JSON.parse(stdout).mcpServers, unset: mcpServers.unset },
    theme: 'dark',
  })
  const [local, ...copies] = (await app.json('connector', 'list')).filter(
    ({ label }) => label === 'local',
  )
  expect([local.open_to, copies]).toEqual(['admins', []])
  expect(await app.run('connector', 'refresh', local.id)).toMatch(/echo +on/)
})

test('what looks secret among the arguments moves into the encrypted environment', () => {
  const args = [
    '-y',
    '@acme/server@1.2.3',
    '--api-key',
    'abc',
    '--token=x y',
    'postgres://me:pw@db/shop',
    '-e',
    'TOKEN',
    "/it's here",
  ]
  expect(
    settingsOf({ command: 'npx', args, env: { NODE_ENV: 'production', PEM: 'a\nb' } }),
  ).toEqual({
    command: `NODE_ENV=production npx -y @acme/server@1.2.3 --api-key '\${ARGUMENT_4}' '--token=\${ARGUMENT_5}' '\${ARGUMENT_6}' -e TOKEN '/it'"'"'s here'`,
    env: 'PEM="a\\nb"\nARGUMENT_4=abc\nARGUMENT_5=x y\nARGUMENT_6=postgres://me:pw@db/shop',
    directory: '',
  })
})

test("Codex's file is read with its variables, and keeps its comments", async () => {
  const file =
    fileWith(`# Mine\n[mcp_servers."my docs"]\nurl = "http://127.0.0.1/mcp"\nbearer_token_env_var = "T"\ndisabled_tools = ["x"]\n
[mcp_servers.off]\ncommand = "x"\nenabled = false\n`)
  expect((await readClientServers('codex', { file, env: { T: 't' } })).servers).toEqual([
    {
      name: 'my docs',
      url: 'http://127.0.0.1/mcp',
      headers: { Authorization: 'Bearer t' },
      hidesTools: true,
    },
    { name: 'off', problem: 'It is disabled.' },
  ])
  await installInClient('codex', 'keywick', OURS, { file, replaces: ['my docs'] })
  expect(readFileSync(file, 'utf8')).toMatch(
    /^# Mine\n\[mcp_servers.off\][\s\S]*\[mcp_servers.keywick\]/,
  )
})

test('any entries can be taken out of a file with comments, and the rest stays', async () => {
  for (const replaces of [['a'], ['b'], ['c'], ['a', 'c'], ['c', 'b', 'a']]) {
    for (const last of ['', ',']) {
      const entry = '{ "command": "x" }'
      const file = fileWith(
        `{ "servers": { // one, two\r\n "a": ${entry} /* , */, // three\r\n "b": ${entry}, // four\r\n "c": ${entry}${last} } }`,
      )
      await installInClient('vscode', 'keywick', OURS, { file, replaces })
      const { servers } = await readClientServers('vscode', { file })
      expect(servers.map(({ name }) => name)).toEqual(
        ['keywick', 'a', 'b', 'c'].filter((name) => !replaces.includes(name)),
      )
      expect(readFileSync(file, 'utf8')).toMatch(/one, two[\s\S]*three[\s\S]*four/)
    }
  }
})

test.each([
  ['npx -y "my server" --token s3cret', `npx -y 'my server' --token '\${ARGUMENT_4}'`],
  ['/opt/my tools/server', `'/opt/my tools/server'`],
])('the command %s is split only if it is a command line', (command, expected) => {
  expect(settingsOf({ name: 'a', command, args: [], env: {} }).command).toBe(expected)
})

test.each([
  ['Server=db;User Id=me;Password=hush', true],
  ['{"region":"eu","apiKey":"hush"}', true],
  ['{"db": {"password": "hush"}}', true],
  ['Server=db;Password=$hush', true],
  ['host=db password=hush', true],
  ['Authorization: Bearer hush', true],
  ['{"region":"eu"}', false],
  ['Server=db;Database=shop', false],
  ['/home/me/keys:/keys', false],
])('the argument %s is a secret: %s', (argument, isSecret) => {
  const { command } = settingsOf({ command: 'x', args: [argument], env: {} })
  expect(command.includes('ARGUMENT_1')).toBe(isSecret)
})

test.each([
  ['codex', '[mcp_servers.a]\ncommand = "x"\ntool_timeout_sec = 120'],
  ['gemini', '{"mcpServers":{"a":{"command":"x","timeout":120000},}}'],
])("%s's time limit is kept, and a file that can be read can be written", async (client, text) => {
  const file = fileWith(text)
  const { servers } = await readClientServers(client, { file })
  expect(settingsOf(servers[0]).timeout_seconds).toBe('120')
  await installInClient(client, 'keywick', OURS, { file, replaces: ['a'] })
  expect((await readClientServers(client, { file })).servers).toMatchObject([{ name: 'keywick' }])
})
