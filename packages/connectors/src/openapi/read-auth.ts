import { HEADER_NAME } from '../credentials/lines.js'
import type { Auth } from './endpoint.js'
import { type Node, type Note, recordOf, textOf } from './values.js'

function authOf(scheme: Node): Auth | undefined {
  const type = textOf(scheme.type === 'http' ? scheme.scheme : scheme.type).toLowerCase()
  if (type === 'basic') return { type }
  if (['bearer', 'oauth2', 'openidconnect'].includes(type)) return { type: 'bearer' }
  const [place, name] = [scheme.in, textOf(scheme.name)]
  if (type !== 'apikey' || !name) return undefined
  if (place === 'query') return { type: place, name }
  return (place === 'header' || place === 'cookie') && HEADER_NAME.test(name)
    ? { type: place, name }
    : undefined
}

export const schemesOf = (document: Node): Node =>
  recordOf(recordOf(document.components).securitySchemes ?? document.securityDefinitions)

export const needsSignIn = (scheme: unknown) =>
  /^(oauth2|openIdConnect)$/.test(textOf(recordOf(scheme).type))

/** A header before the query, which ends up in servers' logs. */
export function preferredWay(ways: readonly Auth[], hasUsername: boolean): Auth | undefined {
  const fit = ways.filter(({ type }) => (type === 'basic') === hasUsername)
  return fit.find(({ type }) => type === 'header' || type === 'bearer') ?? fit[0] ?? ways[0]
}

/** The ways in which an operation takes a credential, or nothing if the document does not say. */
export function readAuth(document: Node, operation: Node, note: Note): Auth[] | undefined {
  const schemes = schemesOf(document)
  const security = operation.security ?? document.security
  if (!Array.isArray(security)) {
    // Many documents define a scheme and forget to require it.
    const defined = Object.values(schemes).flatMap((scheme) => authOf(recordOf(scheme)) ?? [])
    return defined.length > 0 ? defined : undefined
  }
  const choices = security
    .map((choice) => Object.keys(recordOf(choice)))
    .filter((names) => names.length > 0)
  const ways = (names: string[]) => names.flatMap((name) => authOf(recordOf(schemes[name])) ?? [])
  const usable = choices.filter((names) => names.length === 1).flatMap(ways)
  if (usable.length > 0 || choices.length === 0) return usable
  const wanted = textOf(choices.map((names) => names.join(' with ')).join(' or '))
  note(
    `It asks for ${wanted}, so one goes into credential and the others into secret_headers or secret_query.`,
  )
  const partial = choices.flatMap(ways)
  return partial.length > 0 ? partial : undefined
}
