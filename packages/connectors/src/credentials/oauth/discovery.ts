import { printable } from '@keywick/support'
import type { ServerMetadata } from 'openid-client'
import type { Home } from '../route.js'
import { askProvider, textOf, textsOf, type Way } from './provider-request.js'
import { misconfigured } from './refusal.js'

const KEEP_MS = 3_600_000
const WELL_KNOWN = /\/\.well-known\/(openid-configuration|oauth-authorization-server)/
const ENDPOINTS = ['authorization', 'token', 'registration', 'revocation'] as const

/** An instance's provider, and what to ask it for. */
export interface Provider {
  metadata: ServerMetadata
  /** Absent when the admin gave only endpoints. */
  issuer: string | undefined
  resource: string | undefined
  scope: string | undefined
}

const quoted = (text: string) => `"${printable(text.slice(0, 200))}"`
const withoutSlash = (text: string) => text.replace(/\/+$/, '')

/** An address that a document names must be as well guarded as the document was. */
function checkedAddress(text: string, from: URL): URL {
  const url = URL.parse(text)
  const isFit =
    url?.protocol === 'https:' || (url?.protocol === 'http:' && from.protocol === 'http:')
  if (url && isFit && !url.username) return url
  throw misconfigured(`${from.host} names ${quoted(text)} for OAuth, which is no https:// address.`)
}

async function firstDocument(way: Way, addresses: readonly string[], field: string) {
  let outage: unknown
  for (const address of new Set(addresses)) {
    // Some servers answer 500 for a path that they do not have.
    const answer = await askProvider(way, address).catch((error) => {
      outage ??= error
      if (!/HTTP 5\d\d/.test(error.message)) throw error
    })
    if (answer?.status === 200 && answer.fields[field]) return answer.fields
  }
  if (outage) throw outage
  return undefined
}

/** By RFC 8414 and by OpenID Connect Discovery, which put the issuer's path in different places. */
async function readMetadata(way: Way, issuer: string): Promise<ServerMetadata | undefined> {
  const url = new URL(issuer)
  const [origin, path] = [url.origin, withoutSlash(url.pathname)]
  const addresses = WELL_KNOWN.test(path)
    ? [issuer]
    : [
        `${origin}/.well-known/oauth-authorization-server${path}`,
        `${origin}/.well-known/openid-configuration${path}`,
        `${origin}${path}/.well-known/openid-configuration`,
      ]
  const fields = await firstDocument(way, addresses, 'token_endpoint')
  if (!fields) return undefined
  const published = textOf(fields.issuer) ?? ''
  // Entra answers for a tenant's name with its ID, so the admin's own choice may differ in its path.
  const isSame =
    issuer === way.home.settings.oauthIssuer
      ? URL.parse(published)?.origin === origin
      : withoutSlash(published) === origin + path
  if (!isSame)
    throw misconfigured(
      `The provider at ${url.host} calls itself ${quoted(published)}. Set oauth_issuer to that, if you trust it.`,
    )
  for (const name of ENDPOINTS) {
    const endpoint = fields[`${name}_endpoint`]
    if (endpoint) checkedAddress(String(endpoint), url)
  }
  return fields as ServerMetadata
}

/** What the upstream says of itself, by RFC 9728. Without that, it may be its own provider. */
async function readResource(way: Way) {
  const { url, origin } = way.home
  const accept = 'application/json, text/event-stream'
  const probe = {
    method: 'POST',
    headers: { accept, 'content-type': 'application/json' },
    body: '{}',
  }
  const challenge = (await askProvider(way, url.href, probe)).headers.get('www-authenticate') ?? ''
  const parameter = (name: string) =>
    new RegExp(`(?:^|[\\s,])${name}=(?:"([^"]*)"|([^\\s,]+))`, 'i')
      .exec(challenge)
      ?.slice(1)
      .find(Boolean)
  const named = parameter('resource_metadata')
  const path = withoutSlash(url.pathname)
  const usual = [path, ''].map((end) => `${origin}/.well-known/oauth-protected-resource${end}`)
  const addresses = named ? [checkedAddress(named, url).href, ...usual] : usual
  const fields = (await firstDocument(way, addresses, 'authorization_servers')) ?? {}
  const resource = textOf(fields.resource) ?? origin + path
  // Otherwise a server could collect tokens that are meant for another.
  const claimed = URL.parse(resource)
  if (claimed?.origin !== origin || !`${path}/`.startsWith(`${withoutSlash(claimed.pathname)}/`))
    throw misconfigured(
      `${url.host} asks for tokens for ${quoted(resource)}, which is not its address.`,
    )
  const [issuer = origin] = textsOf(fields.authorization_servers)
  checkedAddress(issuer, url)
  const scope = parameter('scope') ?? textOf(textsOf(fields.scopes_supported).join(' '))
  return { issuer, resource, scope }
}

async function lookUp(way: Way, knownIssuer: string | undefined): Promise<Provider> {
  const { settings, discoversOAuth, url } = way.home
  const { oauthIssuer, oauthTokenUrl, oauthAuthorizeUrl, oauthAudience, oauthScope } = settings
  const isNamed = Boolean(oauthIssuer ?? oauthTokenUrl ?? knownIssuer)
  const found = isNamed ? undefined : await readResource(way)
  const issuer = oauthIssuer ?? knownIssuer ?? found?.issuer
  const published = issuer ? await readMetadata(way, issuer) : undefined
  if (!published && !oauthTokenUrl) {
    throw misconfigured(
      oauthIssuer
        ? `${oauthIssuer} publishes no OAuth metadata. Check oauth_issuer, or set oauth_token_url.`
        : `${url.host} names no OAuth provider. Give it a key, or set oauth_issuer.`,
    )
  }
  const metadata = {
    issuer: issuer ?? oauthTokenUrl ?? '',
    ...published,
    ...(oauthTokenUrl && { token_endpoint: oauthTokenUrl }),
    ...(oauthAuthorizeUrl && { authorization_endpoint: oauthAuthorizeUrl }),
  }
  const audience = oauthAudience && URL.canParse(oauthAudience) ? oauthAudience : undefined
  const own = discoversOAuth ? url.origin + withoutSlash(url.pathname) : undefined
  const resource = settings.oauthSendResource ? (audience ?? found?.resource ?? own) : undefined
  return { metadata, issuer: published && issuer, resource, scope: oauthScope ?? found?.scope }
}

const known = new WeakMap<Home, Map<string | undefined, { provider: Provider; until: number }>>()

/** With `issuer`, that provider, whichever one the upstream names today. */
export async function findProvider(way: Way, issuer?: string): Promise<Provider> {
  const byIssuer = known.get(way.home) ?? new Map()
  known.set(way.home, byIssuer)
  const kept = byIssuer.get(issuer)
  if (kept && kept.until > Date.now()) return kept.provider
  // A provider that cannot be looked up right now may still give tokens.
  const provider = await lookUp(way, issuer).catch(
    (error) => kept?.provider ?? Promise.reject(error),
  )
  byIssuer.set(issuer, { provider, until: Date.now() + KEEP_MS })
  return provider
}
