import { afterEach, expect, test, vi } from 'vitest'
import { CALLBACK, ISSUER, startOAuth } from './oauth-helpers.js'

afterEach(() => vi.restoreAllMocks())
const minutesLater = (minutes) => {
  const then = Date.now() + minutes * 60_000
  vi.spyOn(Date, 'now').mockReturnValue(then)
}
const ID = 'https://client.example/metadata.json'
const DOCUMENT = { client_id: ID, client_name: 'Editor', redirect_uris: [CALLBACK] }

test('two windows that share a refresh token both go on, and a late reuse is reported', async () => {
  const onReuse = vi.fn()
  const { connect, refresh, works, user } = await startOAuth(':memory:', { onReuse })
  const shared = await connect()
  let [one, two] = [shared, shared]
  for (let hour = 0; hour < 4; hour++) {
    one = await refresh(one)
    minutesLater(8)
    two = await refresh(two)
    expect([one, two].map(works)).toEqual([true, true])
    minutesLater(51)
  }
  expect(onReuse).not.toHaveBeenCalled()
  expect((await refresh(shared)).error).toBe('invalid_grant')
  expect(works(two)).toBe(false)
  expect(onReuse.mock.calls).toEqual([[{ userId: user.id, clientName: 'Editor', ip: '192.0.2.1' }]])
})

test('the grace and the limit on registrations follow their settings', async () => {
  const policy = { refreshGraceSeconds: 30, registrationsPerHour: 2 }
  const { connect, refresh, register } = await startOAuth(':memory:', { policy: () => policy })
  expect([(await register()).status, (await register()).status]).toEqual([201, 429])
  policy.registrationsPerHour = 100
  expect((await register()).status).toBe(201)
  const first = await connect()
  await refresh(first)
  minutesLater(1)
  expect((await refresh(first)).error).toBe('invalid_grant')
})

test.each([
  ['http://127.0.0.1:33418', 'http://127.0.0.1:33418/'],
  ['http://127.0.0.1:33418/', 'http://127.0.0.1:5000'],
  ['https://client.example?a=1', 'https://client.example/?a=1'],
])('%s and %s are one address', async (registered, asked) => {
  const { register, code, redeem, works, consent } = await startOAuth()
  const { client_id } = await register({ redirect_uris: [registered] })
  const given = await code({ client_id, redirect_uri: asked })
  expect(works(await redeem(given, { client_id, redirect_uri: new URL(asked).href }))).toBe(true)
  await expect(consent({ client_id, redirect_uri: `${new URL(asked).origin}//` })).rejects.toThrow(
    'not registered',
  )
})

test('a server with no way out names that cause, and can have clients register instead', async () => {
  const policy = { clientDocuments: true }
  const { consent, fetch } = await startOAuth(':memory:', { policy: () => policy })
  await expect(consent({ client_id: ID })).rejects.toThrow(
    /cannot look up the name client.example.*oauth_client_documents/,
  )
  policy.clientDocuments = false
  const metadata = await (await fetch(`${ISSUER}/.well-known/oauth-authorization-server`)).json()
  expect(metadata.client_id_metadata_document_supported).toBe(false)
  await expect(consent({ client_id: ID })).rejects.toThrow('add it again')
})

test('the last good copy of a document outlasts an outage, but not a withdrawal', async () => {
  let answer = () => Response.json(DOCUMENT)
  // The address is only ever handed to this fetch.
  const network = { resolve: async () => ['93.184.215.14'], fetch: async () => answer() }
  const { consent } = await startOAuth(':memory:', { network })
  const outage = () => new Response(null, { status: 503 })
  for (answer of [answer, outage, () => Promise.reject(new Error('down'))]) {
    expect((await consent({ client_id: ID })).clientName).toBe('Editor')
    minutesLater(600)
  }
  answer = () => new Response(null, { status: 404 })
  await expect(consent({ client_id: ID })).rejects.toThrow('HTTP 404')
  answer = outage
  await expect(consent({ client_id: ID })).rejects.toThrow('HTTP 503')
})
