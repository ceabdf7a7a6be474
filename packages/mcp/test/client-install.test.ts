import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempDir } from '@keywick/testkit/temp'
import { parse } from 'smol-toml'
import { afterEach, expect, test, vi } from 'vitest'
import { installInClient } from '../src/clients.js'

afterEach(() => vi.unstubAllEnvs())
const entry = (command) => ({ command, args: ['$&'], env: { PORT: '1' } })

/** Installs twice into a file that holds `content`, and returns what it holds then. */
async function installed(client, content) {
  const home = tempDir()
  for (const name of ['HOME', 'XDG_CONFIG_HOME', 'APPDATA', 'CODEX_HOME'])
    vi.stubEnv(name, join(home, name))
  const path = await installInClient(client, 'acme', entry('old'))
  writeFileSync(path, content)
  for (const command of ['old', 'new']) await installInClient(client, 'acme', entry(command))
  return { path: path.slice(home.length), text: readFileSync(path, 'utf8') }
}

const COMMENTED =
  '// Mine\n{\n\t/* servers */ "servers": {\n\t\t"other": { "url": "https://a/b" }, // café\n\t},\n}\n'

test.each([
  ['as typed', COMMENTED],
  ['CRLF with a BOM', `\ufeff${COMMENTED.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${COMMENTED}`, 'utf16le')],
])("VS Code's file keeps its comments: %s", async (_, content) => {
  const { text } = await installed('vscode', content)
  for (const comment of ['// Mine', '/* servers */', '}, // café']) expect(text).toContain(comment)
  expect(new Function(`return (${text})`)()).toEqual({
    servers: { acme: entry('new'), other: { url: 'https://a/b' } },
  })
})

test.each(['', '// Nothing yet', '{ // Nothing yet\n}', '{"servers": null}'])(
  'the file %j gets its first server',
  async (content) => {
    const { text } = await installed('vscode', content)
    expect(new Function(`return (${text})`)()).toEqual({ servers: { acme: entry('new') } })
  },
)

test('a damaged file with comments is refused at its fault', async () => {
  await expect(installed('vscode', '// Mine\n{\n  "a": oops\n}')).rejects.toThrow('line 3')
  await expect(installed('vscode', '{ // Mine\n  "a": oops\n}')).rejects.toThrow('line 2')
})

test("Codex's file is in CODEX_HOME, and keeps its comments when the entry changes", async () => {
  const { path, text } = await installed(
    'codex',
    '# Mine\n[mcp_servers.acme]\ncommand = "x"\n# Theirs\n[mcp_servers.acme2]\ncommand = "y"\n',
  )
  expect(path).toBe(join('/CODEX_HOME', 'config.toml'))
  expect(text).toMatch(/# Mine\n# Theirs\n/)
  expect(parse(text)).toEqual({ mcp_servers: { acme: entry('new'), acme2: { command: 'y' } } })
})
