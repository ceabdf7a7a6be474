// What is kept for an instance. It is a file format: add to it, but never change a meaning.

import type { Holder } from '../tables.js'

export type { Holder }

export const holderOf = (userId: string): Holder => `user:${userId}`

export const userIdOf = (holder: Holder): string | undefined => /^user:(.*)/s.exec(holder)?.[1]

/** What a provider gave when this app registered itself. */
export interface Registration {
  issuer: string
  redirectUri: string
  clientId: string
  clientSecret?: string | undefined
  authMethod?: string | undefined
  secretExpiresAt?: number | undefined
}

/** A credential: a pasted key, or an access token with what renews it. */
export interface Secret {
  token: string
  refreshToken?: string | undefined
  expiresAt?: number | undefined
  renewAt?: number | undefined
  /** The `resource` that the provider took. */
  resource?: string | undefined
  /** Where discovery led. A refresh token goes back only there. */
  issuer?: string | undefined
  registration?: Registration | undefined
  /** A digest of the settings that client credentials were asked with. */
  terms?: string | undefined
}
