import { join } from 'node:path'
import { expect, test } from 'vitest'
import { HOLDERS, health, prepare } from './sealed-install.js'

test('a sealed backup is restored only with its profile, and its server is alive but not healthy', async () => {
  const app = await prepare()
  await app.seal()
  await app.must(['backup', 'sealed.db'])
  const env = { CRYPTKEY_CONFIG_DIR: join(app.home, 'elsewhere') }
  expect((await app.attempt(['restore', 'sealed.db'], { env })).stderr).toMatch(
    /sealed with the profile "team".*Nothing was changed/,
  )
  await app.must(['restore', 'sealed.db', '--unlock'], { input: HOLDERS })
  const server = await app.serve()
  expect([(await fetch(`${server.url}/livez`)).status, await health(server)]).toEqual([200, 503])
})
