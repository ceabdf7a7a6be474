import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto'
import { errorCode } from '@keywick/support'
import { type KeyFile, materialOf, unsupportedFile } from './key-material.js'

/** PKCS#8 for Ed25519, from after the version up to the seed. */
const ED25519_FIELDS = '300506032b657004220420'
const ED25519_VERSION_2 = new RegExp(
  `^30(?:81|82..)?..020101${ED25519_FIELDS}(.{64})(?:.*(?:8121|a1230321)00(.{64})$)?`,
)

/**
 * Version 2 of PKCS#8 (RFC 5958) attaches the public key, under either of two tags. 1Password writes
 * it, and the OpenSSL of Node 20 does not read it.
 */
function readVersion2(der: Buffer): KeyObject | undefined {
  const [, seed, attached] = ED25519_VERSION_2.exec(der.toString('hex')) ?? []
  if (!seed) return undefined
  const plain = Buffer.from(`302e020100${ED25519_FIELDS}${seed}`, 'hex')
  const key = createPrivateKey({ key: plain, format: 'der', type: 'pkcs8' })
  const own = createPublicKey(key).export({ format: 'der', type: 'spki' }).toString('hex')
  if (attached && !own.endsWith(attached)) throw new Error('The halves do not match')
  return key
}

/** OpenSSL refuses version 2 under the right passphrase as it refuses a wrong passphrase. */
async function decryptVersion2(der: Buffer, passphrase: string): Promise<KeyObject | undefined> {
  const { decryptPkcs8 } = await import('@keywick/protocols/pkcs8')
  const plain = await decryptPkcs8(der, passphrase).catch(() => undefined)
  return plain && readVersion2(Buffer.from(plain))
}

/** Whether the bytes are one DER sequence, neither cut short nor overlong. */
function isWhole(der: Buffer): boolean {
  const [tag, form = 0] = der
  if (tag !== 0x30 || der.length < 4) return false
  if (form < 0x80) return der.length === 2 + form
  const size = form - 0x80
  return (size === 1 || size === 2) && der.length === 2 + size + der.readUIntBE(2, size)
}

/** A key in PKCS#1, SEC1 or PKCS#8. `lines` are those between the markers. */
export function parsePem(label: string, lines: string[]): KeyFile {
  const headers = lines.filter((line) => line.includes(':'))
  // Password managers and web forms lose the line breaks, or turn them into spaces.
  const base64 = lines
    .filter((line) => !line.includes(':'))
    .join('')
    .replace(/\s/g, '')
  const der = Buffer.from(base64, 'base64')
  const body = base64.match(/.{1,64}/g) ?? []
  const inside = headers.length > 0 ? [...headers, '', ...body] : body
  const pem = [`-----BEGIN ${label}-----`, ...inside, `-----END ${label}-----`].join('\n')
  const encrypted = [label, ...headers].some((line) => line.includes('ENCRYPTED'))
  const read = (passphrase: string) => {
    try {
      return createPrivateKey({ key: pem, passphrase })
    } catch (error) {
      if (errorCode(error) === 'ERR_OSSL_EVP_UNSUPPORTED')
        throw unsupportedFile('its cipher is obsolete')
      if (encrypted) return undefined
      throw isWhole(der) ? unsupportedFile('its algorithm or layout is unknown') : error
    }
  }
  return {
    encrypted,
    async open(passphrase) {
      const key = readVersion2(der) ?? read(passphrase) ?? (await decryptVersion2(der, passphrase))
      return key && materialOf(key)
    },
  }
}
