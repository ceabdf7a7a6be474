import type { Registration } from '../stored.js'
import type { Provider } from './discovery.js'
import { askProvider, textOf, textsOf, type Way } from './provider-request.js'
import { misconfigured, Refusal } from './refusal.js'

const AUTH_METHODS = ['none', 'client_secret_basic', 'client_secret_post']

/** Registers this app with a provider, by RFC 7591, unless `kept` still holds. */
export async function register(
  way: Way,
  { metadata }: Provider,
  app: { name: string; redirectUri: string },
  kept: Registration | undefined,
): Promise<Registration> {
  const { issuer, registration_endpoint: endpoint } = metadata
  const { name, redirectUri } = app
  const isKeptFit = kept?.issuer === issuer && kept.redirectUri === redirectUri
  if (isKeptFit && (kept.secretExpiresAt ?? Infinity) > Date.now()) return kept
  if (!endpoint) {
    throw misconfigured(
      `The provider does not let apps register themselves. Register ${redirectUri} there, and set oauth_client_id.`,
    )
  }
  const offered = textsOf(metadata.token_endpoint_auth_methods_supported)
  const grants = textsOf(metadata.grant_types_supported)
  const canRefresh = grants.length === 0 || grants.includes('refresh_token')
  const authMethod = AUTH_METHODS.find((each) => offered.includes(each)) ?? 'client_secret_basic'
  const { status, fields } = await askProvider(way, endpoint, {
    method: 'POST',
    headers: { accept: 'application/json', 'content-type': 'application/json' },
    body: JSON.stringify({
      client_name: name,
      redirect_uris: [redirectUri],
      grant_types: ['authorization_code', ...(canRefresh ? ['refresh_token'] : [])],
      response_types: ['code'],
      token_endpoint_auth_method: authMethod,
    }),
  })
  const clientId = textOf(fields.client_id)
  if (status > 299 || !clientId) throw new Refusal(status, fields)
  return {
    issuer,
    redirectUri,
    clientId,
    clientSecret: textOf(fields.client_secret),
    authMethod: textOf(fields.token_endpoint_auth_method),
    secretExpiresAt: Number(fields.client_secret_expires_at) * 1000 || undefined,
  }
}
