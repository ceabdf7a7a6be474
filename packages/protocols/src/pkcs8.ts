import { cbc, gcm } from '@noble/ciphers/aes.js'
import { toBytes } from './bytes.js'
import { DerReader, openKey, TAG } from './der.js'
import { checkRange, ProtocolError } from './errors.js'
import { type HashName, pbkdf2, scrypt } from './kdf.js'

const PBES2 = '2a864886f70d01050d'
const PBKDF2 = '2a864886f70d01050c'
const SCRYPT = '2b06010401da47040b'
const MAX_ITERATIONS = 10_000_000
const MAX_SCRYPT_WORK = 2 ** 24

const HMACS: Record<string, HashName> = {
  '2a864886f70d0207': 'sha1',
  '2a864886f70d0208': 'sha224',
  '2a864886f70d0209': 'sha256',
  '2a864886f70d020a': 'sha384',
  '2a864886f70d020b': 'sha512',
}

const CIPHERS: Record<string, { length: number; mode: 'cbc' | 'gcm' }> = {
  '608648016503040102': { length: 16, mode: 'cbc' },
  '608648016503040116': { length: 24, mode: 'cbc' },
  '60864801650304012a': { length: 32, mode: 'cbc' },
  '608648016503040106': { length: 16, mode: 'gcm' },
  '60864801650304011a': { length: 24, mode: 'gcm' },
  '60864801650304012e': { length: 32, mode: 'gcm' },
}

const unsupported = () =>
  new ProtocolError(
    'unsupported',
    'The key is not encrypted with PBES2 and AES. Convert it: openssl pkcs8 -topk8 -v2 aes-256-cbc',
  )

function deriveKey(kdf: DerReader, passphrase: Uint8Array, length: number): Promise<Uint8Array> {
  const oid = kdf.oid()
  if (oid !== PBKDF2 && oid !== SCRYPT) throw unsupported()
  const params = kdf.sequence()
  const salt = params.read(TAG.octets)
  if (oid === SCRYPT) {
    const [N, r, p] = [params.integer(), params.integer(), params.integer()]
    checkRange("The key's scrypt cost N·r·p", N * r * p, 2, MAX_SCRYPT_WORK)
    return scrypt(passphrase, salt, { length, N, r, p })
  }
  const iterations = params.integer()
  checkRange("The key's iteration count", iterations, 1, MAX_ITERATIONS)
  if (params.has(TAG.integer)) params.integer()
  const hash = params.has(TAG.sequence) ? HMACS[params.sequence().oid()] : 'sha1'
  if (!hash) throw unsupported()
  return pbkdf2(passphrase, salt, { length, iterations, hash })
}

/** Opens an EncryptedPrivateKeyInfo (RFC 5958) in DER or PEM, and returns the DER of the key inside. */
export async function decryptPkcs8(
  encoded: string | Uint8Array,
  passphrase: string | Uint8Array | undefined,
): Promise<Uint8Array> {
  const encrypted = openKey(encoded)
  const algorithm = encrypted.sequence()
  const ciphertext = encrypted.read(TAG.octets)
  if (algorithm.oid() !== PBES2) throw unsupported()
  const params = algorithm.sequence()
  const [kdf, scheme] = [params.sequence(), params.sequence()]
  const cipher = CIPHERS[scheme.oid()]
  if (!cipher) throw unsupported()
  if (passphrase === undefined) {
    throw new ProtocolError('passphrase_needed', 'The key is encrypted. Give its passphrase.')
  }
  const iv = (scheme.has(TAG.sequence) ? scheme.sequence() : scheme).read(TAG.octets)
  const key = await deriveKey(kdf, toBytes(passphrase), cipher.length)
  try {
    const aes = cipher.mode === 'cbc' ? cbc(key, iv) : gcm(key, iv)
    const plain = aes.decrypt(ciphertext)
    // One wrong passphrase in 256 leaves a valid padding.
    new DerReader(plain).sequence()
    return plain
  } catch {
    throw new ProtocolError('wrong_passphrase', 'The passphrase is wrong, or the key is damaged.')
  } finally {
    key.fill(0)
  }
}
