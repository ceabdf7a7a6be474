import { Fields } from './cbor.js'
import { badReply } from './errors.js'
import { type PinProtocol, sha256 } from './pin-protocol.js'

/** What authenticatorGetInfo says about a key. */
export interface KeyInfo {
  /** CTAP 2.1 or later, which must keep one secret for verified use and another for the rest. */
  isModern: boolean
  makesEs256: boolean
  needsNewPin: boolean
  /** How many credentials a request may list, and how long each may be. */
  maxListed: number
  maxIdBytes: number
  hasHmacSecret: boolean
  pinProtocol: PinProtocol
  hasPin: boolean
  /** A fingerprint reader or keypad that is set up. */
  hasBuiltInVerification: boolean
  /** Tokens name what they may be used for, as CTAP 2.1 has it. */
  hasPermissions: boolean
  alwaysVerifies: boolean
  createsUnverified: boolean
}

export const ES256 = -7
/** For a key that names no limit: this many usual ids fit in the 1,024 bytes that every key takes. */
const USUAL_MAX_LISTED = 4

export function parseInfo(reply: Fields): KeyInfo {
  const options = reply.map(4)
  const isOn = (option: string) => options.get(option) === true
  const algorithms = reply.list(10).map((choice) => new Fields(choice).get('alg'))
  return {
    isModern: reply.list(1).some((version) => /^FIDO_2_[1-9]$/.test(String(version))),
    makesEs256: algorithms.length === 0 || algorithms.includes(ES256),
    needsNewPin: reply.get(12) === true,
    maxListed: Number(reply.get(7)) || USUAL_MAX_LISTED,
    maxIdBytes: Number(reply.get(8)) || MAX_CREDENTIAL_ID_BYTES,
    hasHmacSecret: reply.list(2).includes('hmac-secret'),
    pinProtocol: reply.list(6).includes(2) ? 2 : 1,
    hasPin: isOn('clientPin'),
    hasBuiltInVerification: isOn('uv'),
    hasPermissions: isOn('pinUvAuthToken'),
    alwaysVerifies: isOn('alwaysUv'),
    createsUnverified: isOn('makeCredUvNotRqd'),
  }
}

// Authenticator data: WebAuthn, section 6.1.
const FLAG = { verified: 0x04, credential: 0x40, extensions: 0x80 }
const FLAGS_AT = 32
const HEADER_BYTES = 37
const AAGUID_BYTES = 16
export const MAX_CREDENTIAL_ID_BYTES = 1023

function flagsOf(data: Buffer, rpId: string): number {
  if (data.length < HEADER_BYTES) throw badReply('is cut short')
  if (!data.subarray(0, FLAGS_AT).equals(sha256(rpId))) throw badReply('is for another site')
  return data.readUInt8(FLAGS_AT)
}

export function parseCredentialId(data: Buffer, rpId: string): Buffer {
  const start = HEADER_BYTES + AAGUID_BYTES + 2
  const isPresent = flagsOf(data, rpId) & FLAG.credential && data.length >= start
  const length = isPresent ? data.readUInt16BE(start - 2) : 0
  if (length === 0 || length > Math.min(MAX_CREDENTIAL_ID_BYTES, data.length - start)) {
    throw badReply('holds no credential')
  }
  return data.subarray(start, start + length)
}

export function parseAssertion(data: Buffer, rpId: string): { sealed: Buffer; verified: boolean } {
  const flags = flagsOf(data, rpId)
  if (!(flags & FLAG.extensions)) throw badReply('holds no hmac-secret')
  return {
    sealed: Fields.decode(data.subarray(HEADER_BYTES)).bytes('hmac-secret'),
    verified: (flags & FLAG.verified) !== 0,
  }
}
