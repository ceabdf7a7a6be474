import { hash } from 'node:crypto'
import { APP } from '@keywick/configs'
import { tempDir } from '@keywick/testkit/temp'
import { expect, onTestFinished, test } from 'vitest'
import { readEnvironment } from '../src/environment.js'
import { Services } from '../src/services.js'

const CALLBACK = 'http://127.0.0.1:33418/'
const VERIFIER = 'v'.repeat(43)

test('the OAuth server follows the settings, and a reused refresh token shows in Activity', async () => {
  const env = { HOME: tempDir(), DATABASE_URL: ':memory:', LOG_LEVEL: 'silent' }
  const services = await Services.open(
    { name: 'acme', version: '1', env },
    await readEnvironment('acme', env),
  )
  onTestFinished(() => services.close())
  const { oauth, configs, accounts, consoleStore } = services
  await configs.set(APP, {
    oauth_client_documents: 'false',
    oauth_refresh_grace_seconds: '0',
    oauth_registrations_per_hour: '1',
  })
  const ask = async (path, body?) =>
    (
      await oauth.fetch(new Request(services.url() + path, body && { method: 'POST', body }), {
        path,
      })
    ).json()
  expect(await ask('/.well-known/oauth-authorization-server')).toMatchObject({
    client_id_metadata_document_supported: false,
  })
  const metadata = JSON.stringify({
    client_name: 'Editor',
    redirect_uris: [CALLBACK],
    token_endpoint_auth_method: 'none',
  })
  const { client_id } = await ask('/oauth/register', metadata)
  expect((await ask('/oauth/register', metadata)).error).toBe('temporarily_unavailable')

  const user = await accounts.users.create({ email: 'ada@example.com' })
  const query = {
    client_id,
    response_type: 'code',
    code_challenge: hash('sha256', VERIFIER, 'base64url'),
    code_challenge_method: 'S256',
  }
  const back = await (await oauth.consent(new URLSearchParams(query), user.id)).approve()
  const exchange = (fields) => ask('/oauth/token', new URLSearchParams({ client_id, ...fields }))
  const code = new URL(back).searchParams.get('code')
  const { refresh_token } = await exchange({
    grant_type: 'authorization_code',
    code,
    code_verifier: VERIFIER,
  })
  expect(await exchange({ grant_type: 'refresh_token', refresh_token })).toHaveProperty(
    'access_token',
  )
  expect((await exchange({ grant_type: 'refresh_token', refresh_token })).error).toBe(
    'invalid_grant',
  )
  expect(await consoleStore.adminLog.count({ search: 'Disconnected Editor ada@example.com' })).toBe(
    1,
  )
})
