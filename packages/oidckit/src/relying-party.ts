import { isRecord } from '@keywick/support'
import * as client from 'openid-client'
import { appleName, type Claims, groupsOf, readClaims } from './claims.js'
import { hasIdToken, invalidConfig, type ResolvedProvider, secureUrl } from './config.js'
import { LIBRARY_TIMEOUT_SECONDS, type Server, TENANT_PLACEHOLDER } from './discovery.js'
import { OidcError } from './errors.js'
import type { Fetch } from './http.js'
import { verifyIdToken } from './id-token.js'
import { explainFailure, providerError } from './provider-errors.js'
import { claimsFromUserApi } from './user-api.js'

export { discover } from './discovery.js'

/** What goes into an authorization URL. */
export interface AuthorizationOptions {
  redirectUri: string
  state: string
  nonce: string
  /** The S256 challenge from `generatePkce`. */
  codeChallenge: string
  /** Further parameters, such as `login_hint`. */
  params?: Readonly<Record<string, string>>
}

/** The callback's parameters, and what was kept from the start of the sign-in. */
export interface ExchangeOptions {
  callback: URLSearchParams
  redirectUri: string
  state: string
  nonce: string
  verifier: string
  signal?: AbortSignal
}

/** The client of one provider, for callers that keep the state themselves. */
export class RelyingParty {
  readonly #provider: ResolvedProvider
  readonly #server: Server
  readonly #fetch: Fetch

  constructor(provider: ResolvedProvider, server: Server, fetch: Fetch) {
    if (server.metadata.issuer.includes(TENANT_PLACEHOLDER) && !provider.allowedTenants?.length) {
      throw invalidConfig('This issuer serves every tenant. Name one tenant, or list allowed ones.')
    }
    this.#provider = provider
    this.#server = server
    this.#fetch = fetch
  }

  get issuer(): string {
    return this.#server.metadata.issuer
  }

  get clientId(): string {
    return this.#provider.clientId
  }

