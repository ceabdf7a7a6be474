import { CONNECTOR_HEADER } from '@keywick/connectors'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createConsole } from '../src/index.js'
import { buildRouteTable } from '../src/pages/index.js'
import { safeNext } from '../src/security.js'
import { startConsole, URL_BASE } from './harness.js'

// Spelled out, so that opening a route takes a deliberate change here.
const FOR_ANYONE = [
  'GET /auth/sso/:provider',
  'GET /auth/sso/:provider/callback',
  'POST /auth/sso/:provider/callback',
  'GET /assets/:file',
  'GET /auth/login',
  'POST /auth/login',
  'GET /unseal',
  'POST /unseal',
  'ALL /tools/:key/*',
]
const FOR_MEMBERS = [
  ...['GET /connections', 'POST /connections/:id/disconnect'],
  ...['connect', 'callback'].map((path) => `GET /connectors/:id/${path}`),
  ...['connect', 'key', 'disconnect'].map((path) => `POST /connectors/:id/${path}`),
  ...['GET /oauth/authorize', 'POST /oauth/authorize', 'POST /tokens/apps/:id/disconnect'],
  ...['POST /auth/sso/:provider/link', 'POST /profile/identities/:identity/unlink'],
  ...[
    '/',
    '/palette.json',
    '/auth/password',
    '/profile',
    '/tokens',
    '/approvals',
    '/approvals/:id',
    '/runs',
    '/runs.csv',
    '/runs/:id',
  ].map((path) => `GET ${path}`),
  ...['', '/:id', '/:id/test', '/:id/history'].map((path) => `GET /connectors${path}`),
  ...['', '/:key', '/:key/runs'].map((path) => `GET /jobs${path}`),
  ...['/auth/logout', '/auth/password', '/profile', '/profile/sessions/:id/revoke'].map(
    (path) => `POST ${path}`,
  ),
  ...['/tokens', '/tokens/:id/revoke', '/connectors/:id/test', '/runs/:id/retry'].map(
    (path) => `POST ${path}`,
  ),
  ...['/jobs/:key/run', '/jobs/:key/cancel'].map((path) => `POST ${path}`),
]

test('every route, as anonymous, member and admin, and from another site', async () => {
  const app = await startConsole()
  const { runId } = await app.connectors.execute({
    user: app.member.user,
    connectorId: 'demo',
    operation: 'echo',
  })
  await app.connectors.update('demo', { settings: { apiKey: 'hunter2' } })
  await app.connectors.setOperationState('demo', 'echo', 'ask')
  const request = await app.connectors.execute({
    user: app.member.user,
    connectorId: 'demo',
    operation: 'echo',
    input: { text: 'Hi' },
  })
  const tag = await app.tags.ensureFilter('Staff')
  await app.store.signInProviders.add({ key: 'staff', type: 'oidc' })
  const fill = (path) =>
    path
      .replace('connectors/:id', 'connectors/demo')
      .replace('approvals/:id', `approvals/${request.runId}`)
      .replace('runs/:id', `runs/${runId}`)
      .replace('users/:id', `users/${app.member.user.id}`)
      .replace('tags/:id', `tags/${tag.id}`)
      .replace('jobs/:key', 'jobs/chore')
      .replace(/:key(\/\*)?/, 'note')
      .replace(':provider', 'staff')
      .replace(':version', '0')
      .replace(':file', 'scheme.css')
  // Reads first and admins last, because an admin's posts delete things.
  const routes = buildRouteTable(app.options).routes.toSorted((a, b) =>
    a.method.localeCompare(b.method),
  )
  expect(routes.length).toBeGreaterThan(60)
  const ask = (who, { method, path }, headers?) =>
    who(fill(path), method === 'POST' ? {} : undefined, headers)

  for (const route of routes) {
    const name = `${route.method} ${route.path}`
    const anonymous = await ask(app.browser(), route)
    if (!FOR_ANYONE.includes(name)) expect(anonymous.to, name).toMatch(/^\/team\/auth\/login/)
    const member = await ask(await app.signedIn('member@example.com'), route)
    expect(member.status === 403, name).toBe(![...FOR_ANYONE, ...FOR_MEMBERS].includes(name))
    expect(member.headers.get('content-security-policy'), name).toContain("default-src 'self'")
    if (route.method === 'GET' || route.crossOrigin) continue
    for (const headers of [
      { origin: 'https://example.net' },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      expect((await ask(app.admin, { ...route, method: 'POST' }, headers)).status, name).toBe(403)
    }
  }
  expect(await app.store.adminLog.count()).toBe(0)

  for (const route of routes) {
    const { status, text } = await ask(await app.signedIn('admin@example.com'), route, {
      origin: 'https://example.com',
    })
    expect([403, 500], `${route.method} ${route.path}`).not.toContain(status)
    // These two refuse a visit that is not part of a flow.
    const needsFlow = /^\/(auth\/sso|oauth)\//.test(route.path)
    if (route.method === 'GET' && !needsFlow) expect([200, 303], route.path).toContain(status)
    expect(text.match(/ (href|action|src)="\/(?!team\/)[^"]*/g), route.path).toBeNull()
  }
})

