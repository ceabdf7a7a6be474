import { unescape as percentDecode } from 'node:querystring'
import type { Upstream } from '@keywick/upstream'
import type { AccountStore } from '../account-store.js'
import type { Throttle } from '../throttle.js'
import { storedLimits, type TokenLimits } from '../token-limits.js'
import { ClientDocuments, isDocumentUrl } from './client-documents.js'
import type { Client } from './client-metadata.js'
import { OAuthError } from './errors.js'
import { Grants } from './grants.js'
import {
  jsonObject,
  OPEN_HEADERS,
  optional,
  readBody,
  refusal,
  reply,
  required,
} from './messages.js'
import type { DocumentNetwork } from './pinned-fetch.js'
import { destinationOf, matchesRedirectUri } from './redirect-uris.js'
import { RegisteredClients } from './registered-clients.js'
import { Site } from './site.js'

/** What an {@link OAuthServer} must know. */
export interface OAuthServerOptions {
  /** The public address, with any path prefix and no final slash. It is the issuer. */
  url(): string
  /** The way out to clients' metadata documents, if the program shares one. */
  upstream?: Upstream
  /** Replaces the system's resolver and `upstream`. */
  network?: DocumentNetwork
  /** Asked on each request, so that a change holds at once. */
  policy?(): {
    /** Whether a client's ID may be the address of its metadata. Default true. */
    clientDocuments?: boolean
    /** How long a replaced refresh token still works. Default an hour. */
    refreshGraceSeconds?: number
    /** From one address. Default 30. */
    registrationsPerHour?: number
  }
  /** Hears that an app was disconnected, because a refresh token was used after its grace. */
  onReuse?(reuse: { userId: string; clientName: string; ip: string }): void | Promise<void>
  /** Hears that an app has revoked its own tokens. */
  onRevoke?(app: { userId: string; clientName: string; ip: string }): void | Promise<void>
}

/** A valid request for access, to put to the user. */
export interface Consent {
  /** Chosen by the client, so it proves nothing. */
  readonly clientName: string
  /** The host that serves the client's metadata document. A registered client has none. */
  readonly publisher: string | undefined
  /** The host, or the app's own scheme, that receives the answer. */
  readonly destination: string
  /** The answer goes to a program on the user's device, which could be any program. */
  readonly isLocal: boolean
  /** Where to send the browser if the user says no. */
  readonly denyUrl: string
  /** Issues a code, and returns where to send the browser. The app's tokens keep the `limits`. */
  approve(limits?: Partial<TokenLimits>): Promise<string>
}

const DOCUMENT_FETCHES = { limit: 60, windowMs: 600_000 }
const ENDPOINTS = ['/oauth/token', '/oauth/register', '/oauth/revoke']

/** OAuth 2.1 for `<url>/mcp`. The host serves the consent page, at `<url>/oauth/authorize`. */
export class OAuthServer {
  readonly #options: OAuthServerOptions
  readonly #throttle: Throttle
  readonly #grants: Grants
  readonly #registered: RegisteredClients
  readonly #documents: ClientDocuments

  /** @internal */
  constructor(store: AccountStore, throttle: Throttle, options: OAuthServerOptions) {
    this.#options = options
    this.#throttle = throttle
    this.#grants = new Grants(store)
    this.#registered = new RegisteredClients(store.db)
    this.#documents = new ClientDocuments(options.network, options.upstream)
  }

  /** For the 401 challenge to a request. It lies under the path prefix, which every proxy forwards. */
  resourceMetadataUrl(request: Request): string {
    return `${this.#site().baseFor(request)}/.well-known/oauth-protected-resource/mcp`
  }

