import { hash } from 'node:crypto'
import { type ConfigService, readFields } from '@keywick/configs'
import type { TlsOptions } from '@keywick/upstream'
import type { Connector } from '../connector.js'
import { type Fixed, fixedOf } from './fixed.js'
import type { Instance } from './instance.js'
import {
  takesUpstreamSettings,
  type UpstreamSettings,
  upstreamSettings,
} from './upstream-settings.js'

const DEFAULT_MAX_CALLS = 2000

type Config = Readonly<Record<string, unknown>>

/** What an instance's settings say about its requests. */
export interface Route {
  maxCalls: number
  timeoutMs?: number | undefined
  tls?: TlsOptions | undefined
  /** The keys of settings that the others call for. */
  missing: readonly string[]
  /** Absent when the instance has no address that credentials could go to. */
  home?: Home | undefined
}

/** An instance's own upstream, and what is sent there. */
export interface Home {
  url: URL
  origin: string
  config: Config
  settings: UpstreamSettings
  tls: TlsOptions | undefined
  fixed: Fixed | undefined
  isPersonal: boolean
  /** The setting in whose place a user's own key stands. */
  keySetting: string | undefined
  /** `discovered`: the upstream may ask for it, and then names its provider. */
  oauth: 'set' | 'discovered' | undefined
  discoversOAuth: boolean
  /** People can sign in at a provider. */
  takesAccounts: boolean
  takesClientCredentials: boolean
  /** Stored with each credential, which is used only while its kind's place is the same. */
  places: { key: string; account: string }
}

const USUAL: Route = { maxCalls: DEFAULT_MAX_CALLS, missing: [] }
/** A reading is the same object until a setting changes. */
const routesByReading = new WeakMap<object, Route>()

export function routeOf(connector: Connector, config: Config): Route {
  let route = routesByReading.get(config)
  if (route) return route
  route = takesUpstreamSettings(connector.config) ? toRoute(connector, config) : USUAL
  routesByReading.set(config, route)
  return route
}

/** Nothing while the settings cannot be read. */
export function currentRoute({ connector, owner }: Instance, configs: ConfigService) {
  if (!connector || configs.locked) return undefined
  return takesUpstreamSettings(connector.config)
    ? routeOf(connector, configs.read(owner, connector.config))
    : USUAL
}

/** Those that are required, or else those that the upstream settings call for. */
export function missingSettings(
  { owner }: Instance,
  configs: ConfigService,
  route: Route | undefined,
): string[] {
  const required = configs.missing(owner)
  return required.length > 0 || !route?.missing.length ? required : [...route.missing]
}

/** A connector may define one of these names again after the spread. Then it is not ours. */
function ourSettings({ config: { shape } }: Connector, config: Config): UpstreamSettings {
  const entries = Object.entries(upstreamSettings).map(([name, schema]) => [
    name,
    shape[name] === schema ? config[name] : schema.safeParse(undefined).data,
  ])
  return Object.fromEntries(entries)
}

function addressOf({ upstream, config: schema }: Connector, config: Config): URL | null {
  if (upstream?.url) {
    try {
      return URL.parse(upstream.url(config) ?? '')
    } catch {
      // Most often over a setting that is still empty.
      return null
    }
  }
  const own = readFields(schema).filter(({ name }) => !(name in upstreamSettings))
  const [only, another] = own.filter(({ widget }) => widget === 'url')
  const field = own.find(({ name }) => /^(base)?url$/i.test(name)) ?? (another ? undefined : only)
  return field ? URL.parse(String(config[field.name])) : null
}

/** Sending nothing, or calling as nobody, would hide the mistake. */
function missingWithoutAddress({ upstream }: Connector, settings: UpstreamSettings): string[] {
  const isPersonal = settings.identity === 'personal'
  if (upstream?.url) return isPersonal ? ['a URL for personal credentials, or identity=shared'] : []
  const hasCredential = isPersonal || settings.oauthClientId || fixedOf(settings)
  return hasCredential
    ? ['an address for its credentials (base_url, or upstream.url in its code)']
    : []
}

function missingForOAuth({ upstream }: Connector, settings: UpstreamSettings): string[] {
  const { oauthIssuer, oauthTokenUrl, oauthClientId, oauthClientSecret, oauthPrivateKey } = settings
  if (!oauthClientId) return oauthClientSecret || oauthPrivateKey ? ['oauth_client_id'] : []
  return upstream?.discoversOAuth || oauthIssuer || oauthTokenUrl ? [] : ['oauth_issuer']
}

const digest = (...parts: unknown[]) => hash('sha256', JSON.stringify(parts), 'base64url')

function toHome(
  url: URL,
  connector: Connector,
  config: Config,
  settings: UpstreamSettings,
  tls: Route['tls'],
): Home {
  const { oauthIssuer, oauthTokenUrl, oauthAuthorizeUrl, oauthClientId, oauthGrant } = settings
  const { keySetting, keyOptions = [], discoversOAuth = false } = connector.upstream ?? {}
  const isPersonal = settings.identity === 'personal'
  const oauth = oauthClientId ? 'set' : discoversOAuth ? 'discovered' : undefined
  const hasSignIn = Boolean(oauthIssuer || oauthAuthorizeUrl || !oauthTokenUrl)
  const canProveItself = settings.oauthClientSecret || settings.oauthPrivateKey || !hasSignIn
  const wantsClient = oauthGrant === 'auto' ? canProveItself : oauthGrant === 'client_credentials'
  const address = url.origin + url.pathname.replace(/\/+$/, '') + url.search
  return {
    url,
    origin: url.origin,
    config,
    settings,
    tls,
    fixed: fixedOf(settings),
    isPersonal,
    keySetting,
    oauth,
    discoversOAuth,
    takesAccounts: !!oauth && hasSignIn && (isPersonal || oauthGrant !== 'client_credentials'),
    takesClientCredentials: oauth === 'set' && !isPersonal && Boolean(wantsClient),
    places: {
      // Sent in another part of the request, a key could be stored where an admin can read it.
      key: digest(address, ...keyOptions.map((name) => config[name])),
      account: digest(address, oauthIssuer, oauthTokenUrl, oauthClientId),
    },
  }
}

function toRoute(connector: Connector, config: Config): Route {
  const settings = ourSettings(connector, config)
  const { caCertificate: ca, clientCertificate: cert, clientKey: key } = settings
  const tls = ca || cert || key ? { ca, cert, key } : undefined
  const url = addressOf(connector, config)
  const isHttp = url !== null && /^https?:$/.test(url.protocol)
  return {
    maxCalls: settings.maxConcurrent ?? DEFAULT_MAX_CALLS,
    timeoutMs: settings.timeoutSeconds * 1000,
    tls,
    missing: [
      ...(isHttp ? missingForOAuth : missingWithoutAddress)(connector, settings),
      ...(!cert === !key ? [] : [cert ? 'client_key' : 'client_certificate']),
    ],
    home: isHttp ? toHome(url, connector, config, settings, tls) : undefined,
  }
}
