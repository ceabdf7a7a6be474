import { type DeriveContext, ProviderError } from '@keywick/provider'
import type { Entry } from './entry.js'
import { Refusal, STATUS } from './errors.js'
import type { SecurityKey } from './security-key.js'
import { canVerify, Verifier } from './verifier.js'

const UNTRIED =
  'A CTAP 2.0 key may give the same secret without its PIN, and this entry was never tried for that.'

const HIDDEN =
  'Its key hides the credential and the entry does not say so, so scripts cannot unlock it.'

/** A caller that cannot tell the enrolled secret accepts anything. */
const isKnownRight = (secret: Uint8Array, { accepts }: DeriveContext) =>
  accepts(secret) && !accepts(new Uint8Array(32))

export async function derive(
  key: SecurityKey,
  { credential, salt, uv, uvSecret, probe }: Entry,
  context: DeriveContext,
): Promise<Uint8Array> {
  const touch = `touch your ${key.device.name}`
  if (uv === 'required' && !key.info.isModern && !uvSecret) context.adviseRenewal?.(UNTRIED)
  const isVerified = uv === 'required' || (uv === 'preferred' && canVerify(key))
  if (isVerified) {
    const purpose = { action: 'assert', rpId: credential.rpId } as const
    const { secret } = await new Verifier(key, context).verified(purpose, (proof) => {
      context.waiting(touch)
      return key.hmacSecret(credential, salt, proof)
    })
    if (probe !== 'hidden' && key.hasDenied) context.adviseRenewal?.(HIDDEN)
    // "preferred", as the Go program stores it, does not say whether a PIN was used.
    if (uv === 'required' || context.accepts(secret)) return secret
    secret.fill(0)
  }
  if (key.info.alwaysVerifies) throw new Refusal(STATUS.pinRequired)
  context.waiting(isVerified ? `${touch} again` : touch)
  const { secret, verified } = await key.hmacSecret(credential, salt)
  if (!verified || uvSecret === 'shared' || isKnownRight(secret, context)) return secret
  secret.fill(0)
  throw new ProviderError(
    'failed',
    'The security key verified you unasked, which gives another secret than the one enrolled without user verification. Touch it with a finger that it does not know, or turn off its "always require user verification" setting.',
  )
}
