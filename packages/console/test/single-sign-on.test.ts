import { OidcManager } from '@keywick/oidckit'
import { MOCK_TENANT, startMockProvider } from '@keywick/testkit/mock-providers'
import { expect, onTestFinished, test } from 'vitest'
import { createConsole } from '../src/index.js'
import { readyProviders } from '../src/sso/providers.js'
import { toConfig } from '../src/sso/settings.js'
import { startConsole, URL_BASE } from './harness.js'

const PATH = '/admin/sign-in/staff'
const cookiesOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ')
const hasSession = (answer) => cookiesOf(answer).includes('acme_session=')

/** A console whose admin has added a provider. Its user is user@example.com. */
async function withProvider(settings = {}, kind = 'google') {
  const app = await startConsole()
  const mock = await startMockProvider(kind)
  onTestFinished(mock.close)
  const { issuer, clientId, clientSecret } = mock.config
  await app.admin('/admin/sign-in', { type: kind === 'google' ? 'oidc' : kind, name: ' Stäff ' })
  const saved = await app.admin(PATH, {
    issuer,
    client_id: clientId,
    client_secret: clientSecret,
    ...settings,
  })
  expect(saved.status).toBe(303)

  /** Goes to the provider, and returns the visit to the callback. With a session, it links. */
  async function begin(session?) {
    const start = await (session
      ? app.browser(session)('/auth/sso/staff/link', {})
      : app.browser()('/auth/sso/staff?next=/jobs'))
    const { url } = mock.authorize(start.to ?? start.headers.get('refresh').slice('0; url='.length))
    const browser = app.browser([cookiesOf(start), session].filter(Boolean).join('; '))
    return Object.assign((path = url.slice(URL_BASE.length)) => browser(path), {
      url: new URL(url),
    })
  }
  const signIn = async (session?) => (await begin(session))()
  const sessionOf = async ({ id }) =>
    `acme_session=${(await app.accounts.sessions.create(id)).secret}`
  const user = () => app.accounts.users.find('user@example.com')
  return { ...app, mock, begin, signIn, sessionOf, user }
}

const OPEN = { allowed_domains: ' @Example.com; example.org', auto_approve: 'true' }

function expectRefusal(answer, text) {
  expect(answer.text).toContain('Sign-in failed')
  expect(answer.text).toContain(text)
  expect(answer.status).toBeGreaterThanOrEqual(400)
  expect(hasSession(answer)).toBe(false)
}

test('a provider is added, tested, switched off and deleted while the app runs', async () => {
  const { admin, browser, mock, db, store } = await withProvider()
  const isOffered = async () =>
    (await browser()('/auth/login')).text.includes('Continue with Stäff')
  expect(await isOffered()).toBe(true)
  const rows = () =>
    db.selectFrom('wick_configs').selectAll().where('owner', '=', 'sign-in:staff').execute()
  expect((await rows()).find(({ key }) => key === 'client_secret').value).toMatch(/^wick_cenc_/)
  const tested = await admin(`${PATH}/test`, {})
  expect(tested.text).toContain('did not object')
  expect(tested.text + (await admin('/admin/activity')).text).not.toContain(
    mock.config.clientSecret,
  )
  expect(await store.adminLog.count()).toBe(2)

  await admin(PATH, { client_secret: 'wrong' })
  expect((await admin(`${PATH}/test`, {})).text).toContain('refused the client ID or secret')
  for (const [form, text] of [
    [{ auto_approve: 'true' }, 'List the allowed domains'],
    [{ allowed_domains: '*.example.com' }, 'Write domains like'],
    [{ group_tags: 'a = b\r\n\r\nc' }, 'Write line 3'],
  ]) {
    expect(await admin(PATH, form)).toMatchObject({
      status: 422,
      text: expect.stringContaining(text),
    })
  }
  expect((await admin('/admin/sign-in', { type: 'github', name: 'STAFF' })).status).toBe(422)
  await admin(PATH, { enabled: 'false' })
  expect(await isOffered()).toBe(false)
  expectRefusal(await browser()('/auth/sso/staff'), 'not offered')
  await admin(`${PATH}/delete`, {})
  expect(await rows()).toEqual([])
})

