import { ConnectorError } from '../errors.js'
import { pathBelow, urlBelow } from '../http/confined-request.js'
import { nameOfPart, queryParts } from '../query-parts.js'
import type { Endpoint } from './endpoint.js'
import { matchPath } from './routes.js'
import { recordOf } from './values.js'

/** The input by which any GET follows a link that the API has given. */
export const NEXT_URL = 'next_url'

export const followsLinks = ({ method, inputSchema }: Endpoint): boolean =>
  method === 'GET' && !Object.hasOwn(recordOf(inputSchema.properties), NEXT_URL)

/**
 * Spreads a link over the operation's own parameters, so that checks and rules see them. What the
 * document does not declare stays in `next_url`, as a query. A link cannot reach another route.
 */
export function spreadLink(endpoint: Endpoint, input: Record<string, unknown>, baseUrl: string) {
  const link = String(input[NEXT_URL]).trim()
  const isRooted = link.startsWith(`${new URL(baseUrl).pathname.replace(/\/+$/, '')}/`)
  const url = urlBelow(baseUrl, isRooted ? new URL(baseUrl).origin + link : link)
  const spread = { ...input }
  if (!link.startsWith('?')) {
    const values = matchPath(endpoint.path, pathBelow(url, baseUrl))
    if (!values) {
      throw new ConnectorError(
        'invalid_input',
        `${NEXT_URL} is not a link to ${endpoint.path}. If it is the next page all the same, give only its query, from the "?" on, beside the path's parameters.`,
      )
    }
    for (const { name, in: place, property } of endpoint.parameters)
      if (place === 'path') spread[property] = values.get(name)
  }
  const declared = endpoint.parameters.filter((parameter) => parameter.in === 'query')
  const isStructure = (property: string, type: string) =>
    [recordOf(recordOf(endpoint.inputSchema.properties)[property]).type].flat().includes(type)
  for (const { name, property, explode, style } of declared) {
    const values = url.searchParams.getAll(name)
    if (values.length === 0) continue
    const delimiter = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' }[style] ?? ','
    const items = explode ? values : values.flatMap((value) => value.split(delimiter))
    spread[property] = isStructure(property, 'array') ? items : values.at(-1)
  }
  const given = queryParts(/\?[^#]*/.exec(link)?.[0] ?? '')
  const rest = given.filter((part) => !declared.some(({ name }) => name === nameOfPart(part)))
  spread[NEXT_URL] = `?${rest.join('&')}`
  return spread
}
