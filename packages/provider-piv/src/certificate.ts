// Most tools take a slot without a certificate for empty, and overwrite its key.
import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto'
import { encodeTlv } from './pcsc/tlv.js'

const hex = (text: string) => Buffer.from(text, 'hex')
const sequence = (...parts: Uint8Array[]) => encodeTlv(0x30, ...parts)
const oid = (encoded: string) => encodeTlv(0x06, hex(encoded))
const bits = (bytes: Uint8Array) => encodeTlv(0x03, Buffer.of(0), bytes)
const commonName = (text: string) =>
  sequence(encodeTlv(0x31, sequence(oid('550403'), encodeTlv(0x0c, Buffer.from(text)))))

const VERSION_3 = hex('a003020102')
const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'))
const P256_KEY = sequence(oid('2a8648ce3d0201'), oid('2a8648ce3d030107'))
const SUBJECT = commonName('cryptkey share - do not overwrite')
/** RFC 5280's date for "never expires": an expired certificate invites a clean-up. */
const VALIDITY = sequence(
  encodeTlv(0x17, Buffer.from('200101000000Z')),
  encodeTlv(0x18, Buffer.from('99991231235959Z')),
)
/** The key usage is key agreement alone, so that no browser or sign-in offers this key. */
const EXTENSIONS = encodeTlv(
  0xa3,
  sequence(sequence(oid('551d0f'), encodeTlv(0x04, hex('03020308')))),
)

function bodyOf(publicKey: Uint8Array, issuer: Buffer): Buffer {
  const serial = encodeTlv(0x02, Buffer.of(1), randomBytes(15))
  const key = sequence(P256_KEY, bits(publicKey))
  return sequence(VERSION_3, serial, ECDSA_WITH_SHA256, issuer, VALIDITY, SUBJECT, key, EXTENSIONS)
}

/**
 * A self-signed X.509 certificate for a P-256 point. Where the card will not sign, as some do not with
 * a key meant for agreement, a throwaway key signs: that marks the slot just as well.
 */
export async function certify(
  publicKey: Uint8Array,
  signOnCard: (digest: Buffer) => Promise<Buffer | undefined>,
): Promise<Buffer> {
  let body = bodyOf(publicKey, SUBJECT)
  let signature = await signOnCard(createHash('sha256').update(body).digest())
  if (!signature) {
    body = bodyOf(publicKey, commonName('cryptkey'))
    signature = sign('sha256', body, generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey)
  }
  return sequence(body, ECDSA_WITH_SHA256, bits(signature))
}
