import { hash } from 'node:crypto'
import { expect, test } from 'vitest'
import { startConsole, URL_BASE } from './harness.js'

test('consent needs a yes from this site, and apps are disconnected by their user or an admin', async () => {
  const { options, member, admin, accounts } = await startConsole()
  const post = async (path, body) =>
    (
      await options.oauth.fetch(new Request(URL_BASE + path, { method: 'POST', body }), { path })
    ).json()
  const metadata = {
    client_name: '<b>Editor</b>',
    redirect_uris: ['editor://cb'],
    token_endpoint_auth_method: 'none',
  }
  const { client_id } = await post('/oauth/register', JSON.stringify(metadata))
  const code_verifier = 'v'.repeat(43)
  const challenge = hash('sha256', code_verifier, 'base64url')
  const path = `/oauth/authorize?client_id=${client_id}&response_type=code&code_challenge=${challenge}&code_challenge_method=S256`

  const page = await member(path)
  expect(page.text).toContain('&lt;b&gt;Editor')
  expect(page.text).toContain('A program on this device')
  expect(page.headers.get('content-security-policy')).toContain(
    "form-action * editor:; frame-ancestors 'none'",
  )
  expect(
    (await member(path, { decision: 'allow' }, { 'sec-fetch-site': 'cross-site' })).status,
  ).toBe(403)
  expect((await member(path, {})).to).toMatch(/^editor:\/\/cb\?error=access_denied&iss=/)
  expect(await member(path.replace('S256', 'plain'), { decision: 'allow' })).toMatchObject({
    status: 400,
    to: null,
    text: expect.stringContaining('editor://cb?error=invalid_request'),
  })

  const code = new URL((await member(path, { decision: 'allow' })).to).searchParams.get('code')
  const fields = { grant_type: 'authorization_code', client_id, code, code_verifier }
  const { access_token } = await post('/oauth/token', new URLSearchParams(fields))
  const [{ id }] = await accounts.connectedApps.list()
  for (const where of ['/admin/tokens', `/admin/users/${member.user.id}`]) {
    expect((await admin(where)).text).toContain(`/admin/tokens/apps/${id}/disconnect`)
  }
  expect((await admin('/tokens')).text).not.toContain(id)
  expect((await admin(`/tokens/apps/${id}/disconnect`, {})).status).toBe(404)
  expect(accounts.authenticate(access_token)).toEqual(member.user)
  await admin(`/admin/tokens/apps/${id}/disconnect`, {})
  expect(accounts.authenticate(access_token)).toBeUndefined()

  const narrow = { decision: 'allow', read_only: 'true', connector: 'demo' }
  expect((await member(path, { ...narrow, connector: 'nope' })).status).toBe(400)
  fields.code = new URL((await member(path, narrow)).to).searchParams.get('code')
  const limited = await post('/oauth/token', new URLSearchParams(fields))
  expect(accounts.authenticate(limited.access_token).token).toMatchObject({
    readOnly: true,
    connectors: [options.connectors.get('demo').id],
  })
  expect((await member('/tokens')).text).toContain('Read-only: Demo')
})
