import type { Place } from './places.js'
import { schemesOf } from './read-auth.js'
import { listOf, type Node, recordOf, textOf } from './values.js'

const MAX_SCOPE_LENGTH = 2000

/** Swagger 2.0 has one flow on the scheme itself. */
function flowsOf(scheme: Node): { code: Node; client: Node } {
  const flows = scheme.flow ? { [textOf(scheme.flow)]: scheme } : recordOf(scheme.flows)
  return {
    code: recordOf(flows.authorizationCode ?? flows.accessCode),
    client: recordOf(flows.clientCredentials ?? flows.application),
  }
}

/** Those that the operations ask for, and not all that the provider has. */
function scopeOf(name: string, places: readonly Place[]): string | undefined {
  const scopes = places.flatMap(({ document, operation }) => {
    const choices = listOf(operation.security ?? document.security).map(recordOf)
    return listOf(choices.find((choice) => name in choice)?.[name]).map((each) => textOf(each))
  })
  const scope = [...new Set(scopes)].filter((each) => /^[!-~]+$/.test(each)).join(' ')
  return scope && scope.length <= MAX_SCOPE_LENGTH ? scope : undefined
}

/** The OAuth settings that the first scheme with a usable flow suggests, by key. */
export function readFlows(
  document: Node,
  places: readonly Place[],
  server: string | undefined,
): Record<string, string> | undefined {
  const address = (value: unknown) => {
    const text = textOf(value, 2000)
    const url = text ? URL.parse(text, server && URL.canParse(server) ? server : undefined) : null
    return url && /^https?:$/.test(url.protocol) && !url.username && !/[{}]/.test(text)
      ? url.href
      : undefined
  }
  for (const [name, value] of Object.entries(schemesOf(document))) {
    const scheme = recordOf(value)
    const { code, client } = flowsOf(scheme)
    const found = {
      oauth_issuer: address(scheme.openIdConnectUrl ?? scheme.oauth2MetadataUrl),
      oauth_token_url: address(code.tokenUrl ?? client.tokenUrl),
      oauth_authorize_url: address(code.authorizationUrl),
      oauth_scope: scopeOf(name, places),
    }
    if (!found.oauth_issuer && !found.oauth_token_url) continue
    return Object.fromEntries(
      Object.entries(found).flatMap(([key, text]) => (text ? [[key, text]] : [])),
    )
  }
  return undefined
}