test('the test of a set-up and a sign-in both take the way out that the app gives', async () => {
  const advice = 'Turn the proxy on.'
  const fetch = () => Promise.reject(Object.assign(new Error('No route.'), { advice }))
  const { admin, browser } = await startConsole(undefined, undefined, { fetch, onError() {} })
  await admin('/admin/sign-in', { type: 'oidc', name: 'Staff' })
  await admin(PATH, { issuer: 'http://127.0.0.1:1', client_id: 'id', client_secret: 'secret' })
  expect((await admin(`${PATH}/test`, {})).text).toContain(advice)
  expect((await browser()('/auth/sso/staff')).text).toContain(advice)
})

test.each(['oidc', 'google', 'entra', 'github', 'apple', 'discord'])(
  'a new %s provider says what it lacks',
  async (type) => {
    const { admin, browser } = await startConsole()
    await admin('/admin/sign-in', { type, name: 'Staff' })
    expect((await admin(PATH)).text).toContain(`${URL_BASE}/auth/sso/staff/callback`)
    expect((await admin(`${PATH}/test`, {})).text).toContain('client ID is missing')
    expect((await browser()('/auth/login')).text).not.toContain('Continue with')
  },
)

test.each(['google', 'github'])('a new user waits for approval (%s)', async (kind) => {
  const { signIn, admin, user } = await withProvider({}, kind)
  const first = await signIn()
  expect([first.status, hasSession(first)]).toEqual([403, false])
  expect(first.text).toContain('waiting for an admin')
  expect(user()).toMatchObject({ status: 'pending', role: 'member', name: 'Test User' })
  await admin(`/admin/users/${user().id}/approve`, {})
  const second = await signIn()
  expect([second.to, hasSession(second)]).toEqual(['/team/jobs', true])
  await admin(`/admin/users/${user().id}`, { status: 'disabled' })
  expect((await signIn()).text).toContain('is disabled')
})

test('each kind of bad answer ends in a clear page and no session', async () => {
  const { signIn, begin, browser, mock, errors } = await withProvider(OPEN)
  const used = await begin()
  expect(hasSession(await used())).toBe(true)
  expectRefusal(await used(), 'already used')
  const fresh = await begin()
  fresh.url.searchParams.set('code', used.url.searchParams.get('code'))
  expectRefusal(await fresh(fresh.url.href.slice(URL_BASE.length)), 'code is used')
  expectRefusal(await browser()((await begin()).url.href.slice(URL_BASE.length)), 'another browser')

  const good = mock.user
  for (const [change, text] of [
    [{ nonce: 'x' }, 'nonce'],
    [{ iss: 'https://other.example' }, 'issuer'],
    [{ aud: 'x' }, 'audience'],
    [{ exp: 1 }, 'expired'],
    [{ email: 'user@example.com.example.net' }, 'your domain'],
    [{ sub: '2', email: '\u212a@example.com' }, 'unusual capital'],
  ]) {
    mock.user = { ...good, ...change }
    expectRefusal(await signIn(), text)
  }
  mock.user = good
  for (mock.signature of ['none', 'foreign']) expectRefusal(await signIn(), 'signature')

  const stranded = await begin()
  await mock.close()
  expectRefusal(await stranded(), 'cannot be reached')
  expect(errors.splice(0)).toMatchObject([{ code: 'provider_unavailable' }])
})

test('a posted callback from another site comes back for its cookie', async () => {
  const { begin, browser } = await withProvider(OPEN)
  const callback = await begin()
  const posted = await browser()('/auth/sso/staff/callback', callback.url.searchParams, {
    'sec-fetch-site': 'cross-site',
  })
  expect([posted.status, hasSession(posted)]).toEqual([303, false])
  expect(hasSession(await callback(posted.to.slice(URL_BASE.length)))).toBe(true)
})

