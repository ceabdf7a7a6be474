import { onEachEngine } from '@keywick/testkit/databases'
import fc from 'fast-check'
import * as client from 'openid-client'
import { afterEach, expect, test, vi } from 'vitest'
import { matchesRedirectUri } from '../src/oauth/redirect-uris.js'
import { CALLBACK, ISSUER, startOAuth } from './oauth-helpers.js'

afterEach(() => vi.restoreAllMocks())
const later = (ms) => {
  const then = Date.now() + ms
  vi.spyOn(Date, 'now').mockReturnValue(then)
}
const INVALID = { status: 400, error: 'invalid_grant' }

test.each([
  ['none', client.None, 'oauth2'],
  ['client_secret_basic', client.ClientSecretBasic, 'oidc'],
  ['client_secret_post', client.ClientSecretPost, 'oauth2'],
])(
  'openid-client registers with %s, connects, refreshes and revokes',
  async (method, auth, algorithm) => {
    const { fetch, server, user, works, refresh } = await startOAuth()
    const metadata = { redirect_uris: [CALLBACK], token_endpoint_auth_method: method }
    const options = { [client.customFetch]: fetch, algorithm }
    const config = await client.dynamicClientRegistration(
      new URL(ISSUER),
      metadata,
      auth(),
      options,
    )
    const checks = { pkceCodeVerifier: client.randomPKCECodeVerifier(), expectedState: 'a b&c' }
    const resource = `${ISSUER}/mcp`
    const url = client.buildAuthorizationUrl(config, {
      redirect_uri: CALLBACK,
      state: checks.expectedState,
      code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: 'S256',
      resource,
    })
    const back = new URL(await (await server.consent(url.searchParams, user.id)).approve())
    expect(back.searchParams.get('iss')).toBe(ISSUER)
    const first = await client.authorizationCodeGrant(config, back, checks, { resource })
    expect(first.access_token).toMatch(/^wick_oat_[0-9a-f]{32}$/)
    const second = await client.refreshTokenGrant(config, first.refresh_token)
    expect(second.refresh_token).not.toBe(first.refresh_token)
    const { client_id } = config.clientMetadata()
    const withWrongSecret = await refresh(second, { client_id, client_secret: 'wrong' })
    expect(withWrongSecret.status).toBe(method === 'none' ? 200 : 401)
    expect(works(second)).toBe(true)
    await client.tokenRevocation(
      config,
      method === 'none' ? second.access_token : second.refresh_token,
    )
    expect([first, second].map(works)).toEqual([false, false])
  },
)

