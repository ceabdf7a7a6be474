import { OAuthError } from './errors.js'
import { isLoopback } from './redirect-uris.js'
import { AUTH_METHODS, GRANT_TYPES } from './registered-clients.js'

/** The only scope: a token acts with its user's access. */
export const SCOPE = 'mcp'

const WELL_KNOWN =
  /^(?:\/mcp)?\/\.well-known\/(oauth-protected-resource|oauth-authorization-server|openid-configuration)(\/.*?)??\/?$/

/** The addresses of the authorization server and of `/mcp`, and the documents that publish them. */
export class Site {
  readonly issuer: string
  readonly #url: URL
  readonly #prefix: string
  readonly #takesDocuments: boolean

  constructor(issuer: string, takesDocuments: boolean) {
    this.#takesDocuments = takesDocuments
    this.issuer = issuer
    this.#url = new URL(issuer)
    this.#prefix = this.#url.pathname.replace(/\/$/, '')
  }

  /** A client insists on the name that it was given, and people write this machine's in three ways. */
  baseFor(request: Request): string {
    const host = request.headers.get('host') ?? new URL(request.url).host
    const asked = URL.parse(`${this.#url.protocol}//${host}`)
    return asked && this.#isHere(asked) ? asked.origin + this.#prefix : this.issuer
  }

  /** Tokens are for `/mcp` alone (RFC 8707). Older clients name no resource, or the whole app. */
  checkResources(params: URLSearchParams): void {
    for (const resource of params.getAll('resource').filter(Boolean)) {
      const url = resource.includes('#') ? null : URL.parse(resource)
      const paths = [`${this.#prefix}/mcp`, this.#prefix]
      if (url && this.#isHere(url) && paths.includes(url.pathname.replace(/\/$/, ''))) continue
      const message = `Tokens are issued only for ${this.issuer}/mcp. Give the app that address.`
      throw new OAuthError('invalid_target', message)
    }
  }

  /** Clients put the well-known part before, inside or after the path, so all of those answer. */
  document(path: string, request: Request): object | undefined {
    if (path === '/oauth/jwks') return { keys: [] }
    const [, name, rest = ''] = WELL_KNOWN.exec(path) ?? []
    const prefix = decodeURI(this.#prefix)
    if (!name || !['', '/mcp', prefix, `${prefix}/mcp`].includes(rest)) return undefined
    if (name === 'oauth-authorization-server') return this.#serverMetadata()
    if (name === 'openid-configuration') {
      // Behind a proxy that forwards only the prefix, clients find nothing else. They require these
      // fields here, although no ID token is ever issued.
      return {
        ...this.#serverMetadata(),
        jwks_uri: `${this.issuer}/oauth/jwks`,
        subject_types_supported: ['public'],
        id_token_signing_alg_values_supported: [],
      }
    }
    return {
      resource: `${this.baseFor(request)}/mcp`,
      authorization_servers: [this.issuer],
      scopes_supported: [SCOPE],
      bearer_methods_supported: ['header'],
    }
  }

  #isHere(url: URL): boolean {
    const own = this.#url
    if (url.protocol !== own.protocol || url.port !== own.port) return false
    return url.hostname === own.hostname || (isLoopback(url) && isLoopback(own))
  }

  #serverMetadata(): object {
    const { issuer } = this
    return {
      issuer,
      authorization_endpoint: `${issuer}/oauth/authorize`,
      token_endpoint: `${issuer}/oauth/token`,
      registration_endpoint: `${issuer}/oauth/register`,
      revocation_endpoint: `${issuer}/oauth/revoke`,
      scopes_supported: [SCOPE],
      response_types_supported: ['code'],
      response_modes_supported: ['query'],
      grant_types_supported: GRANT_TYPES,
      code_challenge_methods_supported: ['S256'],
      token_endpoint_auth_methods_supported: AUTH_METHODS,
      revocation_endpoint_auth_methods_supported: AUTH_METHODS,
      client_id_metadata_document_supported: this.#takesDocuments,
      authorization_response_iss_parameter_supported: true,
    }
  }
}
