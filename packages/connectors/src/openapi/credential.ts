import { fixedOf, isFixed } from '../credentials/fixed.js'
import type { HttpRequest } from '../http/send.js'
import { percentEncode } from '../http/styles.js'
import { nameOfPart, queryParts } from '../query-parts.js'
import type { Auth } from './endpoint.js'
import { preferredWay } from './read-auth.js'
import type { Settings } from './settings.js'

function chooseAuth(ways: Auth[] | undefined, settings: Settings): Auth | undefined {
  const { auth, authName, credential, username } = settings
  if (!credential && !username) return undefined
  if (auth !== 'auto')
    return auth === 'bearer' || auth === 'basic' ? { type: auth } : { type: auth, name: authName }
  if (!ways) return { type: username ? 'basic' : 'bearer' }
  // Of two keys, the credential is the one that no fixed value gives.
  const fixed =
    ways.length > 1 && (settings.secretHeaders ?? settings.secretQuery) && fixedOf(settings)
  const open = fixed
    ? ways.filter((way) => !('name' in way && isFixed(fixed, way.type, way.name)))
    : ways
  return preferredWay(open.length > 0 ? open : ways, Boolean(username))
}

function withPrefix(credential: string, prefix: string | undefined): string {
  if (!prefix || credential.trim().toLowerCase().startsWith(`${prefix.toLowerCase()} `))
    return credential
  return `${prefix} ${credential.trim()}`
}

/** Adds the instance's credential to a request, in place of any parameter of the same name. */
export function addCredential(
  { url, headers }: Pick<HttpRequest, 'url' | 'headers'>,
  ways: Auth[] | undefined,
  settings: Settings,
): void {
  const auth = chooseAuth(ways, settings)
  const { credential = '', username, authPrefix } = settings
  if (auth?.type === 'bearer')
    headers.authorization = withPrefix(
      credential.trim().replace(/^bearer +/i, ''),
      authPrefix ?? 'Bearer',
    )
  else if (auth?.type === 'basic') {
    const pair =
      username || !credential.includes(':') ? `${username ?? ''}:${credential}` : credential
    headers.authorization = `Basic ${Buffer.from(pair).toString('base64')}`
  } else if (auth?.type === 'header')
    headers[auth.name.toLowerCase()] = withPrefix(credential, authPrefix)
  else if (auth?.type === 'query') {
    const others = queryParts(url.search).filter((part) => nameOfPart(part) !== auth.name)
    url.search = [...others, [auth.name, credential.trim()].map(percentEncode).join('=')].join('&')
  } else if (auth?.type === 'cookie') {
    const others = headers.cookie?.split('; ').filter((part) => !part.startsWith(`${auth.name}=`))
    headers.cookie = [...(others ?? []), `${auth.name}=${credential.trim()}`].join('; ')
  }
}
