import { expect, test } from 'vitest'
import { startConsole } from './harness.js'

const lines = async ({ adminLog }, search?) =>
  (await adminLog.list({ search })).map(({ actor, action }) => `${actor}: ${action}`).sort()

test('sign-ins, failures and one lockout are in Activity, and a mistyped password is not', async () => {
  const { accounts, browser, store, admin } = await startConsole()
  const email = 'member@example.com'
  await accounts.users.setPassword(email, 'correct horse')
  const signIn = (form) => browser()('/auth/login', { email, password: 'wrong', ...form })
  await signIn({ password: 'correct horse' })
  await signIn({ email: 'P@ssw0rd' })
  for (let attempt = 0; attempt < 8; attempt++) await signIn({})
  expect(await lines(store)).toEqual([
    `${email}: Locked out: too many wrong passwords for this account from this address.`,
    ...Array(5).fill(`${email}: Sign-in failed: wrong password.`),
    `${email}: Signed in with a password.`,
    'unknown: Sign-in failed: there is no such account.',
  ])
  expect(await lines(store, 'LOCKED member@')).toHaveLength(1)
  expect(await lines(store, '%')).toEqual([])
  expect((await admin('/admin/activity?q=unknown')).text).not.toContain('Locked out')
})

test('tokens made and revoked are in Activity, and a password reset offers to revoke them', async () => {
  const { accounts, admin, member, store } = await startConsole()
  const { text } = await member('/tokens', {
    name: 'Reports',
    read_only: 'true',
    connector: 'demo',
  })
  const [secret] = /wick_pat_[0-9a-f]{32}/.exec(text)
  expect(accounts.authenticate(secret).token).toMatchObject({ name: 'Reports', readOnly: true })

  const path = `/admin/users/${member.user.id}`
  expect((await admin(`${path}/password`, {})).text).toMatch(
    /does not stop their 1 token.*revoke-tokens/s,
  )
  expect(accounts.authenticate(secret)).toBeDefined()
  await admin(`${path}/revoke-tokens`, {})
  expect(accounts.authenticate(secret)).toBeUndefined()
  expect(await lines(store)).toEqual([
    'admin@example.com: Reset the password of member@example.com.',
    'admin@example.com: Revoked every token and connected app of member@example.com.',
    `member@example.com: Created the token "Reports" (${secret.slice(0, 13)}…). Read-only: Demo.`,
  ])
})
