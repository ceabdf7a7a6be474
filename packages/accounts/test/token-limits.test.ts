import { onEachEngine } from '@keywick/testkit/databases'
import { expect, test } from 'vitest'
import { startOAuth } from './oauth-helpers.js'

onEachEngine((newDatabase) => {
  test("a token's and an app's limits come with their user, in every process", async () => {
    const url = await newDatabase()
    const { accounts, user, consent, redeem, refresh } = await startOAuth(url)
    const limits = { readOnly: true, connectors: ['a', 'b'] }
    const narrow = await accounts.tokens.create(user.id, { name: 'Reports', ...limits })
    const whole = await accounts.tokens.create(user.id)
    const code = new URL(await (await consent()).approve(limits)).searchParams.get('code')
    const { access_token } = await refresh(await redeem(code))

    const other = (await startOAuth(url)).accounts
    expect({ ...other.authenticate(narrow.secret) }.token).toEqual({
      id: narrow.id,
      name: 'Reports',
      ...limits,
    })
    const [app] = await other.connectedApps.list()
    expect(app).toMatchObject(limits)
    expect(other.authenticate(access_token).token).toEqual({
      id: app.id,
      name: 'Editor',
      ...limits,
    })
    expect(other.authenticate(whole.secret).token).toEqual({
      id: whole.id,
      name: whole.hint,
      readOnly: false,
      connectors: undefined,
    })
    await expect(accounts.tokens.create(user.id, { connectors: [] })).rejects.toMatchObject({
      code: 'invalid_limits',
    })

    expect(await accounts.hasToken(user.id, app.id)).toBe(true)
    expect(await accounts.revokeTokens(user.email)).toBe(3)
    expect(await accounts.hasToken(user.id, app.id)).toBe(false)
    for (const secret of [access_token, narrow.secret, whole.secret])
      await expect.poll(() => other.authenticate(secret)).toBeUndefined()
  })

  test("a deleted user's address is kept, and can be used again", async () => {
    const url = await newDatabase()
    const { accounts, user } = await startOAuth(url)
    await accounts.users.delete(user.id)
    const restarted = await startOAuth(url)
    expect(restarted.accounts.users.emailOf(user.id)).toBe(user.email)
    expect(restarted.accounts.users.idsOf(' User@example.com')).toEqual([
      restarted.user.id,
      user.id,
    ])
  })
})

test('the host hears once that an app has revoked its tokens', async () => {
  const heard = []
  const { connect, form, user } = await startOAuth(':memory:', {
    onRevoke: (app) => void heard.push(app),
  })
  const { access_token: token } = await connect()
  for (const _ of [1, 2]) await form('revoke', { token })
  expect(heard).toEqual([{ userId: user.id, clientName: 'Editor', ip: '192.0.2.1' }])
})