onEachEngine((newDatabase) => {
  test('a code needs its verifier, client and address, and works once', async () => {
    const { code, redeem, register, works, db } = await startOAuth(await newDatabase())
    const given = await code()
    for (const change of [
      { code_verifier: 'w'.repeat(43) },
      { client_id: (await register()).client_id },
      { redirect_uri: `${CALLBACK}2` },
    ]) {
      expect(await redeem(given, change)).toMatchObject(INVALID)
    }
    expect((await redeem(given, { resource: 'https://example.net/mcp' })).error).toBe(
      'invalid_target',
    )
    expect((await redeem(given, { client_id: 'a\0b' })).error).toBe('invalid_request')
    const tokens = await redeem(given)
    expect(works(tokens)).toBe(true)
    const tables = ['codes', 'grants', 'tokens'].map((name) =>
      db.selectFrom(`wick_oauth_${name}`).selectAll().execute(),
    )
    const stored = JSON.stringify(await Promise.all(tables))
    for (const secret of [given, tokens.access_token.slice(9), tokens.refresh_token.slice(9, 41)]) {
      expect(stored).not.toContain(secret)
    }
    expect(await redeem(given)).toMatchObject(INVALID)
    expect(works(tokens)).toBe(false)

    const raced = await code()
    const answers = await Promise.all([redeem(raced), redeem(raced), redeem(raced)])
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400])
    const old = await code()
    later(301_000)
    expect(await redeem(old)).toMatchObject(INVALID)
  })

  test.each([0, 1])(
    'racing refreshes keep the grant, and later reuse revokes it (%i)',
    async (kept) => {
      const { connect, refresh, works, accounts } = await startOAuth(await newDatabase())
      const first = await connect()
      const raced = await Promise.all([refresh(first), refresh(first)])
      expect(raced.map(works)).toEqual([true, true])
      later(3_601_000)
      expect(raced.map(works)).toEqual([false, false])
      const next = await refresh(raced[kept])
      expect(works(next)).toBe(true)
      later(3_601_000)
      expect(await refresh(kept ? raced[0] : first)).toMatchObject(INVALID)
      expect(works(next)).toBe(false)
      expect(await refresh(next)).toMatchObject(INVALID)
      expect(await accounts.connectedApps.list()).toEqual([])
    },
  )

  test('a token works at once on another node, and a disconnect reaches it', async () => {
    const url = await newDatabase()
    const [one, two] = [await startOAuth(url), await startOAuth(url)]
    for (let round = 0; round < 5; round++) {
      const tokens = await one.connect()
      expect(await two.accounts.lookUp(tokens.access_token)).toEqual(one.user)
      expect(two.works(tokens)).toBe(true)
    }
    const tokens = await one.connect()
    await expect.poll(() => two.works(tokens)).toBe(true)
    const apps = await one.accounts.connectedApps.list(one.user.id)
    expect(apps[0]).toMatchObject({ name: 'Editor', destination: 'client.example' })
    await expect(
      one.accounts.connectedApps.disconnect(apps[0].id, { userId: 'other' }),
    ).rejects.toThrow('not connected')
    for (const { id } of apps) await one.accounts.connectedApps.disconnect(id)
    await expect.poll(() => two.works(tokens)).toBe(false)
    expect(await two.accounts.lookUp(tokens.access_token)).toBeUndefined()
  })

  test('a grant follows its user and its client, stays small, and ends when idle', async () => {
    const { connect, refresh, works, accounts, user, register, form, db } = await startOAuth(
      await newDatabase(),
    )
    let tokens = await connect()
    expect(works({ access_token: tokens.refresh_token })).toBe(false)
    const { client_id } = await register()
    expect(await refresh(tokens, { client_id })).toMatchObject(INVALID)
    expect((await form('revoke', { client_id, token: tokens.access_token })).status).toBe(200)
    await accounts.users.update(user.id, { status: 'disabled' })
    expect(works(tokens)).toBe(false)
    expect(await refresh(tokens)).toMatchObject(INVALID)
    await accounts.users.update(user.id, { status: 'active' })
    for (let round = 0; round < 25; round++) tokens = await refresh(tokens)
    expect(works(tokens)).toBe(true)
    const rows = () => db.selectFrom('wick_oauth_tokens').selectAll().execute()
    expect(await rows()).toHaveLength(40)
    later(31 * 86_400_000)
    expect(await refresh(tokens)).toMatchObject(INVALID)
    await accounts.users.delete(user.id)
    expect(await rows()).toEqual([])
  })

  test('an identity has one user, and a pending sign-in is taken once', async () => {
    const { accounts, user } = await startOAuth(await newDatabase())
    const { identities, users, pendingSignIns } = accounts
    const identity = { issuer: 'https://id.example', subject: '1', provider: 'staff', label: 'a' }
    await identities.link(user.id, identity)
    await identities.link(user.id, { ...identity, tagIds: ['t'] })
    await expect(users.create({ email: 'b@example.com', identity })).rejects.toThrow(
      'another account',
    )
    expect(users.find('b@example.com')).toBeUndefined()
    expect(await identities.list(user.id)).toMatchObject([{ ...identity, tagIds: ['t'] }])
    await users.delete(user.id)
    expect(await identities.find(identity.issuer, '1')).toBeUndefined()

    await pendingSignIns.put('new', 'value', new Date(Date.now() + 600_000))
    await pendingSignIns.put('old', 'value', new Date(Date.now() - 1))
    const taken = await Promise.all(['old', 'new', 'new'].map((key) => pendingSignIns.take(key)))
    expect(taken.filter(Boolean)).toEqual(['value'])
  })
})

test('only S256 and this resource are accepted, and errors return only to a known address', async () => {
  const { consent } = await startOAuth()
  for (const [change, code] of [
    [{ code_challenge_method: 'plain' }, 'invalid_request'],
    [{ code_challenge_method: '' }, 'invalid_request'],
    [{ code_challenge: '' }, 'invalid_request'],
    [{ response_type: 'token' }, 'unsupported_response_type'],
    [{ resource: 'https://example.com/other/mcp' }, 'invalid_target'],
  ]) {
    const { returnUrl } = await consent({ ...change, state: 's' }).catch((error) => error)
    expect(Object.fromEntries(new URL(returnUrl).searchParams)).toMatchObject({
      error: code,
      state: 's',
      iss: ISSUER,
    })
  }
  for (const change of [
    { client_id: 'nobody' },
    { redirect_uri: 'https://client.example:8443/callback' },
  ]) {
    await expect(consent(change)).rejects.toMatchObject({
      name: 'OAuthError',
      returnUrl: undefined,
    })
  }
  expect((await consent({ resource: 'HTTPS://EXAMPLE.com/team/mcp/' })).denyUrl).toContain(
    'error=access_denied',
  )
})

