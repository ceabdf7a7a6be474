import { createPrivateKey, type JsonWebKey } from 'node:crypto'
import { SshReader } from '@keywick/protocols/ssh-wire'
import { errorCode, errorMessage, isCodedError, readTextFile } from '@keywick/support'
import { ProviderError } from '../errors.js'
import {
  fingerprintOf,
  type KeyFile,
  materialOf,
  SSH_CURVES,
  unsupportedFile,
  unsupportedKey,
} from './key-material.js'
import { decryptor } from './openssh-cipher.js'
import { parsePem } from './pem.js'

const MAX_BYTES = 131_072
const MAGIC = 'openssh-key-v1\0'

const OTHER_FORMATS = [
  [
    'PuTTY-User-Key-File',
    "is in PuTTY's format, which is unsupported. Export it from PuTTYgen as an OpenSSH key.",
  ],
  [
    'SSH2 ENCRYPTED PRIVATE KEY',
    'is in the format of ssh.com, which is unsupported. Convert it: ssh-keygen -i -f FILE',
  ],
  ['PGP PRIVATE KEY', 'is an OpenPGP key, which is unsupported. Give an SSH key.'],
] as const

const toInteger = (bytes: Uint8Array) => BigInt(`0x0${Buffer.from(bytes).toString('hex')}`)
const encode = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64url')

function encodeInteger(value: bigint, size = 0): string {
  const hex = value.toString(16)
  return encode(
    Buffer.from(hex.padStart(Math.max(size * 2, hex.length + (hex.length % 2)), '0'), 'hex'),
  )
}

function readNumbers(fields: SshReader): JsonWebKey {
  const type = fields.text()
  const integer = () => toInteger(fields.bytes())
  if (type === 'ssh-ed25519') {
    const x = encode(fields.bytes())
    const pair = fields.bytes()
    if (pair.length !== 64) throw new Error('Wrong key size')
    return { kty: 'OKP', crv: 'Ed25519', x, d: encode(pair.subarray(0, 32)) }
  }
  if (type === 'ssh-rsa') {
    const [n, e, d, qi, p, q] = [integer(), integer(), integer(), integer(), integer(), integer()]
    const numbers = Object.entries({ n, e, d, p, q, qi, dp: d % (p - 1n), dq: d % (q - 1n) })
    return {
      kty: 'RSA',
      ...Object.fromEntries(numbers.map(([k, value]) => [k, encodeInteger(value)])),
    }
  }
  const crv = Object.keys(SSH_CURVES).find((name) => type === `ecdsa-sha2-${SSH_CURVES[name]}`)
  if (!crv) throw unsupportedKey(type)
  fields.text()
  const point = fields.bytes().subarray(1)
  const size = point.length / 2
  const [x, y] = [encode(point.subarray(0, size)), encode(point.subarray(size))]
  return { kty: 'EC', crv, x, y, d: encodeInteger(integer(), size) }
}

/** A key is no worse for a comment that cannot be read. */
function commentIn(fields: SshReader): string | undefined {
  try {
    return fields.text()
  } catch {
    return undefined
  }
}

function parseOpenssh(body: string): KeyFile {
  const file = new SshReader(Buffer.from(body, 'base64'))
  if (Buffer.from(file.take(MAGIC.length)).toString() !== MAGIC) throw new Error('Wrong magic')
  const [cipher, kdf, kdfOptions, count] = [file.text(), file.text(), file.bytes(), file.uint32()]
  if (count !== 1) throw unsupportedFile(`it holds ${count} keys`)
  if (cipher !== 'none' && kdf !== 'bcrypt')
    throw unsupportedFile('its passphrase is not hashed with bcrypt')
  const [publicBlob, sealed] = [file.bytes(), file.bytes()]
  const type = new SshReader(publicBlob).text()
  if (!/^(ssh-ed25519|ssh-rsa|ecdsa-sha2-\w+)$/.test(type)) throw unsupportedKey(type)
  const decrypt = cipher === 'none' ? undefined : decryptor(cipher, kdfOptions, sealed, file)
  const fingerprint = fingerprintOf(publicBlob)
  return {
    encrypted: Boolean(decrypt),
    fingerprint,
    async open(passphrase) {
      const plain = decrypt ? await decrypt(passphrase) : Uint8Array.from(sealed)
      if (!plain) return undefined
      try {
        const fields = new SshReader(plain)
        const [check, checkAgain] = [fields.uint32(), fields.uint32()]
        if (check !== checkAgain) return undefined
        // Importing recomputes an Ed25519 public key, so a damaged seed shows in the fingerprint.
        const material = materialOf(createPrivateKey({ key: readNumbers(fields), format: 'jwk' }))
        if (material.fingerprint !== fingerprint) throw new Error('The halves do not match')
        return { ...material, comment: commentIn(fields) }
      } finally {
        plain.fill(0)
      }
    },
  }
}

async function readText(path: string): Promise<string> {
  try {
    return await readTextFile(path, { maxBytes: MAX_BYTES })
  } catch (error) {
    if (isCodedError(error)) throw new ProviderError('unsupported', error.message)
    const problem = errorCode(error) === 'ENOENT' ? 'there is no such file' : errorMessage(error)
    throw new ProviderError('unavailable', `Cannot read the SSH key ${path}: ${problem}.`)
  }
}

/** Reads a private key in OpenSSH's format or in PEM (PKCS#1, SEC1 or PKCS#8). */
export async function readKeyFile(path: string): Promise<KeyFile> {
  const text = await readText(path)
  const [, label, body = ''] =
    /-----BEGIN ((?:[A-Z]+ )?PRIVATE KEY)-----(.*?)-----END/s.exec(text) ?? []
  if (!text.trim()) {
    throw new ProviderError('unsupported', `${path} is empty. Restore it from a backup.`)
  }
  if (!label) {
    const [, problem = 'is not an SSH private key. Give the file without .pub.'] =
      OTHER_FORMATS.find(([mark]) => text.includes(mark)) ?? []
    throw new ProviderError('unsupported', `${path} ${problem}`)
  }
  const damaged = (error: unknown): never => {
    if (error instanceof ProviderError) throw error
    throw new ProviderError('failed', `The SSH key ${path} is damaged. Restore it from a backup.`)
  }
  try {
    const lines = body
      .split(/[\r\n]/)
      .map((line) => line.trim())
      .filter(Boolean)
    const file = label.startsWith('OPENSSH') ? parseOpenssh(lines.join('')) : parsePem(label, lines)
    return {
      ...file,
      open: async (passphrase) =>
        (await file.open(passphrase).catch(damaged)) ??
        (file.encrypted ? undefined : damaged(undefined)),
    }
  } catch (error) {
    return damaged(error)
  }
}