test('an address links by itself only if it is verified and the admin allows it', async () => {
  const { signIn, mock, admin, member, accounts, sessionOf } = await withProvider()
  mock.user.email = 'member@example.com'
  expectRefusal(await signIn(), 'link the provider in its profile')
  await admin(PATH, { link_by_email: 'true' })
  mock.user.email_verified = false
  expectRefusal(await signIn(), 'no verified')
  expectRefusal(await signIn(await sessionOf(member.user)), 'no verified')
  expect(await accounts.identities.list(member.user.id)).toEqual([])
  mock.user.email_verified = true
  expect(hasSession(await signIn())).toBe(true)
  expectRefusal(await signIn(await sessionOf(admin.user)), 'linked to another account')
})

test('tags follow the groups, and leave with the link', async () => {
  const group_tags = 'CN=Finance,OU=Groups = Finance\r\n ops => Ops \r\nops = System'
  const { signIn, mock, tags, admin, member, accounts, sessionOf } = await withProvider({
    group_tags,
  })
  expect((await admin(PATH)).text).toContain('Line 3 of the groups does nothing')
  await tags.setUserTags(member.user.id, [(await tags.ensureFilter('By hand')).id])
  const held = () =>
    tags
      .ofUser(member.user)
      .map(({ name }) => name)
      .sort()
  const heldWith = async (groups) => {
    mock.user.groups = groups
    await signIn()
    return held()
  }
  mock.user.groups = ['cn=finance,ou=groups', 'OPS', 'other']
  expect((await signIn(await sessionOf(member.user))).to).toBe('/team/profile')
  expect(held()).toEqual(['By hand', 'Finance', 'Ops'])
  expect(await heldWith(['ops'])).toEqual(['By hand', 'Ops'])
  expect(await heldWith(undefined)).toEqual(['By hand'])
  await heldWith(['ops'])
  await admin(PATH, { group_tags: 'ops = Finance' })
  expect(await heldWith(['ops'])).toEqual(['By hand', 'Finance'])

  const [{ id }] = await accounts.identities.list(member.user.id)
  const path = `/profile/identities/${id}/unlink`
  expect((await admin(path, {})).status).toBe(404)
  expect((await member(path, {})).text).toContain('only way to sign in')
  await admin(`/admin/users/${member.user.id}/identities/${id}/unlink`, {})
  expect([held(), await accounts.identities.list(member.user.id)]).toEqual([['By hand'], []])
})

test('unfinished sign-ins are limited by address', async () => {
  const { browser } = await withProvider()
  for (let round = 0; round < 100; round++) await browser()('/auth/sso/staff')
  expect((await browser()('/auth/sso/staff')).status).toBe(429)
  expect((await browser('', '192.0.2.2')('/auth/sso/staff')).status).toBe(303)
})

test.each(['google', 'entra', 'github', 'apple', 'discord'])(
  'the form of %s gives its preset what it needs',
  async (type) => {
    const { admin, options } = await startConsole()
    const mock = await startMockProvider(type)
    onTestFinished(mock.close)
    const { clientId, clientSecret = '', appleKey } = mock.config
    await admin('/admin/sign-in', { type, name: 'Staff' })
    await admin(PATH, {
      client_id: ` ${clientId} `,
      client_secret: `${clientSecret} `,
      tenant: 'Organizations',
      allowed_tenants: `${MOCK_TENANT},`,
      ...(appleKey && {
        team_id: appleKey.teamId,
        key_id: appleKey.keyId,
        private_key: appleKey.privateKey.replaceAll('\n', '\r\n'),
      }),
    })
    const [{ settings, redirectUri }] = await readyProviders(options)
    const oidc = new OidcManager({
      providers: { staff: toConfig(type, settings) },
      fetch: mock.fetch,
    })
    expect((await oidc.test('staff', { redirectUri })).checks.at(-1)).toMatchObject({
      name: 'credentials',
      ok: true,
    })
  },
)