test('a loopback callback may change its port, and an own scheme must match exactly', async () => {
  const { register, consent } = await startOAuth()
  const redirect_uris = ['http://127.0.0.1:1234/cb', 'http://[::1]/cb?a=1', 'editor://auth/cb']
  const { client_id } = await register({ redirect_uris })
  const ask = (redirect_uri) => consent({ client_id, redirect_uri })
  expect((await ask('http://127.0.0.1:999/cb')).denyUrl).toMatch(
    /^http:\/\/127.0.0.1:999\/cb\?error/,
  )
  expect((await ask('http://[::1]:5/cb?a=1')).denyUrl).toContain('/cb?a=1&error')
  expect(await ask('editor://auth/cb')).toMatchObject({ destination: 'editor://', isLocal: true })
  for (const uri of [
    'http://127.0.0.1:1234/other',
    'editor://auth:1/cb',
    'editor://auth/cb/',
    '',
  ]) {
    await expect(ask(uri), uri).rejects.toThrow('not registered')
  }
  for (const uri of [
    'javascript:alert(1)',
    ' JavaScript:1',
    'data:text/html,x',
    'http://example.com/cb',
    `${CALLBACK}#x`,
    '/cb',
    7,
  ]) {
    expect((await register({ redirect_uris: [uri] })).error, `${uri}`).toBe('invalid_redirect_uri')
  }
})

test('whatever matches a loopback callback differs from it in the port alone', () => {
  const part = fc.constantFrom(':', '80', '@', '.', 'example.com', '/', '\\', '?', '#', '/cb', '\t')
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
      const asked = `http://localhost${parts.join('')}/cb`
      if (!matchesRedirectUri('http://localhost:1/cb', asked)) return
      expect(Object.assign(new URL(asked), { port: '' }).href).toBe('http://localhost/cb')
    }),
    { numRuns: 2000 },
  )
})

test('registration is limited in size, rate and number', async () => {
  const { register, post, db, code, consent } = await startOAuth()
  await code()
  expect((await register({ client_name: 'x'.repeat(20_000) })).status).toBe(413)
  expect((await post('register', '[')).error).toBe('invalid_client_metadata')
  expect((await register({ client_name: 'a\u202e\nb' })).client_name).toBe('a b')
  for (let round = 0; round < 30; round++)
    expect((await register({}, '192.0.2.2')).status).toBe(201)
  expect((await register({}, '192.0.2.2')).status).toBe(429)

  const row = { name: '', redirect_uris: '[]', approved: 0 }
  const flood = Array.from({ length: 5000 }, (_, n) => ({
    ...row,
    id: `${n}`,
    created_at: Date.now() + 1 + n,
  }))
  await db.insertInto('wick_oauth_clients').values(flood).execute()
  await register()
  expect((await db.selectFrom('wick_oauth_clients').select('id').execute()).length).toBeLessThan(
    5003,
  )
  expect((await consent()).clientName).toBe('Editor')
})

test('the documents are wherever clients look, under the name that a local client used', async () => {
  const { fetch } = await startOAuth()
  const read = async (path) => (await fetch(`https://example.com${path}`))?.json()
  const places = (name, tail) => [
    `/.well-known/${name}/team${tail}`,
    `/.well-known/${name}`,
    `/team/.well-known/${name}${tail}`,
    `/team/mcp/.well-known/${name}`,
  ]
  for (const path of places('oauth-protected-resource', '/mcp')) {
    expect(await read(path), path).toMatchObject({
      resource: `${ISSUER}/mcp`,
      authorization_servers: [ISSUER],
    })
  }
  for (const path of ['oauth-authorization-server', 'openid-configuration'].flatMap((name) =>
    places(name, ''),
  )) {
    expect(await read(path), path).toMatchObject({
      issuer: ISSUER,
      code_challenge_methods_supported: ['S256'],
    })
  }
  expect(await read('/.well-known/oauth-authorization-server/other')).toBeUndefined()

  const { server } = await startOAuth(':memory:', { issuer: 'http://127.0.0.1:9425' })
  const originFor = (url) => new URL(server.resourceMetadataUrl(new Request(url))).origin
  expect(originFor('http://localhost:9425/mcp')).toBe('http://localhost:9425')
  expect(originFor('http://example.net:9425/mcp')).toBe('http://127.0.0.1:9425')
})