test('sign-in sets a strict cookie, is throttled, and tells no one who exists', async () => {
  const { accounts, browser } = await startConsole()
  await accounts.users.setPassword('member@example.com', 'correct horse')
  const signIn = (email, password, ip?) =>
    browser('', ip)('/auth/login?next=//example.net', { email, password })
  const good = await signIn(' Member@example.com', 'correct horse')
  expect(good.to).toBe('/team/')
  expect(good.headers.get('set-cookie')).toMatch(/Path=\/team; HttpOnly; Secure; SameSite=Lax/)

  const unknown = await signIn('nobody@example.com', 'guess')
  const guesses = await Promise.all(
    Array.from({ length: 7 }, () => signIn('member@example.com', 'guess')),
  )
  expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429])
  expect(guesses[0].text).toBe(unknown.text.replace('nobody@', 'member@'))
  expect((await signIn('member@example.com', 'correct horse')).status).toBe(429)
  expect((await signIn('member@example.com', 'correct horse', '192.0.2.2')).status).toBe(303)
  await accounts.users.update('member@example.com', { status: 'pending' })
  expect((await signIn('member@example.com', 'correct horse', '192.0.2.2')).text).toContain(
    'waiting for an admin',
  )
})

test('no "next" leads to another site', () => {
  const part = fc.constantFrom(
    '/',
    '\\',
    '.',
    '..',
    '\t',
    '\n',
    '%2f',
    '@',
    'example.net',
    'https:',
    '?',
    '#',
  )
  fc.assert(
    fc.property(
      fc.array(part),
      (parts) => new URL(safeNext(parts.join('')), URL_BASE).host === 'example.com',
    ),
    { numRuns: 2000 },
  )
  expect(safeNext('/runs?status=error')).toBe('/runs?status=error')
})

test('a temporary password opens nothing but the page that replaces it', async () => {
  const { accounts, signedIn } = await startConsole()
  await accounts.users.setPassword('admin@example.com', 'temporary', { mustChange: true })
  const admin = await signedIn('admin@example.com')
  for (const path of ['/admin', '/tools/note'])
    expect((await admin(path)).to).toContain('/auth/password')
  expect((await admin('/tokens', { name: 'x' })).to).toContain('/auth/password')
  expect(
    (await admin('/auth/password', { password: 'temporary', again: 'temporary' })).text,
  ).toContain('differs')
})

test('members see only their own runs, tokens and what their tags open', async () => {
  const { connectors, accounts, tags, admin, member } = await startConsole()
  await connectors.update('demo', { label: 'Payroll', settings: { apiKey: 'hunter2' } })
  const call = { connectorId: 'demo', operation: 'echo', input: { text: 'private words' } }
  const { runId } = await connectors.execute({ ...call, user: admin.user })
  for (const path of ['/runs', '/runs.csv', '/connectors/demo/history']) {
    expect((await admin(path)).text).toContain(runId)
    expect((await member(`${path}?user=admin@example.com`)).text).not.toContain(runId)
  }
  expect((await member(`/runs/${runId}`)).status).toBe(404)
  expect((await member(`/runs/${runId}/retry`, {})).status).toBe(404)
  const token = await accounts.tokens.create(admin.user.id)
  expect((await member(`/tokens/${token.id}/revoke`, {})).status).toBe(404)

  await tags.ensureFilter('Staff')
  for (const path of [connectors.get('demo').path, '/tools/note', '/jobs/chore']) {
    expect((await member(path)).status).toBe(200)
    await tags.setItemTags(path, ['Staff'])
    expect((await member(path)).status).toBe(404)
  }
  await connectors.execute({ ...call, user: member.user })
  for (const path of ['/', '/palette.json', '/connectors', '/jobs', '/runs']) {
    expect((await member(path)).text).not.toMatch(/Payroll|Chore|Note/)
  }
})

test('the last admin stays, and a failure shows no detail', async () => {
  const { admin, errors } = await startConsole()
  const path = `/admin/users/${admin.user.id}`
  expect((await admin(path, { role: 'member', status: 'active' })).text).toContain('last admin')
  expect((await admin(`${path}/delete`, {})).text).toContain('last admin')
  const broken = await admin('/tools/note/broken')
  expect(broken.status).toBe(500)
  expect(broken.text).not.toContain('internal detail')
  expect(errors.splice(0)).toMatchObject([{ message: 'internal detail' }])
})

test("a connector cannot open a private tool, even with a user's session", async () => {
  const { member } = await startConsole()
  expect((await member('/tools/note')).text).toBe('note')
  expect(await member('/tools/note', undefined, { [CONNECTOR_HEADER]: '1' })).toMatchObject({
    status: 303,
    to: '/team/auth/login?next=%2Ftools%2Fnote',
  })
})

test('a label does not pass for a new filter tag, which would leave the item open', async () => {
  const { admin, member, tags } = await startConsole()
  await tags.create({ name: 'Finance', isGroup: true })
  expect(await admin('/admin/tools/note/tags', { new_tag: 'finance' })).toMatchObject({
    status: 400,
    text: expect.stringContaining('limits nothing'),
  })
  expect(tags.ofItem('/tools/note')).toEqual([])
  await admin('/admin/tools/note/tags', { new_tag: 'Finance team' })
  expect((await member('/tools/note')).status).toBe(404)
})

test('an endless upload is cut at the limit, and not read at all where the visitor may not post', async () => {
  const pages = createConsole((await startConsole()).options)
  async function upload(path) {
    let mebibytes = 0
    const pull = (controller) => {
      mebibytes++
      controller.enqueue(new Uint8Array(2 ** 20))
    }
    const body = new ReadableStream({ pull }, { highWaterMark: 0 })
    const request = new Request(URL_BASE + path, { method: 'POST', body, duplex: 'half' })
    return [(await pages.fetch(request, { path })).status, mebibytes]
  }
  expect(await upload('/auth/login')).toEqual([413, 5])
  expect(await upload('/connectors/demo/document')).toEqual([303, 0])
})
