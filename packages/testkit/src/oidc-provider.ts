import { generateKeyPairSync, randomUUID } from 'node:crypto'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'
import Provider from 'oidc-provider'
import { listenOnLoopback } from './loopback-server.js'

export interface OidcProviderRig {
  /** Settings for a client of it. */
  config: { issuer: string; clientId: string; clientSecret: string }
  /** Claims by login. Any other login gets the verified address `<login>@example.com`. */
  accounts: Map<string, Record<string, unknown>>
  /** The paths that were requested, in order. */
  requests: string[]
  /** While true, every request is answered with 503. */
  down: boolean
  /** Signs with a new key from now on. Sessions and codes are kept. */
  rotateKeys(): void
  /** Plays the user without a browser, and returns the callback's URL. No login means cancel. */
  authorize(url: string, login?: string): Promise<string>
  close(): Promise<void>
}

// The library's own development pages load a font from the internet.
const LOGIN_PAGE = `<!doctype html><html lang="en"><title>Test provider</title>
<form method="post"><label>Login <input name="login"></label>
<button>Sign in</button> <button name="cancel" value="1">Cancel</button></form></html>`

/** The sign-in page, which grants whatever is asked for. */
export async function interact(
  provider: Provider,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const { params } = await provider.interactionDetails(request, response)
  if (request.method !== 'POST') {
    return response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE)
  }
  const form = new URLSearchParams(await text(request))
  const accountId = form.get('login')
  if (!accountId || form.has('cancel')) {
    return provider.interactionFinished(request, response, { error: 'access_denied' })
  }
  const grant = new provider.Grant({ accountId, clientId: String(params.client_id) })
  grant.addOIDCScope(String(params.scope))
  if (params.resource) grant.addResourceScope(String(params.resource), String(params.scope))
  const result = { login: { accountId }, consent: { grantId: await grant.save() } }
  return provider.interactionFinished(request, response, result)
}

export async function authorize(start: string, login = ''): Promise<string> {
  const cookies = new Map<string, string>()
  let url = new URL(start)
  while (url.origin === new URL(start).origin) {
    const response = await fetch(url, {
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
      ...(url.pathname.startsWith('/interaction/') && {
        method: 'POST',
        body: new URLSearchParams({ login }),
      }),
    })
    for (const header of response.headers.getSetCookie()) {
      cookies.set(header.replace(/=.*/, ''), header.replace(/;.*/, ''))
    }
    const [location, body] = [response.headers.get('location'), await response.text()]
    if (!location) throw new Error(`The provider answered ${response.status}: ${body}`)
    url = new URL(location, url)
  }
  return url.href
}

/**
 * A real `oidc-provider` on loopback that demands PKCE. Its page has a field "Login" and the buttons
 * "Sign in" and "Cancel". Profile, e-mail and `groups` are in userinfo only, not in the ID token.
 */
export async function startOidcProvider(redirectUris: string[]): Promise<OidcProviderRig> {
  const server = await listenOnLoopback((request, response) => {
    const path = request.url?.split('?')[0] ?? ''
    rig.requests.push(path)
    if (rig.down) response.writeHead(503).end()
    else if (!path.startsWith('/interaction/')) void provider.callback()(request, response)
    else interact(provider, request, response).catch((e) => response.writeHead(400).end(String(e)))
  })
  const config = { issuer: server.origin, clientId: 'test-client', clientSecret: randomUUID() }
  const create = () => {
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 })
    return new Provider(config.issuer, {
      clients: [
        {
          client_id: config.clientId,
          client_secret: config.clientSecret,
          redirect_uris: redirectUris,
        },
      ],
      jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid: randomUUID() }] },
      cookies: { keys: [config.clientSecret] },
      claims: {
        email: ['email', 'email_verified'],
        profile: ['name', 'preferred_username', 'groups'],
      },
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      clientBasedCORS: () => false,
      renderError(context, out) {
        context.body = out
      },
      findAccount: (_, sub) => ({
        accountId: sub,
        claims: () => ({
          sub,
          name: sub,
          email: `${sub}@example.com`,
          email_verified: true,
          ...rig.accounts.get(sub),
        }),
      }),
    })
  }
  let provider = create()
  const rig: OidcProviderRig = {
    config,
    accounts: new Map(),
    requests: [],
    down: false,
    rotateKeys() {
      provider = create()
    },
    authorize,
    close: server.close,
  }
  return rig
}
