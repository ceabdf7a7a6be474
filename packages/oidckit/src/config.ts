import { type AppleKey, appleClientSecret } from './apple.js'
import { OidcError, quoted } from './errors.js'

/** A preset, or `oidc` for any issuer with a discovery document, such as Okta or Keycloak. */
export type ProviderType = 'oidc' | 'google' | 'apple' | 'github' | 'discord' | 'entra'

/** One identity provider. It is plain JSON unless `clientSecret` is a function. */
export interface ProviderConfig {
  /** The default is the provider's name if that is a preset, else `oidc`. */
  type?: ProviderType
  clientId: string
  /** A function is called for each exchange. A public client has no secret. */
  clientSecret?: string | (() => Promise<string>)
  /** For Apple: the key that mints the client secret. */
  appleKey?: Omit<AppleKey, 'clientId'>
  /** Required for `oidc`. For a preset, another host, such as a GitHub Enterprise Server. */
  issuer?: string
  /** Replaces the default scopes. `openid` is added wherever it applies. */
  scopes?: readonly string[]
  /** Further parameters of the authorization URL, such as `prompt`. */
  authParams?: Readonly<Record<string, string>>
  /** The default is `post` if the provider lists it, else `basic`. */
  clientAuth?: 'basic' | 'post'
  /** The claim that lists groups: a name, or a path such as `realm_access.roles`. */
  groupsClaim?: string
  /** For Entra: a tenant's ID or domain, `organizations`, `consumers` or `common` (the default). */
  tenant?: string
  /** The IDs of the tenants that may sign in. Required with `common` and `organizations`. */
  allowedTenants?: readonly string[]
  /** Count an e-mail as verified when the provider does not say, or Google does not host it. */
  trustEmail?: boolean
  /** Count an e-mail as verified even when the provider says that it is not. */
  trustUnverifiedEmail?: boolean
  /**
   * The claim that holds the address of a user without `email`, such as Entra's `preferred_username`.
   * No provider vouches for it, so it counts as verified only with `trustEmail`.
   */
  emailClaim?: string
  /** Permits plain HTTP beyond loopback. */
  allowHttp?: boolean
}

/** What a preset supplies. */
export interface ProviderDefaults {
  issuer: string
  scopes: readonly string[]
  authParams: Readonly<Record<string, string>>
}

/** A provider's settings with the defaults filled in. */
export type ResolvedProvider = ProviderConfig & ProviderDefaults & { type: ProviderType }

const OPENID_SCOPES = ['openid', 'email', 'profile']
const PRESETS = new Map<string, ProviderDefaults>([
  ['google', { issuer: 'https://accounts.google.com', scopes: OPENID_SCOPES, authParams: {} }],
  [
    'apple',
    {
      issuer: 'https://appleid.apple.com',
      scopes: ['openid', 'email', 'name'],
      authParams: { response_mode: 'form_post' },
    },
  ],
  [
    'github',
    {
      issuer: 'https://github.com/login/oauth',
      scopes: ['read:user', 'user:email'],
      authParams: {},
    },
  ],
  ['discord', { issuer: 'https://discord.com', scopes: ['identify', 'email'], authParams: {} }],
  [
    'entra',
    {
      issuer: 'https://login.microsoftonline.com/common/v2.0',
      scopes: OPENID_SCOPES,
      authParams: {},
    },
  ],
])
const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/

export const invalidConfig = (message: string) => new OidcError('invalid_config', message)

/** The defaults of `google`, `apple`, `github`, `discord` or `entra`. */
export function defaultsFor(name: string): ProviderDefaults | undefined {
  return structuredClone(PRESETS.get(name.trim().toLowerCase()))
}

/** GitHub and Discord speak plain OAuth 2. */
export const hasIdToken = (type: ProviderType) => type !== 'github' && type !== 'discord'

export function secureUrl(text: string, what: string, allowHttp = false): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  const plainIsFine = url?.protocol === 'http:' && (allowHttp || LOOPBACK.test(url.hostname))
  if (url && (url.protocol === 'https:' || plainIsFine) && !url.username && !url.password)
    return url
  throw invalidConfig(`${what} must be an https:// URL with no password in it.`)
}

function issuerOf(type: ProviderType, config: ProviderConfig): string {
  const given = config.issuer?.trim().replace(/\/\.well-known\/openid-configuration\/?$/, '')
  const url = secureUrl(given || (PRESETS.get(type)?.issuer ?? ''), 'The issuer', config.allowHttp)
  if (url.search || url.hash) throw invalidConfig('Remove the "?" or "#" part of the issuer.')
  if (type === 'github') return `${url.origin}/login/oauth`
  if (type !== 'entra') return url.href.replace(/\/$/, '')
  const tenant = (config.tenant?.trim() || url.pathname.split('/')[1] || 'common').toLowerCase()
  if (/^\w[\w.-]*$/.test(tenant)) return `${url.origin}/${tenant}/v2.0`
  throw invalidConfig(`${quoted(tenant)} is not a tenant. Use its ID or its domain.`)
}

export function resolveProvider(name: string, config: ProviderConfig): ResolvedProvider {
  const named = (config.type ?? name).trim().toLowerCase()
  const preset = PRESETS.get(named)
  if (!preset && config.type && named !== 'oidc') {
    throw invalidConfig(`The type must be oidc or one of ${[...PRESETS.keys()].join(', ')}.`)
  }
  const type = preset ? (named as ProviderType) : 'oidc'
  const clientId = config.clientId?.trim()
  if (!clientId) throw invalidConfig('The client ID is missing. Copy it from the provider.')

  const { appleKey, clientSecret: given } = config
  const clientSecret =
    (typeof given === 'string' ? given.trim() : given) ||
    (appleKey && appleClientSecret({ ...appleKey, clientId }))
  if (!clientSecret && type !== 'oidc' && type !== 'entra') {
    const what = type === 'apple' ? 'The Apple key' : 'The client secret'
    throw invalidConfig(`${what} is missing. Copy it from the provider.`)
  }
  const written = config.scopes?.flatMap((scope) => scope.split(/[\s,]+/)).filter(Boolean)
  const scopes = written?.length ? written : (preset?.scopes ?? OPENID_SCOPES)
  return {
    ...config,
    type,
    clientId,
    clientSecret: clientSecret || undefined,
    issuer: issuerOf(type, config),
    scopes: [...new Set(hasIdToken(type) ? ['openid', ...scopes] : scopes)],
    authParams: { ...preset?.authParams, ...config.authParams },
    groupsClaim: config.groupsClaim?.trim() || undefined,
    emailClaim: config.emailClaim?.trim() || undefined,
    allowedTenants: config.allowedTenants?.map((id) => id.trim().toLowerCase()).filter(Boolean),
  }
}
