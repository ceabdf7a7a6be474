import * as oauth from 'openid-client'
import type { Secret } from '../stored.js'
import { Client } from './client.js'
import { findProvider } from './discovery.js'
import type { Way } from './provider-request.js'
import { Refusal } from './refusal.js'

const MAX_RENEWAL_MARGIN_MS = 60_000
/** GitHub's and Slack's words for `invalid_grant` are among them. */
const ENDED =
  /^(invalid_grant|invalid_token|(bad|invalid)_refresh_token|(login|consent|interaction)_required)$/

type Parameters = Record<string, string | undefined>
type Tokens = oauth.TokenEndpointResponse

export const given = (parameters: Parameters): Record<string, string> =>
  Object.fromEntries(
    Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  )

/** Asks for tokens, and again without `resource` if the provider will not have it. */
export async function askForTokens(
  client: Client,
  resource: string | undefined,
  request: (config: oauth.Configuration, resource: Record<string, string>) => Promise<Tokens>,
): Promise<Secret & { account: string | undefined }> {
  const askedAt = Date.now()
  let tokens: Tokens
  try {
    tokens = await client.ask((config) => request(config, given({ resource })))
  } catch (error) {
    if (!(resource && error instanceof Refusal && error.mayBeAboutResource)) throw error
    return askForTokens(client, undefined, request)
  }
  const lifetime = tokens.expires_in && tokens.expires_in * 1000
  return {
    token: tokens.access_token,
    refreshToken: tokens.refresh_token,
    expiresAt: lifetime && askedAt + lifetime,
    renewAt: lifetime && askedAt + lifetime - Math.min(lifetime / 4, MAX_RENEWAL_MARGIN_MS),
    resource,
    account: tokens.account as string | undefined,
  }
}

export async function clientCredentials(way: Way): Promise<Secret> {
  const provider = await findProvider(way)
  const asked = given({ scope: provider.scope, audience: way.home.settings.oauthAudience })
  return askForTokens(new Client(way, provider), provider.resource, (config, resource) =>
    oauth.clientCredentialsGrant(config, { ...asked, ...resource }),
  )
}

const clientOf = async (way: Way, { issuer, registration }: Secret) =>
  new Client(way, await findProvider(way, issuer), registration)

export async function refresh(way: Way, old: Secret, refreshToken: string): Promise<Secret> {
  const fresh = await askForTokens(await clientOf(way, old), old.resource, (config, resource) =>
    oauth.refreshTokenGrant(config, refreshToken, resource),
  )
  return { ...old, ...fresh, refreshToken: fresh.refreshToken ?? refreshToken }
}

/** Whether only a new sign-in can help. A client that the admin gave can be mended in the settings. */
export function hasEnded(error: unknown, { registration }: Secret): error is Refusal {
  if (!(error instanceof Refusal)) return false
  return (
    ENDED.test(error.reason) || (registration !== undefined && error.reason === 'invalid_client')
  )
}

/** Ends a grant at a provider that offers it. */
export async function revoke(way: Way, secret: Secret): Promise<void> {
  const client = await clientOf(way, secret)
  if (!client.provider.metadata.revocation_endpoint) return
  await client.ask((config) => oauth.tokenRevocation(config, secret.refreshToken ?? secret.token))
}
