import { x448 as noble448 } from '@noble/curves/ed448.js'
import { x25519 as noble25519 } from '@noble/curves/ed25519.js'
import { randomBytes } from './bytes.js'
import { DerReader, malformed, openKey, TAG } from './der.js'
import { ProtocolError } from './errors.js'
import { decryptPkcs8 } from './pkcs8.js'

/** Key agreement on one curve (RFC 7748). Keys are raw bytes. */
export interface KeyAgreement {
  generateKeyPair(): { privateKey: Uint8Array; publicKey: Uint8Array }
  publicKeyOf(privateKey: Uint8Array): Uint8Array
  /** Takes raw bytes, DER or PEM. Refuses a point of low order. */
  importPublicKey(encoded: string | Uint8Array): Uint8Array
  /** Takes raw bytes, or PKCS#8 in DER or PEM, encrypted or not. A text passphrase is UTF-8. */
  importPrivateKey(
    encoded: string | Uint8Array,
    passphrase?: string | Uint8Array,
  ): Promise<Uint8Array>
  /** The shared secret, to be passed through a KDF. Refuses a point of low order. */
  agree(privateKey: Uint8Array, publicKey: Uint8Array): Uint8Array
}

function keyAgreement(
  name: string,
  curve: typeof noble25519,
  size: number,
  oid: string,
): KeyAgreement {
  const refuse = (problem: string) =>
    new ProtocolError('invalid_key', `The ${name} key ${problem}.`)
  const isRaw = (key: string | Uint8Array): key is Uint8Array =>
    typeof key !== 'string' && key.length === size
  const sized = (key: Uint8Array) => {
    if (key.length !== size) throw refuse(`must be ${size} bytes long`)
    return key
  }
  const checkAlgorithm = (fields: DerReader) => {
    if (fields.sequence().oid() !== oid) throw refuse('is in fact a key of another algorithm')
  }
  const publicKeyOf = (privateKey: Uint8Array) => curve.getPublicKey(sized(privateKey))
  const agree = (privateKey: Uint8Array, publicKey: Uint8Array) => {
    const keys = [sized(privateKey), sized(publicKey)] as const
    try {
      return curve.getSharedSecret(...keys)
    } catch {
      throw refuse('is a point of low order, which would make the shared secret predictable')
    }
  }
  const readPublicKey = (encoded: string | Uint8Array) => {
    const fields = openKey(encoded)
    if (fields.has(TAG.integer)) throw refuse('is private, where a public one is needed')
    checkAlgorithm(fields)
    const bits = fields.read(TAG.bits)
    if (bits[0] !== 0) throw malformed()
    return bits.subarray(1)
  }
  return {
    publicKeyOf,
    agree,
    generateKeyPair() {
      const privateKey = randomBytes(size)
      return { privateKey, publicKey: publicKeyOf(privateKey) }
    },
    importPublicKey(encoded) {
      const key = Uint8Array.from(isRaw(encoded) ? encoded : readPublicKey(encoded))
      // Clamping clears the cofactor, so any private key takes a low-order point to zero.
      agree(new Uint8Array(size).fill(1), key)
      return key
    },
    async importPrivateKey(encoded, passphrase) {
      if (isRaw(encoded)) return Uint8Array.from(encoded)
      const outer = openKey(encoded)
      const fields = outer.has(TAG.integer)
        ? outer
        : new DerReader(await decryptPkcs8(encoded, passphrase)).sequence()
      fields.integer()
      checkAlgorithm(fields)
      return Uint8Array.from(sized(new DerReader(fields.read(TAG.octets)).read(TAG.octets)))
    },
  }
}

/** X25519: keys of 32 bytes. */
export const x25519: KeyAgreement = keyAgreement('X25519', noble25519, 32, '2b656e')

/** X448: keys of 56 bytes. */
export const x448: KeyAgreement = keyAgreement('X448', noble448, 56, '2b656f')