  /**
   * Answers the well-known documents and the token, registration and revocation endpoints, and
   * nothing else. `path` is without the public prefix; `ip` is the client's address.
   */
  async fetch(
    request: Request,
    { path, ip = '' }: { path: string; ip?: string | undefined },
  ): Promise<Response | undefined> {
    const document = this.#site().document(path, request)
    if (!document && !ENDPOINTS.includes(path)) return undefined
    if (request.method === 'OPTIONS')
      return new Response(null, { status: 204, headers: OPEN_HEADERS })
    const allow = document ? ['GET', 'HEAD'] : ['POST']
    if (!allow.includes(request.method)) {
      const error = new OAuthError('invalid_request', `Use ${allow[0]}.`)
      return refusal(error, 405, { allow: allow.join(', ') })
    }
    if (document) return reply(document)
    try {
      const body = await readBody(request)
      if (body === undefined) {
        return refusal(new OAuthError('invalid_request', 'The body is larger than 16 KiB.'), 413)
      }
      if (path === '/oauth/register') return await this.#register(body, ip)
      const params = new URLSearchParams(body.trim())
      const clientId = await this.#authenticate(request, params)
      if (path === '/oauth/token') return reply(await this.#exchange(clientId, params, ip))
      const ended = await this.#grants.revoke(clientId, required(params, 'token'))
      if (ended)
        await this.#options.onRevoke?.({ userId: ended.user_id, clientName: ended.client_name, ip })
      return reply({})
    } catch (error) {
      if (!(error instanceof OAuthError)) throw error
      if (error.code !== 'invalid_client') return refusal(error, 400)
      return refusal(error, 401, { 'www-authenticate': 'Basic realm="oauth"' })
    }
  }

  /** Checks the query of an authorization request for a signed-in user, or throws an `OAuthError`. */
  async consent(query: URLSearchParams, userId: string): Promise<Consent> {
    const client = await this.#client(required(query, 'client_id'), userId)
    const { redirectUris } = client
    const redirectUri =
      optional(query, 'redirect_uri') ?? (redirectUris.length === 1 ? redirectUris[0] : '')
    if (!redirectUri || !redirectUris.some((uri) => matchesRedirectUri(uri, redirectUri))) {
      const message = 'The app asked for an answer at an address that it has not registered.'
      throw new OAuthError('invalid_redirect_uri', message)
    }
    const site = this.#site()
    const state = optional(query, 'state')
    const answer = (fields: Record<string, string>) => {
      const params = new URLSearchParams({ ...fields, ...(state && { state }), iss: site.issuer })
      return `${new URL(redirectUri).href}${redirectUri.includes('?') ? '&' : '?'}${params}`
    }
    try {
      const challenge = challengeOf(query)
      site.checkResources(query)
      return {
        clientName: client.name,
        publisher: isDocumentUrl(client.id) ? new URL(client.id).host : undefined,
        ...destinationOf(redirectUri),
        denyUrl: answer({ error: 'access_denied' }),
        approve: async (limits) => {
          await this.#registered.markApproved(client.id)
          const code = await this.#grants.createCode({
            user_id: userId,
            client_id: client.id,
            client_name: client.name,
            redirect_uri: redirectUri,
            challenge,
            limits: storedLimits(limits),
          })
          return answer({ code })
        },
      }
    } catch (error) {
      if (error instanceof OAuthError) {
        error.returnUrl = answer({ error: error.code, error_description: error.message })
      }
      throw error
    }
  }

  #policy() {
    const {
      clientDocuments = true,
      refreshGraceSeconds = 3600,
      registrationsPerHour = 30,
    } = this.#options.policy?.() ?? {}
    return { clientDocuments, refreshGraceSeconds, registrationsPerHour }
  }

  #site(): Site {
    return new Site(this.#options.url(), this.#policy().clientDocuments)
  }

  async #client(id: string, userId: string): Promise<Client> {
    if (!isDocumentUrl(id) || !this.#policy().clientDocuments) return this.#registered.get(id)
    const cached = this.#documents.cached(id)
    if (cached) return cached
    const wait = await this.#throttle.attempt(`client documents ${userId}`, DOCUMENT_FETCHES)
    if (wait <= 0) return this.#documents.fetch(id)
    const kept = this.#documents.lastGood(id)
    if (kept) return kept
    throw tooMany('requests to connect', wait)
  }

  async #register(body: string, ip: string): Promise<Response> {
    const rate = { limit: this.#policy().registrationsPerHour, windowMs: 3_600_000 }
    const wait = await this.#throttle.attempt(`register from ${ip}`, rate)
    if (wait > 0) return refusal(tooMany('registrations', wait), 429, { 'retry-after': `${wait}` })
    return reply(await this.#registered.register(jsonObject(body)), 201)
  }

  /** Returns the client's ID. A client with a metadata document is public: PKCE is its proof. */
  async #authenticate(request: Request, params: URLSearchParams): Promise<string> {
    const basic = /^basic +(\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1]
    const pair = /^(.*):(.*)$/.exec(Buffer.from(basic ?? '', 'base64').toString())
    const [, client_id = '', client_secret = ''] = pair?.map((part) => percentDecode(part)) ?? []
    const credentials = pair ? new URLSearchParams({ client_id, client_secret }) : params
    const id = required(credentials, 'client_id')
    if (!isDocumentUrl(id))
      await this.#registered.authenticate(id, optional(credentials, 'client_secret'))
    return id
  }

  #exchange(clientId: string, params: URLSearchParams, ip: string): Promise<object> {
    this.#site().checkResources(params)
    const type = required(params, 'grant_type')
    if (type === 'refresh_token') {
      return this.#grants.refresh(clientId, required(params, type), {
        graceMs: this.#policy().refreshGraceSeconds * 1000,
        onReuse: (grant) =>
          this.#options.onReuse?.({ userId: grant.user_id, clientName: grant.client_name, ip }),
      })
    }
    if (type !== 'authorization_code') {
      throw new OAuthError('unsupported_grant_type', 'Use authorization_code or refresh_token.')
    }
    return this.#grants.redeem(clientId, {
      code: required(params, 'code'),
      verifier: required(params, 'code_verifier'),
      redirectUri: optional(params, 'redirect_uri'),
    })
  }
}

function challengeOf(query: URLSearchParams): string {
  if (required(query, 'response_type') !== 'code') {
    throw new OAuthError('unsupported_response_type', 'The app must use response_type=code.')
  }
  const challenge = optional(query, 'code_challenge') ?? ''
  if (optional(query, 'code_challenge_method') === 'S256' && /^[\w-]{43}$/.test(challenge))
    return challenge
  throw new OAuthError('invalid_request', 'The app must use PKCE with the method S256.')
}

const tooMany = (what: string, seconds: number) =>
  new OAuthError(
    'temporarily_unavailable',
    `Too many ${what}. Try again in ${Math.ceil(seconds / 60)} min.`,
  )
