import { X509Certificate } from 'node:crypto'
import { gunzipSync } from 'node:zlib'
import { isP256Point } from './agreement.js'
import { badReply } from './pcsc/errors.js'
import { decodeTlv } from './pcsc/tlv.js'

export const ALGORITHM_P256 = 0x11
/** In the order of Yubico's codes, which start at 1. */
export const TOUCH_POLICIES = ['never', 'always', 'cached']
const PIN_POLICY_NEVER = 1
/** In an attestation: Yubico's extension 1.3.6.1.4.1.41482.3.8, up to its two bytes. */
const POLICY_EXTENSION = Buffer.from('060a2b0601040182c40a03080402', 'hex')
const MAX_CERTIFICATE_BYTES = 65_536

/** A key in a slot. `publicKey` is there only for a P-256 key. */
export interface SlotKey {
  publicKey?: Buffer
  touchPolicy?: string
  /** `undefined` if the card does not tell. */
  needsNoPin?: boolean
}

/** The value at the end of a path of nested tags. */
export function findTag(data: Buffer | undefined, ...path: number[]): Buffer | undefined {
  return path.reduce((outer, tag) => outer && decodeTlv(outer).get(tag), data)
}

export function requireTag(data: Buffer | undefined, ...path: number[]): Buffer {
  const value = findTag(data, ...path)
  if (!value) throw badReply('lacks a field')
  return value
}

export function parsePoint(template: Buffer): Buffer {
  const point = requireTag(template, 0x86)
  if (!isP256Point(point)) throw badReply('holds no P-256 point')
  return point
}

function parsePolicies([pinPolicy, touchPolicy = 0]: Iterable<number> = []): SlotKey {
  return {
    touchPolicy: TOUCH_POLICIES[touchPolicy - 1],
    needsNoPin: pinPolicy ? pinPolicy === PIN_POLICY_NEVER : undefined,
  }
}

/** Yubico's GET METADATA for a key slot. */
export function parseSlotMetadata(metadata: Buffer): SlotKey {
  const isP256 = requireTag(metadata, 0x01)[0] === ALGORITHM_P256
  return {
    publicKey: isP256 ? parsePoint(requireTag(metadata, 0x04)) : undefined,
    ...parsePolicies(findTag(metadata, 0x02)),
  }
}

/** Before metadata, a YubiKey tells a key's policies only here. */
export function parseAttestation(der: Buffer): SlotKey | undefined {
  const key = parseCertificate(der)
  const at = der.indexOf(POLICY_EXTENSION)
  if (!key || at < 0) return key
  return { ...key, ...parsePolicies(der.subarray(at + POLICY_EXTENSION.length)) }
}

/** The key that a certificate names, or `undefined` if it cannot be read. */
export function parseCertificate(der: Buffer): SlotKey | undefined {
  try {
    const isCompressed = der[0] === 0x1f
    const plain = isCompressed ? gunzipSync(der, { maxOutputLength: MAX_CERTIFICATE_BYTES }) : der
    const { crv, x = '', y = '' } = new X509Certificate(plain).publicKey.export({ format: 'jwk' })
    if (crv !== 'P-256') return {}
    const coordinates = [x, y].map((part) => Buffer.from(part, 'base64url'))
    return { publicKey: Buffer.concat([Buffer.of(4), ...coordinates]) }
  } catch {
    return undefined
  }
}
