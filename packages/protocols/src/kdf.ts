import { hkdf as nobleHkdf } from '@noble/hashes/hkdf.js'
import { md5, sha1 } from '@noble/hashes/legacy.js'
import { pbkdf2Async } from '@noble/hashes/pbkdf2.js'
import { scryptAsync } from '@noble/hashes/scrypt.js'
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js'
import { type CHash, concatBytes } from '@noble/hashes/utils.js'
import { toBytes } from './bytes.js'
import { checkRange, invalid } from './errors.js'

/** The hashes that the functions here accept. */
export type HashName = 'md5' | 'sha1' | 'sha224' | 'sha256' | 'sha384' | 'sha512'

const HASHES: Record<HashName, CHash> = { md5, sha1, sha224, sha256, sha384, sha512 }
const MAX_OUTPUT = 2 ** 20
const MAX_ITERATIONS = 2 ** 31 - 1
const MAX_SCRYPT_MEMORY = 2 ** 31

function hashNamed(name: HashName): CHash {
  if (Object.hasOwn(HASHES, name)) return HASHES[name]
  throw invalid(`The hash must be one of: ${Object.keys(HASHES).join(', ')}.`)
}

/** PyCryptodome takes text as Latin-1 here, and another encoding would silently give other keys. */
function latin1(text: string | Uint8Array): Uint8Array {
  if (typeof text !== 'string') return text
  if (/[\u0100-\uffff]/.test(text)) {
    throw invalid('Text is taken as Latin-1, and this is not. Encode it and pass the bytes.')
  }
  return Uint8Array.from(text, (char) => char.charCodeAt(0))
}

function cut(material: Uint8Array, length: number): Uint8Array[] {
  const keys = Array.from({ length: material.length / length }, (_, index) =>
    material.slice(index * length, (index + 1) * length),
  )
  material.fill(0)
  return keys
}

function totalLength({ length, count }: { length: number; count: number }): number {
  checkRange('length', length, 1, MAX_OUTPUT)
  checkRange('count', count, 1, MAX_OUTPUT)
  return length * count
}

/** PBKDF1 (RFC 8018), for reading old data. The salt is 8 bytes. Defaults: SHA-1, 1000 rounds. */
export function pbkdf1(
  password: string | Uint8Array,
  salt: Uint8Array,
  options: { length: number; iterations?: number; hash?: HashName },
): Uint8Array {
  const { length, iterations = 1000 } = options
  const hash = hashNamed(options.hash ?? 'sha1')
  if (salt.length !== 8) throw invalid('The salt of PBKDF1 must be 8 bytes.')
  checkRange('length', length, 1, hash.outputLen)
  checkRange('iterations', iterations, 1, MAX_ITERATIONS)
  let digest = concatBytes(latin1(password), salt)
  for (let round = 0; round < iterations; round++) digest = hash(digest)
  return digest.slice(0, length)
}

/** Defaults: 16 bytes, 1000 iterations, HMAC-SHA1. New data needs far more iterations. */
export interface Pbkdf2Options {
  length?: number
  iterations?: number
  hash?: HashName
  /** A pseudorandom function in place of HMAC. It excludes `hash`. */
  prf?(password: Uint8Array, data: Uint8Array): Uint8Array
}

/** `undefined` in a browser, and where Node's OpenSSL refuses the inputs, as it may in FIPS mode. */
async function nativePbkdf2(
  ...inputs: [key: Uint8Array, salt: Uint8Array, iterations: number, length: number, hash: HashName]
): Promise<Uint8Array | undefined> {
  try {
    const { pbkdf2: derive } = process.getBuiltinModule('node:crypto')
    const key = await process.getBuiltinModule('node:util').promisify(derive)(...inputs)
    return new Uint8Array(key.buffer, key.byteOffset, key.length)
  } catch {
    return undefined
  }
}

