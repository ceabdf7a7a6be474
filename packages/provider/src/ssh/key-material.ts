import {
  createHash,
  createPrivateKey,
  hkdfSync,
  type JsonWebKey,
  type KeyObject,
} from 'node:crypto'
import { encodeSshFields } from '@keywick/protocols/ssh-wire'
import { ProviderError } from '../errors.js'

/** The bytes that a key contributes to its secret, and which key that is. */
export interface KeyMaterial {
  bytes: Uint8Array
  fingerprint: string
  comment?: string
}

/** A private key file that has been read but not opened. */
export interface KeyFile {
  encrypted: boolean
  /** Known without the passphrase for OpenSSH's own format. */
  fingerprint?: string
  /** Resolves with `undefined` for a wrong passphrase. */
  open(passphrase: string): Promise<KeyMaterial | undefined>
}

export const SSH_CURVES: Record<string, string> = {
  'P-256': 'nistp256',
  'P-384': 'nistp384',
  'P-521': 'nistp521',
}

export function unsupportedKey(type: string | undefined): ProviderError {
  const hint = type?.startsWith('sk-') ? ' For a security key, use the fido2 provider.' : ''
  const message = `A key of type ${type} is unsupported: only Ed25519, RSA and ECDSA on the NIST curves can be used.${hint}`
  return new ProviderError('unsupported', message)
}

export function unsupportedFile(reason: string): ProviderError {
  return new ProviderError(
    'unsupported',
    `This key file is unsupported: ${reason}. Export it again in OpenSSH's format.`,
  )
}

export function derivedKey(fingerprint: string): ProviderError {
  return new ProviderError(
    'invalid_option',
    `The SSH key ${fingerprint} is derived from this profile, so it could never help to open it. Use another key.`,
  )
}

export function fingerprintOf(publicBlob: Uint8Array): string {
  return `SHA256:${createHash('sha256').update(publicBlob).digest('base64').replace(/=+$/, '')}`
}

export const expand = (input: Uint8Array, salt: Uint8Array, info: string): Uint8Array =>
  new Uint8Array(hkdfSync('sha256', input, salt, info, 32))

const decode = (value = '') => Buffer.from(value, 'base64url')

function mpint(value: string | undefined): Uint8Array {
  const bytes = decode(value)
  return (bytes[0] ?? 0) & 0x80 ? Buffer.concat([Uint8Array.of(0), bytes]) : bytes
}

function ed25519Material(seed: Uint8Array, publicKey: Uint8Array): KeyMaterial {
  return { bytes: seed, fingerprint: fingerprintOf(encodeSshFields('ssh-ed25519', publicKey)) }
}

function numbersOf(key: KeyObject): JsonWebKey {
  const type = key.asymmetricKeyType ?? 'unknown'
  if (!['rsa', 'ec', 'ed25519'].includes(type)) throw unsupportedKey(type)
  try {
    return key.export({ format: 'jwk' })
  } catch {
    throw unsupportedKey(key.asymmetricKeyDetails?.namedCurve ?? type)
  }
}

/** The key is rebuilt from its numbers alone, so that how a file encoded them cannot matter. */
export function materialOf(key: KeyObject): KeyMaterial {
  const jwk = numbersOf(key)
  if (jwk.crv === 'Ed25519') return ed25519Material(decode(jwk.d), decode(jwk.x))
  if (jwk.kty === 'RSA') {
    return {
      bytes: createPrivateKey({ key: jwk, format: 'jwk' }).export({ type: 'pkcs1', format: 'der' }),
      fingerprint: fingerprintOf(encodeSshFields('ssh-rsa', mpint(jwk.e), mpint(jwk.n))),
    }
  }
  const curve = SSH_CURVES[jwk.crv ?? '']
  if (!curve) throw unsupportedKey(jwk.crv)
  const point = Buffer.concat([Uint8Array.of(4), decode(jwk.x), decode(jwk.y)])
  return {
    bytes: createPrivateKey({ key: jwk, format: 'jwk' }).export({ type: 'sec1', format: 'der' }),
    fingerprint: fingerprintOf(encodeSshFields(`ecdsa-sha2-${curve}`, curve, point)),
  }
}
