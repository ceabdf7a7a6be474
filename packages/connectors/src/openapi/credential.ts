import { nameOfPart, queryParts } from '../http/confined-request.js'
import type { HttpRequest } from '../http/send.js'
import { percentEncode } from '../http/styles.js'
import type { Auth } from './endpoint.js'
import type { Settings } from './settings.js'

function chooseAuth(
  ways: Auth[] | undefined,
  { auth, authName, credential, username }: Settings,
): Auth | undefined {
  if (!credential && !username) return undefined
  if (auth !== 'auto')
    return auth === 'bearer' || auth === 'basic' ? { type: auth } : { type: auth, name: authName }
  if (!ways) return { type: username ? 'basic' : 'bearer' }
  return ways.find(({ type }) => (type === 'basic') === Boolean(username)) ?? ways[0]
}

/** Adds the instance's credential to a request, in place of any parameter of the same name. */
export function addCredential(
  { url, headers }: Pick<HttpRequest, 'url' | 'headers'>,
  ways: Auth[] | undefined,
  settings: Settings,
): void {
  const auth = chooseAuth(ways, settings)
  const { credential = '', username } = settings
  if (auth?.type === 'bearer')
    headers.authorization = `Bearer ${credential.trim().replace(/^bearer +/i, '')}`
  else if (auth?.type === 'basic') {
    const pair =
      username || !credential.includes(':') ? `${username ?? ''}:${credential}` : credential
    headers.authorization = `Basic ${Buffer.from(pair).toString('base64')}`
  } else if (auth?.type === 'header') headers[auth.name.toLowerCase()] = credential
  else if (auth?.type === 'query') {
    const others = queryParts(url.search).filter((part) => nameOfPart(part) !== auth.name)
    url.search = [...others, [auth.name, credential.trim()].map(percentEncode).join('=')].join('&')
  } else if (auth?.type === 'cookie') {
    const others = headers.cookie?.split('; ').filter((part) => !part.startsWith(`${auth.name}=`))
    headers.cookie = [...(others ?? []), `${auth.name}=${credential.trim()}`].join('; ')
  }
}
