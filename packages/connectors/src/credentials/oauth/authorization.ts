import * as oauth from 'openid-client'
import type { Registration, Secret } from '../stored.js'
import { Client } from './client.js'
import { findProvider, type Provider } from './discovery.js'
import { askForTokens, given } from './grants.js'
import { textsOf, type Way } from './provider-request.js'
import { misconfigured, Refusal } from './refusal.js'
import { register } from './registration.js'

/** A sign-in that waits for its provider. */
export interface Authorization {
  state: string
  verifier: string
  redirectUri: string
  issuer: string | undefined
  resource: string | undefined
  registration: Registration | undefined
}

/** The admin's scope is sent as it is. Any other gains what brings a refresh token. */
function scopeFor({ home }: Way, { metadata, scope }: Provider): string | undefined {
  if (home.settings.oauthScope) return scope
  const offered = textsOf(metadata.scopes_supported)
  const extras = [...(scope ? [] : ['openid']), 'offline_access'].filter((each) =>
    offered.includes(each),
  )
  return [...new Set([...(scope?.split(' ') ?? []), ...extras])].join(' ')
}

/** Starts the authorization code flow with PKCE, and gives the address to send the browser to. */
export async function authorize(
  way: Way,
  options: {
    app: { name: string; redirectUri: string }
    registered: Registration | undefined
    withResource: boolean
  },
): Promise<{ url: string; authorization: Authorization }> {
  const { settings } = way.home
  const provider = await findProvider(way)
  const endpoint = provider.metadata.authorization_endpoint
  if (!endpoint)
    throw misconfigured('The provider has no page to sign in at. Set oauth_authorize_url.')
  const authorization: Authorization = {
    state: oauth.randomState(),
    verifier: oauth.randomPKCECodeVerifier(),
    redirectUri: options.app.redirectUri,
    issuer: provider.issuer,
    resource: options.withResource ? provider.resource : undefined,
    registration: settings.oauthClientId
      ? undefined
      : await register(way, provider, options.app, options.registered),
  }
  const scope = scopeFor(way, provider)
  // OpenID Connect grants offline access only with it.
  const needsConsent = scope?.split(' ').includes('offline_access')
  const url = oauth.buildAuthorizationUrl(
    new Client(way, provider, authorization.registration).configure(),
    given({
      redirect_uri: authorization.redirectUri,
      state: authorization.state,
      code_challenge: await oauth.calculatePKCECodeChallenge(authorization.verifier),
      code_challenge_method: 'S256',
      scope,
      audience: settings.oauthAudience,
      resource: authorization.resource,
      prompt: needsConsent && !new URL(endpoint).searchParams.has('prompt') ? 'consent' : undefined,
    }),
  )
  return { url: url.href, authorization }
}

/** Turns the provider's answer into tokens. Gives nothing if it is worth another try without `resource`. */
export async function exchange(
  way: Way,
  authorization: Authorization,
  answer: URLSearchParams,
): Promise<(Secret & { account: string | undefined }) | undefined> {
  const { state, verifier, redirectUri, issuer, resource, registration } = authorization
  if (answer.has('error')) {
    const refusal = new Refusal(400, Object.fromEntries(answer))
    if (resource && refusal.mayBeAboutResource && refusal.reason !== 'access_denied')
      return undefined
    throw refusal
  }
  const provider = await findProvider(way, issuer)
  const callback = new URL(`${redirectUri}?${answer}`)
  // With bare endpoints there is no issuer to compare it with.
  if (!issuer) callback.searchParams.delete('iss')
  const checks = { expectedState: state, pkceCodeVerifier: verifier }
  let hasDroppedResource = false
  try {
    const client = new Client(way, provider, registration)
    const secret = await askForTokens(client, resource, (config, parameters) => {
      hasDroppedResource = resource !== parameters.resource
      return oauth.authorizationCodeGrant(config, callback, checks, parameters)
    })
    return {
      ...secret,
      renewAt: secret.refreshToken ? secret.renewAt : undefined,
      issuer,
      registration,
    }
  } catch (error) {
    // The refused request may have used the code up.
    if (hasDroppedResource && error instanceof Refusal) return undefined
    throw error
  }
}
