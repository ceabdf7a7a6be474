import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempDir } from '@keywick/testkit/temp'
import { resolveDatabase } from '@keywick/userconfig'
import { expect, onTestFinished, test, vi } from 'vitest'
import { loadEnvFile } from '../src/env-file.js'

const variable = (name) => `\${${name}}`

async function load(text) {
  const env = { WICK_ENV_FILE: join(tempDir(), '.env') }
  writeFileSync(env.WICK_ENV_FILE, text)
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  try {
    await loadEnvFile(env)
    return { env, said: write.mock.calls.join('') }
  } finally {
    write.mockRestore()
  }
}

test('a value that is cut at its "#" is named, and not shown', async () => {
  const { said } = await load(
    'APP_ADMIN_PASSWORD=hunter#22\r\nA="x#y"\r\nPORT=1 # web\r\nB= # none\r\nexport C=#abc\r\nD=1 #note\r\n',
  )
  expect(said.match(/(?<=warning: )\w+/g)).toEqual(['APP_ADMIN_PASSWORD', 'C'])
  expect(said).not.toContain('hunter')
})

test('a reference to another variable is refused in our own variables', async () => {
  await expect(load(`DATABASE_URL=${variable('DB_URL')}`)).rejects.toThrow(
    /DATABASE_URL .* another variable/,
  )
  const { env } = await load(`THEIRS=${variable('A')}\nAPP_ADMIN_PASSWORD='a${variable('b')}'`)
  expect(env).toMatchObject({ THEIRS: variable('A'), APP_ADMIN_PASSWORD: `a${variable('b')}` })
})

test('"~" is the home folder, unless a database of that very name exists', () => {
  const find = (DATABASE_URL) =>
    resolveDatabase({ dir: '/data', env: { HOME: '/home/a', DATABASE_URL } })
  expect([find('~/x.db'), find('sqlite:~/x.db')]).toEqual(['/home/a/x.db', 'sqlite:/home/a/x.db'])
  expect(find('postgres://a:$SECRET@db/x')).toBe('postgres://a:$SECRET@db/x')
  for (const location of [variable('DB_URL'), '$HOME/x.db'])
    expect(() => find(location)).toThrow('nothing has replaced')

  const before = process.cwd()
  onTestFinished(() => process.chdir(before))
  process.chdir(tempDir())
  mkdirSync('~')
  writeFileSync('~/x.db', '')
  expect(find('~/x.db')).toBe('~/x.db')
})
