import { chmodSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { missingPostgres, runSql, sharedPostgres } from '@keywick/testkit/databases'
import { freePort } from '@keywick/testkit/ports'
import { tempDir } from '@keywick/testkit/temp'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, onTestFinished, test, vi } from 'vitest'
import { httpConnector } from '../src/index.js'
import { inProcess } from './in-process.js'

const [KEY, OTHER_KEY] = ['a1', 'b2'].map((pair) => pair.repeat(32))
const postgres = sharedPostgres()

function install(DATABASE_URL = join(tempDir(), 'wick.db')) {
  const app = inProcess({ connectors: [httpConnector] }, { DATABASE_URL, WICK_ENC_KEY: KEY })
  async function doctor(more = {}) {
    const { code, stdout } = await app.attempt(['doctor', '--json'], more)
    const lines = JSON.parse(stdout).map((each) => `${each.status} ${each.check}: ${each.message}`)
    return `exit ${code}\n${lines.join('\n')}`
  }
  return { ...app, doctor, database: DATABASE_URL }
}

test('doctor makes no database, passes a sound install, and says what to mend in another', async () => {
  const app = install()
  expect(await app.doctor()).toContain('warn database: There is none')
  expect(existsSync(app.database)).toBe(false)
  const upstream = await serveUpstream((_, response) => response.end('{}'))
  await app.run('connector', 'set', 'http', `base_url=${upstream}`)
  expect((await app.doctor()).match(/^(exit|warn|fail) \w+/gm)).toEqual(['exit 0', 'warn jobs'])

  expect(await app.doctor({ WICK_ENC_KEY: OTHER_KEY })).toMatch(/^exit 1\nfail key: .*WICK_ENC_KEY/)
  expect(await app.doctor({ APP_URL: 'tools' })).toMatch(/^exit 1\nfail settings: APP_URL/)
  expect(await app.doctor({ APP_URL: upstream })).toMatch(/warn APP_URL: .*not as this app does/)
  const closed = `127.0.0.1:${await freePort()}`
  await app.run('connector', 'set', 'http', `base_url=http://${closed}`)
  chmodSync(app.database, 0o644)
  const found = await app.doctor({
    APP_URL: `https://${closed}`,
    HTTPS_PROXY: `me:hunter2@${closed}`,
  })
  for (const line of [
    /^exit 1/,
    /warn grants: .*chmod 600/,
    /TRUST_PROXY=1/,
    /NODE_USE_ENV_PROXY=1/,
    /fail HTTP/,
  ])
    expect(found).toMatch(line)
  const proxied = await app.doctor({ HTTPS_PROXY: `me:hunter2@${closed}`, NODE_USE_ENV_PROXY: '1' })
  expect(proxied).toMatch(/fail proxy: .*ECONNREFUSED/)
  expect(found + proxied).not.toContain('hunter2')
})

test.skipIf(missingPostgres())('doctor sees grants, a wrong clock and a standby', async () => {
  const app = install(await (await postgres()).createDatabase())
  await app.run('connector', 'list')
  await runSql(app.database, 'create role bi; grant select on wick_keys to bi')
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_000 })
  onTestFinished(() => vi.useRealTimers())
  const found = await app.doctor()
  expect(found).toMatch(/warn grants: .*revoke all on public.wick_keys from bi;/)
  expect(found).toMatch(/fail clock: It is 3,\d+ seconds ahead/)
  await runSql(app.database, 'alter role postgres set default_transaction_read_only = on')
  expect(await app.doctor()).toMatch(/^exit 1\nfail database: .*read-only/)
})

test('restore checks the key first, and waits for the app to stop', async () => {
  const app = install()
  const backup = join(app.home, 'backup.db')
  const name = () => app.run('config', 'get', 'app_name')
  await app.run('config', 'set', 'app_name=Then')
  await app.run('backup', backup)
  await app.run('config', 'set', 'app_name=Now')
  for (const WICK_ENC_KEY of [OTHER_KEY, '']) {
    const { code, stderr } = await app.attempt(['restore', backup], { WICK_ENC_KEY })
    expect([code, stderr]).toEqual([1, expect.stringContaining('Set WICK_ENC_KEY')])
  }
  const running = await app.open()
  expect((await app.attempt(['restore', backup])).stderr).toContain('A process has')
  await running.close()
  expect(await name()).toBe('Now\n')
  const [, kept] = /is now (\S+)\.\n/.exec((await app.attempt(['restore', backup])).stderr)
  expect(await name()).toBe('Then\n')
  await app.run('restore', kept)
  expect(await name()).toBe('Now\n')
})

test("an app's own command wins over a built-in one of its name", async () => {
  const app = inProcess({ commands: { doctor: { description: 'Our own.', run: async () => 7 } } })
  expect((await app.attempt(['doctor'])).code).toBe(7)
  expect((await app.run('--help')).match(/^ +doctor.*/gm)).toEqual([
    expect.stringContaining('Our own.'),
  ])
})
