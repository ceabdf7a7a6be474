import { errorMessage } from '@keywick/support'
import * as oauth from 'openid-client'
import { ConnectorError } from '../../errors.js'
import { HEADER_VALUE } from '../lines.js'
import type { Registration } from '../stored.js'
import { clientAuths } from './client-auth.js'
import type { Provider } from './discovery.js'
import { askProvider, fieldsOf, textOf, type Way } from './provider-request.js'
import { Refusal } from './refusal.js'

const MAX_TOKEN_LENGTH = 16 * 1024
const SECRET_PARAMETERS = ['refresh_token', 'token', 'code', 'code_verifier', 'client_assertion']
/** `askProvider` sets the real limit. */
const LIBRARY_TIMEOUT_SECONDS = 600

/** By provider: the way of proving the client that worked last. */
const workingAuth = new WeakMap<Provider, number>()

/** Only a label, so the ID token needs no checking. */
function accountOf(idToken: unknown): string | undefined {
  const claims = fieldsOf(Buffer.from(textOf(idToken)?.split('.')[1] ?? '', 'base64url').toString())
  const name = textOf(claims.email) ?? textOf(claims.preferred_username) ?? textOf(claims.sub)
  return name?.replace(/\p{C}/gu, '').slice(0, 200)
}

/** Providers bend the format in ways that the library refuses, so it gets only what is used. */
function tidyTokens(fields: Record<string, unknown>) {
  const [token, refreshToken] = [textOf(fields.access_token), textOf(fields.refresh_token)]
  const isLong = [token, refreshToken].some((each) => each && each.length > MAX_TOKEN_LENGTH)
  if (!token || isLong || !HEADER_VALUE.test(token))
    throw new ConnectorError(
      'upstream_failed',
      'The OAuth provider answered with no usable token. Check oauth_token_url.',
    )
  const lifetime = Number(fields.expires_in)
  return {
    access_token: token,
    token_type: 'bearer',
    refresh_token: refreshToken,
    expires_in: lifetime > 0 && Number.isFinite(lifetime) ? lifetime : undefined,
    account: accountOf(fields.id_token),
  }
}

/** This app as a client of an instance's provider. */
export class Client {
  readonly provider: Provider
  readonly #way: Way
  readonly #registration: Registration | undefined

  constructor(way: Way, provider: Provider, registration?: Registration) {
    this.#way = way
    this.provider = provider
    this.#registration = registration
  }

  configure(auth?: oauth.ClientAuth): oauth.Configuration {
    const clientId = this.#registration?.clientId ?? this.#way.home.settings.oauthClientId ?? ''
    const config = new oauth.Configuration(this.provider.metadata, clientId, undefined, auth)
    config[oauth.customFetch] = (url, options) => this.#post(url, options)
    config.timeout = LIBRARY_TIMEOUT_SECONDS
    // The admin's own addresses may be plain HTTP, as a base URL may. Discovery checks the others.
    oauth.allowInsecureRequests(config)
    return config
  }

  /** Makes a request in each way of proving the client, until the provider takes one. */
  async ask<Answer>(request: (config: oauth.Configuration) => Promise<Answer>): Promise<Answer> {
    const auths = await clientAuths(this.#way.home, this.provider.metadata, this.#registration)
    const first = workingAuth.get(this.provider) ?? 0
    const refusals: Refusal[] = []
    for (let turn = first; turn < first + auths.length; turn++) {
      try {
        const answer = await request(this.configure(auths[turn % auths.length]))
        workingAuth.set(this.provider, turn % auths.length)
        return answer
      } catch (wrapped) {
        const error = unwrap(wrapped)
        if (!(error instanceof Refusal && error.mayBeAboutClient)) throw error
        refusals.push(error)
      }
    }
    // One that is about something else shows that the client got through.
    throw (
      refusals.find(({ reason, status }) => reason !== 'invalid_client' && status !== 401) ??
      refusals[0]
    )
  }

  async #post(url: string, { method, headers, body }: oauth.CustomFetchOptions): Promise<Response> {
    const form = new URLSearchParams(String(body))
    const { 'user-agent': _, ...others } = headers
    const init = { method, headers: others, body: String(form) }
    const { status, fields } = await askProvider(this.#way, url, init)
    // Some providers refuse with status 200.
    if (status > 299 || (fields.error && !fields.access_token)) {
      const secret = this.#registration?.clientSecret ?? this.#way.home.settings.oauthClientSecret
      const sent = [secret, ...SECRET_PARAMETERS.map((name) => form.get(name))]
      throw new Refusal(
        status,
        fields,
        sent.flatMap((each) => each || []),
      )
    }
    return form.has('grant_type') ? Response.json(tidyTokens(fields)) : new Response()
  }
}

/** The library wraps what its `fetch` throws, and its own errors can hold a whole answer. */
function unwrap(error: unknown): ConnectorError {
  const cause = (error as Error | undefined)?.cause
  if (error instanceof ConnectorError) return error
  if (cause instanceof ConnectorError) return cause
  const message = errorMessage(cause instanceof Error ? cause : error)
  return new ConnectorError(
    'upstream_failed',
    `The OAuth provider’s answer is not valid: ${message}.`,
  )
}
