import { createPrivateKey, subtle, type webcrypto } from 'node:crypto'
import * as oauth from 'openid-client'
import type { Home } from '../route.js'
import type { Registration } from '../stored.js'
import { textsOf } from './provider-request.js'
import { misconfigured } from './refusal.js'

const ALGORITHMS: Record<string, Parameters<typeof subtle.importKey>[2]> = {
  rsa: { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' },
  prime256v1: { name: 'ECDSA', namedCurve: 'P-256' },
  secp384r1: { name: 'ECDSA', namedCurve: 'P-384' },
  secp521r1: { name: 'ECDSA', namedCurve: 'P-521' },
  ed25519: { name: 'Ed25519' },
}

async function signingKey(pem: string): Promise<webcrypto.CryptoKey> {
  try {
    const key = createPrivateKey(pem)
    const algorithm =
      ALGORITHMS[key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType ?? '']
    const der = key.export({ type: 'pkcs8', format: 'der' })
    if (algorithm) return await subtle.importKey('pkcs8', der, algorithm, false, ['sign'])
  } catch {
    // The same advice holds.
  }
  throw misconfigured('oauth_private_key cannot sign. Give an RSA, EC or Ed25519 key as PEM.')
}

async function signedJwts(pem: string, { settings }: Home, server: oauth.ServerMetadata) {
  const key = { key: await signingKey(pem), kid: settings.oauthKeyId }
  const { issuer, token_endpoint: endpoint = issuer } = server
  // Some want the endpoint as the audience. One at another origin could replay the JWT there.
  const isOwn = URL.parse(endpoint)?.origin === URL.parse(issuer)?.origin
  return [...new Set([issuer, isOwn ? endpoint : issuer])].map((aud) =>
    oauth.PrivateKeyJwt(key, {
      [oauth.modifyAssertion]: (_, claims) => Object.assign(claims, { aud }),
    }),
  )
}

/** RFC 6749 encodes both parts, and many providers do not decode them. */
function basics(clientId: string, secret: string): oauth.ClientAuth[] {
  const parts = [clientId, secret]
  const pairs = new Set([parts.map(encodeURIComponent).join(':'), parts.join(':')])
  return [...pairs].map((pair) => (_server, _client, _body, headers) => {
    headers.set('authorization', `Basic ${Buffer.from(pair).toString('base64')}`)
  })
}

/** The ways in which the client can prove itself, the likeliest first. */
export async function clientAuths(
  home: Home,
  server: oauth.ServerMetadata,
  registration: Registration | undefined,
): Promise<oauth.ClientAuth[]> {
  const { oauthClientId = '', oauthClientSecret, oauthPrivateKey } = home.settings
  if (!registration && oauthPrivateKey) return signedJwts(oauthPrivateKey, home, server)
  const secret = registration ? registration.clientSecret : oauthClientSecret
  if (!secret || registration?.authMethod === 'none') return [oauth.None()]
  const offered = textsOf(
    registration?.authMethod
      ? [registration.authMethod]
      : server.token_endpoint_auth_methods_supported,
  )
  const [post, basic] = [
    oauth.ClientSecretPost(secret),
    basics(registration?.clientId ?? oauthClientId, secret),
  ]
  const prefersPost =
    offered.includes('client_secret_post') && !offered.includes('client_secret_basic')
  return prefersPost ? [post, ...basic] : [...basic, post]
}