/** PBKDF2 (RFC 8018), by Node's own where there is one. */
export async function pbkdf2(
  password: string | Uint8Array,
  salt: string | Uint8Array,
  { length = 16, iterations = 1000, hash, prf }: Pbkdf2Options = {},
): Promise<Uint8Array> {
  checkRange('length', length, 1, MAX_OUTPUT)
  checkRange('iterations', iterations, 1, MAX_ITERATIONS)
  const [key, saltBytes] = [latin1(password), latin1(salt)]
  if (!prf) {
    const name = hash ?? 'sha1'
    const portable = hashNamed(name)
    return (
      (await nativePbkdf2(key, saltBytes, iterations, length, name)) ??
      pbkdf2Async(portable, key, saltBytes, { c: iterations, dkLen: length })
    )
  }
  if (hash) throw invalid('Give either prf or hash, not both.')
  const output = new Uint8Array(length)
  for (let offset = 0, block = 1; offset < length; block++) {
    const counter = Uint8Array.of(block >>> 24, block >>> 16, block >>> 8, block)
    let link = prf(key, concatBytes(saltBytes, counter))
    if (link.length === 0) throw invalid('The prf returned no bytes.')
    let sum = Uint8Array.from(link)
    for (let round = 1; round < iterations; round++) {
      link = prf(key, link)
      sum = sum.map((byte, index) => byte ^ (link[index] ?? 0))
    }
    output.set(sum.subarray(0, length - offset), offset)
    offset += sum.length
  }
  return output
}

/** Defaults: 32 bytes, SHA-256, no salt, no info. */
export interface HkdfOptions {
  /** The size of each key. */
  length?: number
  salt?: Uint8Array
  /** Text is taken as UTF-8. */
  info?: string | Uint8Array
  hash?: HashName
}

/** HKDF (RFC 5869). */
export function hkdf(input: Uint8Array, options: HkdfOptions = {}): Uint8Array {
  const { length = 32, salt, info = '' } = options
  const hash = hashNamed(options.hash ?? 'sha256')
  checkRange('The total length', length, 1, 255 * hash.outputLen)
  return nobleHkdf(hash, input, salt, toBytes(info), length)
}

/** One HKDF output, cut into `count` keys. */
export function hkdfKeys(
  input: Uint8Array,
  options: HkdfOptions & { count: number },
): Uint8Array[] {
  const { length = 32, count } = options
  return cut(hkdf(input, { ...options, length: totalLength({ length, count }) }), length)
}

/** The costs of scrypt. They may add up to 2 GiB of memory. */
export interface ScryptOptions {
  /** The size of each key. */
  length: number
  /** A power of two, from 2. */
  N: number
  r: number
  p: number
}

/** scrypt (RFC 7914). */
export async function scrypt(
  password: string | Uint8Array,
  salt: string | Uint8Array,
  { length, N, r, p }: ScryptOptions,
): Promise<Uint8Array> {
  checkRange('The total length', length, 1, MAX_OUTPUT)
  checkRange('N', N, 2, 2 ** 31)
  if (N & (N - 1)) throw invalid('N must be a power of two.')
  checkRange('r', r, 1, 2 ** 24)
  checkRange('p', p, 1, 2 ** 24)
  if (128 * r * (N + p + 1) > MAX_SCRYPT_MEMORY) {
    throw invalid('These scrypt costs need more than 2 GiB of memory. Lower N, r or p.')
  }
  const costs = { N, r, p, dkLen: length, maxmem: MAX_SCRYPT_MEMORY }
  return scryptAsync(latin1(password), latin1(salt), costs)
}

/** One scrypt output, cut into `count` keys. */
export async function scryptKeys(
  password: string | Uint8Array,
  salt: string | Uint8Array,
  options: ScryptOptions & { count: number },
): Promise<Uint8Array[]> {
  const material = await scrypt(password, salt, { ...options, length: totalLength(options) })
  return cut(material, options.length)
}
