import type { FieldSchema } from '@keywick/configs'
import { z } from 'zod'
import { MAX_CALLS_PER_PROCESS } from '../settings.js'
import { headerLines, queryLines } from './lines.js'
import { certificates, privateKey } from './pem.js'

const address = () =>
  z
    .url({ protocol: /^https?$/, error: 'Use an http:// or https:// address' })
    .refine((url) => !/^[^/]*\/\/[^/]*@/.test(url), 'Use an address with no password in it')
const oneLine = () =>
  z
    .string()
    .max(2000)
    .regex(/^\P{Cc}*$/u, 'Use one line')

/**
 * How an instance reaches its upstream, and as whom. Spread them into a connector's `config`, and its
 * operations' `fetch` follows them.
 */
export const upstreamSettings = {
  identity: z
    .enum(['shared', 'personal'])
    .default('shared')
    .describe('Shared: one credential for all. Personal: each user connects their own account.'),
  headers: headerLines()
    .optional()
    .meta({ widget: 'textarea' })
    .describe('Sent on every request, one "Name: value" a line. Callers cannot change them.'),
  secretHeaders: headerLines()
    .optional()
    .meta({ secret: true, widget: 'textarea' })
    .describe('Headers that hold keys, one "Name: value" a line.'),
  secretQuery: queryLines()
    .optional()
    .meta({ secret: true, widget: 'textarea' })
    .describe('Query parameters that hold keys, one "name=value" a line.'),
  oauthIssuer: address()
    .optional()
    .meta({ title: 'OAuth issuer' })
    .describe('Such as https://login.example.com/realms/staff. Its endpoints are looked up.'),
  oauthTokenUrl: address()
    .optional()
    .meta({ title: 'OAuth token URL' })
    .describe('For a provider without an issuer.'),
  oauthAuthorizeUrl: address()
    .optional()
    .meta({ title: 'OAuth authorize URL' })
    .describe('Where people sign in, for a provider without an issuer. Its query is kept.'),
  oauthClientId: oneLine().optional().meta({ title: 'OAuth client ID' }),
  oauthClientSecret: oneLine()
    .optional()
    .meta({ secret: true, title: 'OAuth client secret' })
    .describe('A public client has none.'),
  oauthScope: oneLine().optional().meta({ title: 'OAuth scope' }).describe('With spaces between.'),
  oauthAudience: oneLine()
    .optional()
    .meta({ title: 'OAuth audience' })
    .describe('The API that the token is for, if the provider asks.'),
  oauthPrivateKey: privateKey()
    .optional()
    .meta({ secret: true, widget: 'textarea', title: 'OAuth private key' })
    .describe('Signs a JWT in place of the client secret. RSA, EC or Ed25519, as PEM.'),
  oauthKeyId: oneLine()
    .optional()
    .meta({ title: 'OAuth key ID' })
    .describe('The "kid" under which the provider knows that key.'),
  oauthGrant: z
    .enum(['auto', 'client_credentials', 'authorization_code'])
    .default('auto')
    .meta({ title: 'OAuth grant' })
    .describe('For a shared identity. Auto uses a connected account, or else client credentials.'),
  oauthSendResource: z
    .boolean()
    .default(true)
    .meta({ title: 'Name the API as "resource"' })
    .describe('Turn it off if the provider’s sign-in page objects to that parameter.'),
  keepCookies: z
    .boolean()
    .default(false)
    .describe('Sends the upstream’s cookies back to it. Each identity has its own.'),
  timeoutSeconds: z
    .number()
    .positive()
    .max(3600)
    .default(30)
    .describe('How long one request may take.'),
  maxConcurrent: z
    .int()
    .min(1)
    .max(MAX_CALLS_PER_PROCESS)
    .optional()
    .describe('How many calls may be at work at once in one process. Empty means 2,000.'),
  caCertificate: certificates()
    .optional()
    .meta({ widget: 'textarea', title: 'CA certificate' })
    .describe('A private authority to trust, as PEM.'),
  clientCertificate: certificates()
    .optional()
    .meta({ widget: 'textarea' })
    .describe('For an upstream that asks for a client certificate, as PEM.'),
  clientKey: privateKey()
    .optional()
    .meta({ secret: true, widget: 'textarea' })
    .describe('The key of the client certificate, as PEM.'),
}

export type UpstreamSettings = z.output<z.ZodObject<typeof upstreamSettings>>

const takers = new WeakMap<FieldSchema, boolean>()

/** By identity, so that a connector's own setting of the same name keeps its own meaning. */
export function takesUpstreamSettings(config: FieldSchema): boolean {
  const takes =
    takers.get(config) ??
    Object.entries(upstreamSettings).some(([name, schema]) => config.shape[name] === schema)
  takers.set(config, takes)
  return takes
}