  /** The provider's endpoints and abilities, under the names of OpenID Connect Discovery. */
  get metadata(): client.ServerMetadata {
    return structuredClone(this.#server.metadata)
  }

  /** Fetches the current signing keys. GitHub and Discord have none. */
  async keySet(): Promise<{ keys: object[] }> {
    const { keys } = this.#server
    await keys?.reload().catch((error) => Promise.reject(explainFailure(error)))
    return keys?.jwks() ?? { keys: [] }
  }

  /** Where to send the browser. */
  authorizationUrl(options: AuthorizationOptions): string {
    const { type, scopes, authParams, clientId, allowHttp } = this.#provider
    const { metadata } = this.#server
    secureUrl(metadata.authorization_endpoint ?? '', 'The authorization endpoint', allowHttp)
    const extra = { ...authParams, ...options.params }
    const protocol = {
      client_id: clientId,
      response_type: 'code',
      redirect_uri: options.redirectUri,
      state: options.state,
      code_challenge: options.codeChallenge,
      code_challenge_method: 'S256',
      ...(hasIdToken(type) && { nonce: options.nonce }),
    }
    const reserved = Object.keys(protocol).find((name) => name in extra)
    if (reserved) throw invalidConfig(`Remove the parameter ${reserved}: the sign-in sets it.`)
    const configuration = this.#configuration(client.None(), this.#fetch)
    const parameters = { scope: scopes.join(' '), ...extra, ...protocol }
    // Apple wants spaces as %20.
    const url = client.buildAuthorizationUrl(configuration, parameters)
    url.search = url.search.replaceAll('+', '%20')
    return url.href
  }

  /** Checks the callback, redeems its code, and says who signed in. */
  async exchange(options: ExchangeOptions): Promise<Claims> {
    const { signal } = options
    const fetch: Fetch = (url, init) => this.#fetch(url, { ...init, signal })
    try {
      const { accessToken, idToken } = await this.#redeem(options, fetch)
      const provider = this.#provider
      if (!hasIdToken(provider.type)) return await claimsFromUserApi(provider, accessToken, fetch)
      const payload = await verifyIdToken(idToken, options.nonce, provider, this.#server)
      const claims = readClaims(await this.#withUserinfo(payload, accessToken, fetch), provider)
      if (provider.type === 'apple') claims.name ??= appleName(options.callback.get('user'))
      return { ...claims, rawIdToken: idToken }
    } catch (error) {
      signal?.throwIfAborted()
      throw explainFailure(error)
    }
  }

  async #redeem({ callback, redirectUri, state, verifier }: ExchangeOptions, fetch: Fetch) {
    let idToken = ''
    const tokenFetch: Fetch = async (url, init) => {
      // The library would drop a query from the redirect URI.
      if (init.body instanceof URLSearchParams) init.body.set('redirect_uri', redirectUri)
      const response = await fetch(url, init)
      const body: unknown = await response.json().catch(() => undefined)
      // GitHub reports errors with status 200.
      if (isRecord(body) && typeof body.error === 'string') throw providerError(body.error)
      if (!isRecord(body) || !response.ok) {
        throw providerError(response.status === 401 ? 'invalid_client' : '')
      }
      // The library takes one fixed issuer and trusts TLS for the signature, so the ID token is
      // kept from it and goes to verifyIdToken.
      const { id_token, ...rest } = body
      if (typeof id_token === 'string') idToken = id_token
      return Response.json(rest)
    }
    const current = new URL(redirectUri)
    current.search = callback.toString()
    // With a placeholder there is no one issuer to compare; the token's own is checked.
    if (this.issuer.includes(TENANT_PLACEHOLDER)) current.searchParams.set('iss', this.issuer)
    const configuration = this.#configuration(await this.#authentication(), tokenFetch)
    const checks = { expectedState: state, pkceCodeVerifier: verifier }
    const tokens = await client.authorizationCodeGrant(configuration, current, checks)
    return { accessToken: tokens.access_token, idToken }
  }

  async #withUserinfo<T extends Record<string, unknown> & { sub: string }>(
    payload: T,
    accessToken: string,
    fetch: Fetch,
  ): Promise<T> {
    const { groupsClaim, emailClaim } = this.#provider
    const lacksGroups = groupsClaim !== undefined && !groupsOf(payload, groupsClaim)
    const essential = !(payload.email || (emailClaim && payload[emailClaim])) || lacksGroups
    const wanted = essential || !payload.name || payload.email_verified === undefined
    if (!wanted || !this.#server.metadata.userinfo_endpoint) return payload
    const info = await client
      .fetchUserInfo(this.#configuration(client.None(), fetch), accessToken, payload.sub)
      .catch((error) => (essential ? Promise.reject(error) : undefined))
    // An address and its verified flag must come from the same answer.
    const email = payload.email || info?.email
    const verified = [payload, info].find(
      (source) => source?.email === email && source?.email_verified !== undefined,
    )
    return { ...info, ...payload, email, email_verified: verified?.email_verified }
  }

  async #authentication(): Promise<client.ClientAuth> {
    const { clientSecret, clientAuth } = this.#provider
    if (!clientSecret) return client.None()
    const secret =
      typeof clientSecret === 'string'
        ? clientSecret
        : await clientSecret().catch((cause) => {
            const message = 'The client secret could not be obtained. Tell your administrator.'
            throw new OidcError('invalid_config', message, { cause })
          })
    const methods = this.#server.metadata.token_endpoint_auth_methods_supported
    const method = clientAuth ?? (methods?.includes('client_secret_post') ? 'post' : 'basic')
    return method === 'post' ? client.ClientSecretPost(secret) : client.ClientSecretBasic(secret)
  }

  #configuration(authentication: client.ClientAuth, fetch: Fetch): client.Configuration {
    const { metadata } = this.#server
    const configuration = new client.Configuration(metadata, this.clientId, {}, authentication)
    configuration[client.customFetch] = fetch
    configuration.timeout = LIBRARY_TIMEOUT_SECONDS
    // guardFetch decides where plain HTTP is allowed.
    client.allowInsecureRequests(configuration)
    return configuration
  }
}
