import type { Setting } from '@keywick/configs'
import { type Instance, upstreamSettings } from '@keywick/connectors'
import type { Visit } from '../../visit.js'

/** One way in which an instance proves itself to its upstream. Settings are named by property. */
export interface Way {
  id: string
  title: string
  text: string
  asks: string[]
  /** Shown folded. */
  offers: string[]
  /** What choosing it sets. */
  sets: Record<string, string>
}

const FIXED = ['headers', 'secretHeaders', 'secretQuery']
const TRANSPORT = [
  'caCertificate',
  'clientCertificate',
  'clientKey',
  'keepCookies',
  'timeoutSeconds',
]
const CLIENT = ['oauthClientId', 'oauthClientSecret', 'oauthScope']
const OAUTH_OPTIONS = ['oauthAudience', 'oauthPrivateKey', 'oauthKeyId', 'oauthSendResource']

export const isUpstreamSetting = ({ name, schema }: Setting): boolean =>
  Reflect.get(upstreamSettings, name) === schema

/** A connector's own settings that hold its key, or say how that is sent. */
export function keySettingsOf({ connector }: Instance): string[] {
  const { keySetting, keyOptions = [] } = connector?.upstream ?? {}
  return keySetting ? [...keyOptions, keySetting] : []
}

export function waysOf(instance: Instance): Way[] {
  const { keySetting, keyOptions = [], discoversOAuth } = instance.connector?.upstream ?? {}
  const noKey = keySetting ? { [keySetting]: '' } : {}
  const noOAuth = { oauthClientId: '', oauthClientSecret: '', oauthPrivateKey: '', oauthGrant: '' }
  const provider = ['oauthIssuer', 'oauthAuthorizeUrl', 'oauthTokenUrl', ...CLIENT]
  const signIn = {
    asks: discoversOAuth ? [] : provider,
    offers: [...(discoversOAuth ? provider : []), ...OAUTH_OPTIONS, ...FIXED, ...TRANSPORT],
  }
  const key = keySetting ? keySettingsOf(instance) : ['secretHeaders']
  return [
    {
      id: 'key',
      title: 'One key for everyone',
      text: 'An API key, a token or a password.',
      asks: key,
      offers: [...FIXED.filter((name) => !key.includes(name)), ...TRANSPORT],
      sets: { identity: '', ...noOAuth },
    },
    {
      id: 'client',
      title: 'OAuth, as a service',
      text: 'Client credentials. No person signs in.',
      asks: ['oauthIssuer', 'oauthTokenUrl', ...CLIENT],
      offers: [...OAUTH_OPTIONS, ...FIXED, ...TRANSPORT],
      sets: { identity: '', oauthGrant: 'client_credentials', ...noKey },
    },
    {
      id: 'account',
      title: 'OAuth, one account for everyone',
      text: 'An admin signs in once.',
      ...signIn,
      sets: { identity: '', oauthGrant: 'authorization_code', ...noKey },
    },
    {
      id: 'own-account',
      title: 'OAuth, each user as themselves',
      text: 'Each user signs in before their first call.',
      ...signIn,
      sets: { identity: 'personal', oauthGrant: 'authorization_code', ...noKey },
    },
    {
      id: 'own-key',
      title: 'Each user’s own key',
      text: 'Each user pastes a key before their first call.',
      asks: [...keyOptions],
      offers: [...FIXED, ...TRANSPORT],
      sets: { identity: 'personal', ...noOAuth, ...noKey },
    },
    {
      id: 'none',
      title: 'No credential',
      text: 'It is open, or a certificate lets you in.',
      asks: [],
      offers: ['headers', ...TRANSPORT],
      sets: { identity: '', ...noOAuth, ...noKey, secretHeaders: '', secretQuery: '' },
    },
  ]
}

/** The way that the settings show, or else the one that the document or the kind suggests. */
export function likelyWay(visit: Visit, instance: Instance): string {
  const settings = visit.app.configs.list(instance.owner)
  const value = (name: string) => settings.find((each) => each.name === name)?.value
  const isSet = (name = '') => settings.some((each) => each.name === name && each.isSet)
  const { keySetting, discoversOAuth } = instance.connector?.upstream ?? {}
  const grant = value('oauthGrant')
  if (value('identity') === 'personal')
    return isSet('oauthClientId') || grant === 'authorization_code' ? 'own-account' : 'own-key'
  if (grant !== 'auto') return grant === 'client_credentials' ? 'client' : 'account'
  if (isSet('oauthClientId'))
    return visit.app.connectors.credentials.find(instance.id) ? 'account' : 'client'
  if (isSet(keySetting) || isSet('secretHeaders') || isSet('secretQuery')) return 'key'
  if (discoversOAuth || isSet('oauthAuthorizeUrl') || isSet('oauthIssuer')) return 'own-account'
  return isSet('oauthTokenUrl') ? 'client' : 'key'
}