test('a provider that is down is reported before the browser leaves', async () => {
  const { browser, mock, errors } = await withProvider()
  await mock.close()
  const answer = await browser()('/auth/sso/staff?next=/jobs')
  expectRefusal(answer, 'cannot be reached')
  expect([answer.status, errors.splice(0).length]).toEqual([503, 1])
  expect(answer.text).toContain('/team/auth/login?next=%2Fjobs')
})

test('a sign-in begun at localhost moves to the name in the redirect URI', async () => {
  const { options, mock } = await withProvider()
  const local = createConsole({ ...options, url: () => 'http://127.0.0.1:9425' })
  const path = '/auth/sso/staff'
  const next = async (url) =>
    (await local.fetch(new Request(url), { path })).headers.get('location')
  const moved = await next(`http://localhost:9425${path}?next=/jobs`)
  expect(moved).toBe(`http://127.0.0.1:9425${path}?next=/jobs`)
  expect(new URL(await next(moved)).origin).toBe(mock.config.issuer)
})

const activity = async ({ store }) =>
  (await store.adminLog.list()).map(({ actor, action }) => `${actor}: ${action}`).join('\n')

test('an address that the directory calls unverified gets in only by its own override', async () => {
  const app = await withProvider({ ...OPEN, trust_email: 'true' })
  app.mock.user.email_verified = false
  expectRefusal(await app.signIn(), 'no verified e-mail')
  expect(await activity(app)).toMatch(
    /user@example.com: Sign-in with staff failed: .*email_unverified/,
  )
  await app.admin(PATH, { trust_unverified_email: 'true' })
  expect(hasSession(await app.signIn())).toBe(true)
  expect(await activity(app)).toContain('user@example.com: Signed in with Stäff.')
})

test('a user without an email claim gets in by a named claim, if addresses are trusted', async () => {
  const app = await withProvider(OPEN)
  app.mock.userinfo = { sub: app.mock.user.sub }
  Object.assign(app.mock.user, { email: undefined, preferred_username: 'User@example.com' })
  expectRefusal(await app.signIn(), 'no verified e-mail')
  await app.admin(PATH, { email_claim: 'preferred_username' })
  expectRefusal(await app.signIn(), 'no verified e-mail')
  await app.admin(PATH, { trust_email: 'true' })
  expect(hasSession(await app.signIn())).toBe(true)
  expect(app.user().status).toBe('active')
})

test('any verified GitHub address in an allowed domain counts', async () => {
  const app = await withProvider(OPEN, 'github')
  const home = { email: 'me@example.net', primary: true, verified: true }
  const work = { email: 'user@example.com', primary: false, verified: false }
  app.mock.emails = [home, work]
  expectRefusal(await app.signIn(), 'may not sign in here')
  work.verified = true
  expect(hasSession(await app.signIn())).toBe(true)
  expect(app.accounts.users.list().map(({ email }) => email)).toContain('user@example.com')
})

test('the client secret is sent by HTTP Basic when the setting says so', async () => {
  const app = await withProvider({ client_auth: 'basic' })
  const [{ type, settings }] = await readyProviders(app.options)
  const tokenRequests = []
  const oidc = new OidcManager({
    providers: { staff: toConfig(type, settings) },
    fetch(url, init) {
      if (init?.method === 'POST') tokenRequests.push(init)
      return fetch(url, init)
    },
  })
  await oidc.test('staff', { redirectUri: `${URL_BASE}/auth/sso/staff/callback` })
  expect(new Headers(tokenRequests[0].headers).get('authorization')).toMatch(/^Basic /)
  expect(String(tokenRequests[0].body)).not.toContain('client_secret')
})
