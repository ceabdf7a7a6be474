import { hash } from 'node:crypto'
import { openDatabase } from '@keywick/db'
import { onTestFinished } from 'vitest'
import { AccountService } from '../src/index.js'

export const ISSUER = 'https://example.com/team'
export const CALLBACK = 'https://client.example/callback'
export const VERIFIER = 'v'.repeat(43)

const offline = {
  resolve: () => Promise.reject(new Error('offline')),
  fetch: () => Promise.reject(new Error('offline')),
}

/** An OAuth server with one user and one public client. */
export async function startOAuth(
  url = ':memory:',
  { network = offline, issuer = ISSUER, ...more } = {},
) {
  const db = await openDatabase(url)
  const accounts = new AccountService(db)
  await accounts.start()
  onTestFinished(() => accounts.close().then(() => db.destroy()))
  const server = accounts.createOAuthServer({ url: () => issuer, network, ...more })
  const email = 'user@example.com'
  const user = accounts.users.find(email) ?? (await accounts.users.create({ email }))

  const fetch = (address, init?, ip = '192.0.2.1') => {
    const path = new URL(address).pathname.replace(/^\/team\b/, '')
    return server.fetch(new Request(address, init), { path, ip })
  }
  async function post(endpoint, body, ip?) {
    const response = await fetch(`${issuer}/oauth/${endpoint}`, { method: 'POST', body }, ip)
    return { status: response.status, ...(await response.json()) }
  }
  const register = (metadata = {}, ip?) => {
    const defaults = { redirect_uris: [CALLBACK], token_endpoint_auth_method: 'none' }
    return post('register', JSON.stringify({ ...defaults, ...metadata }), ip)
  }
  const { client_id } = await register({ client_name: 'Editor' })
  const consent = (changes = {}) => {
    const query = {
      client_id,
      redirect_uri: CALLBACK,
      response_type: 'code',
      code_challenge: hash('sha256', VERIFIER, 'base64url'),
      code_challenge_method: 'S256',
      ...changes,
    }
    return server.consent(new URLSearchParams(query), user.id)
  }
  const code = async (changes?) =>
    new URL(await (await consent(changes)).approve()).searchParams.get('code')
  const form = (endpoint, fields) => post(endpoint, new URLSearchParams({ client_id, ...fields }))
  const redeem = (code, changes = {}) =>
    form('token', { grant_type: 'authorization_code', code, code_verifier: VERIFIER, ...changes })
  const refresh = ({ refresh_token }, changes = {}) =>
    form('token', { grant_type: 'refresh_token', refresh_token, ...changes })
  const connect = async () => redeem(await code())
  const works = ({ access_token }) => accounts.authenticate(access_token)?.id === user.id
  return {
    db,
    accounts,
    server,
    user,
    fetch,
    post,
    form,
    register,
    consent,
    code,
    redeem,
    refresh,
    connect,
    works,
  }
}
