import { generateKeyPairSync, randomUUID } from 'node:crypto'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'
import Provider, { type ClientMetadata, errors } from 'oidc-provider'
import { onTestFinished } from 'vitest'
import { listenOnLoopback } from './loopback-server.js'
import { authorize, interact } from './oidc-provider.js'

const SCOPES = ['openid', 'offline_access', 'email', 'read']
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })

/** What a test can see and change of an {@link startOAuthApi}. */
export interface OAuthApi {
  issuer: string
  /** The resource server. It answers `{ as, token }`, or 401 with the address of its metadata. */
  api: string
  /** Each request to the token endpoint that was answered: its grant type, and `!error` if refused. */
  grants: string[]
  /** The life of the access tokens that are issued from now on. */
  tokenSeconds: number
  /** The access tokens that the resource server has taken, in order. */
  used: string[]
  /** Access tokens that it refuses. */
  refused: Set<string>
  /** Awaited at the token endpoint: before a request is handled, and again before it is answered. */
  onTokenRequest?: ((moment: 'before' | 'after') => unknown) | undefined
  /** Plays a user without a browser, and returns the callback's URL. No login means cancel. */
  authorize: typeof authorize
  /** Ends every grant of an account. */
  revoke(accountId: string): Promise<void>
}

/**
 * A real `oidc-provider` that rotates refresh tokens and revokes a grant on reuse, and a resource
 * server that trusts it. Both last until the running test ends. Clients may register themselves.
 */
export async function startOAuthApi(
  clients: ClientMetadata[],
  { takesResource = true } = {},
): Promise<OAuthApi> {
  const server = await listenOnLoopback((request, response) => {
    if (!request.url?.startsWith('/interaction/')) void provider.callback()(request, response)
    else interact(provider, request, response).catch((e) => response.writeHead(400).end(String(e)))
  })
  const api = await listenOnLoopback((request, response) => void serveApi(request, response))
  onTestFinished(async () => void (await Promise.all([server.close(), api.close()])))

  const provider = new Provider(server.origin, {
    clients,
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    cookies: { keys: [randomUUID()] },
    scopes: SCOPES,
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      registration: { enabled: true },
      revocation: { enabled: true },
      resourceIndicators: {
        getResourceServerInfo(_, resource) {
          if (!takesResource || !resource.startsWith(api.origin)) throw new errors.InvalidTarget()
          return { scope: 'read', audience: resource, accessTokenFormat: 'opaque' }
        },
      },
    },
    pkce: { required: () => true },
    rotateRefreshToken: true,
    ttl: {
      AccessToken: () => rig.tokenSeconds,
      ClientCredentials: () => rig.tokenSeconds,
      ...{ Grant: 600, IdToken: 600, Interaction: 600, Session: 600, RefreshToken: 600 },
    },
    clientBasedCORS: () => false,
    renderError(context, out) {
      context.body = out
    },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
  })
  const grantsOf = new Map<string | undefined, string[]>()
  provider.on('grant.saved', ({ accountId, jti }) =>
    grantsOf.set(accountId, [...(grantsOf.get(accountId) ?? []), jti]),
  )
  provider.use(async (context, next) => {
    if (context.path !== '/token') return next()
    await rig.onTokenRequest?.('before')
    await next()
    const { error } = context.body as { error?: string }
    rig.grants.push(`${context.oidc.params?.grant_type}${error ? `!${error}` : ''}`)
    await rig.onTokenRequest?.('after')
  })

  async function serveApi(request: IncomingMessage, response: ServerResponse) {
    const answer = (status: number, body: object, headers = {}) =>
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(body))
    if (request.url === '/metadata') {
      const metadata = { resource: api.origin, authorization_servers: [server.origin] }
      return answer(200, { ...metadata, scopes_supported: ['read'] })
    }
    const body = await text(request)
    const token = request.headers.authorization?.replace(/^Bearer /, '') ?? 'none'
    const own = await provider.AccessToken.find(token)
    const found = own ?? (await provider.ClientCredentials.find(token))
    if (found && !found.isExpired && !rig.refused.has(token)) {
      rig.used.push(token)
      return answer(200, { as: own?.accountId ?? found.clientId, audience: found.aud, token, body })
    }
    const challenge = `Bearer resource_metadata="${api.origin}/metadata"`
    return answer(401, { error: 'invalid_token' }, { 'www-authenticate': challenge })
  }

  const rig: OAuthApi = {
    issuer: server.origin,
    api: api.origin,
    grants: [],
    tokenSeconds: 600,
    used: [],
    refused: new Set(),
    authorize,
    async revoke(accountId) {
      for (const id of grantsOf.get(accountId) ?? []) {
        await provider.AccessToken.revokeByGrantId(id)
        await provider.RefreshToken.revokeByGrantId(id)
      }
    },
  }
  return rig
}
