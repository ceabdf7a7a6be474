import { ed25519 } from '@noble/curves/ed25519.js'
import { hmac } from '@noble/hashes/hmac.js'
import { ripemd160 } from '@noble/hashes/legacy.js'
import { sha256, sha512 } from '@noble/hashes/sha2.js'
import { concatBytes, createView, utf8ToBytes } from '@noble/hashes/utils.js'
import { HDKey } from '@scure/bip32'
import { checkRange, invalidArgument, KeyforkError } from './errors.js'

export const HARDENED = 0x8000_0000
const MAX_DEPTH = 32

/** Which key is wanted. */
export interface KeyRequest {
  /** BIP-32 for `secp256k1`, SLIP-10 for `ed25519`. */
  algorithm: 'secp256k1' | 'ed25519'
  /** Such as `m/84'/0'/0'`. An `h` may stand for the apostrophe. */
  path: string
}

/** A private key with all that BIP-32 serializes. */
export interface ExtendedKey {
  privateKey: Uint8Array
  /** 33 bytes: a compressed point, or a zero and the Ed25519 key. */
  publicKey: Uint8Array
  chainCode: Uint8Array
  depth: number
  /** The last level of the path, plus 2³¹ if it is hardened. */
  index: number
  parentFingerprint: number
  /** For `secp256k1`: the fingerprint of the seed, by which wallets know a key's origin. */
  masterFingerprint?: number
}

/** Where keys come from: a seed in this process, or the agent. */
export type KeySource = (request: KeyRequest) => Promise<ExtendedKey>

const badPath = (problem: string) => new KeyforkError('invalid_path', problem)

export function parsePath(path: string): number[] {
  const [root, ...levels] = path.split('/', MAX_DEPTH + 2)
  if (root !== 'm') throw badPath("A path starts with m, as in m/84'/0'/0'.")
  if (levels.length > MAX_DEPTH) throw badPath(`A path has at most ${MAX_DEPTH} levels.`)
  return levels.map((level, position) => {
    const [, digits, mark] = /^(\d{1,10})(['hH]?)$/.exec(level) ?? []
    if (Number(digits) < HARDENED) return Number(digits) + (mark ? HARDENED : 0)
    throw badPath(`Level ${position + 1} of the path is not a number below ${HARDENED}.`)
  })
}

function deriveEd25519(seed: Uint8Array, indexes: number[]): ExtendedKey {
  if (indexes.some((index) => index < HARDENED)) {
    throw badPath("Every level of an ed25519 path is hardened: put ' after each.")
  }
  const publicKeyOf = (node: Uint8Array) =>
    concatBytes(Uint8Array.of(0), ed25519.getPublicKey(node.subarray(0, 32)))
  let node = hmac(sha512, utf8ToBytes('ed25519 seed'), seed)
  let parentFingerprint = 0
  for (const [level, index] of indexes.entries()) {
    if (level === indexes.length - 1) {
      parentFingerprint = createView(ripemd160(sha256(publicKeyOf(node)))).getUint32(0)
    }
    const data = new Uint8Array(37)
    data.set(node.subarray(0, 32), 1)
    createView(data).setUint32(33, index)
    const child = hmac(sha512, node.subarray(32), data)
    data.fill(0)
    node.fill(0)
    node = child
  }
  return {
    privateKey: node.subarray(0, 32),
    publicKey: publicKeyOf(node),
    chainCode: node.subarray(32),
    depth: indexes.length,
    index: indexes.at(-1) ?? 0,
    parentFingerprint,
  }
}

function deriveSecp256k1(seed: Uint8Array, indexes: number[]): ExtendedKey {
  let node = HDKey.fromMasterSeed(seed)
  const masterFingerprint = node.fingerprint
  for (const index of indexes) {
    const child = node.deriveChild(index)
    node.wipePrivateData()
    node = child
  }
  const { privateKey, publicKey, chainCode, depth, index, parentFingerprint } = node
  // A key that descends from a seed has every part.
  return {
    privateKey,
    publicKey,
    chainCode,
    depth,
    index,
    parentFingerprint,
    masterFingerprint,
  } as ExtendedKey
}

export const checkSeed = (seed: Uint8Array) => checkRange("The seed's length", seed.length, 16, 64)

/** The key at a path below a seed of 16 to 64 bytes. */
export function deriveKey(seed: Uint8Array, { algorithm, path }: KeyRequest): ExtendedKey {
  checkSeed(seed)
  if (algorithm === 'ed25519') return deriveEd25519(seed, parsePath(path))
  if (algorithm === 'secp256k1') return deriveSecp256k1(seed, parsePath(path))
  throw invalidArgument('The algorithm must be ed25519 or secp256k1.')
}

/** Keys straight from a seed, without an agent. */
export function seedSource(seed: Uint8Array): KeySource {
  return async (request) => deriveKey(seed, request)
}

/** The BIP-32 master fingerprint, as wallets show it. It reveals a mistyped passphrase. */
export function seedFingerprint(seed: Uint8Array): string {
  checkSeed(seed)
  const master = HDKey.fromMasterSeed(seed).wipePrivateData()
  return master.fingerprint.toString(16).padStart(8, '0')
}
