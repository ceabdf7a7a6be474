// An emulated PIV card. It shares no code with the client that it tests.
import * as crypto from 'node:crypto'
import { p256 } from '@noble/curves/nist.js'
import { type Command, EmulatedCard, parseTlv, refuse, tlv } from './emulated-card.js'

const hex = (text: string) => Buffer.from(text, 'hex')
const NOTHING = Buffer.of()
const PIV_AID = hex('a000000308000010000100')
const OTP_AID = hex('a000000527200101')
const CIPHERS = {
  '3des': { id: 0x03, name: 'des-ede3-ecb', block: 8 },
  aes128: { id: 0x08, name: 'aes-128-ecb', block: 16 },
  aes192: { id: 0x0a, name: 'aes-192-ecb', block: 16 },
  aes256: { id: 0x0c, name: 'aes-256-ecb', block: 16 },
}
const CURVES = new Map([
  [0x11, 'prime256v1'],
  [0x14, 'secp384r1'],
])
const FACTORY_KEY = '0102030405060708'.repeat(3)
const PRINTED = '5fc109'

export interface PivCardOptions {
  /** A YubiKey's firmware; metadata came with 5.3. `null` is a card without Yubico's commands. */
  firmware?: [number, number, number] | null
  serial?: number
  pin?: string
  pinTries?: number
  managementCipher?: keyof typeof CIPHERS
  /** In hex. */
  managementKey?: string
  /** Stores the management key where the PIN can read it. */
  pinProtected?: boolean
  /** Answers GET METADATA with success and no data, attests nothing, and ignores policies. */
  emptyMetadata?: boolean
  /** Counts the PIN's tries in status 630N. */
  oldTriesStatus?: boolean
  /** Keeps to the letter of PIV: slot 9d does not sign, and the PIN ends the management key's right. */
  strict?: boolean
  /** Slot 9d starts with a key of this PIN policy: 1 is never, 3 always. */
  keyWithPinPolicy?: number
}

/** The ways in which cards differ, each under a name. */
export const PIV_VARIANTS = {
  'YubiKey 5.7': { firmware: [5, 7, 1], managementCipher: 'aes192' },
  'YubiKey 5.4': {},
  'YubiKey 4': { firmware: [4, 3, 7] },
  'YubiKey NEO': { firmware: [1, 0, 4], oldTriesStatus: true },
  'Nitrokey 3': { firmware: [6, 6, 6], serial: 0x52f743, emptyMetadata: true },
  'plain card': { firmware: null },
  'strict card': { firmware: null, strict: true },
  'PIN policy never': { keyWithPinPolicy: 1 },
  'PIN policy never, without metadata': { firmware: [4, 3, 7], keyWithPinPolicy: 1 },
  'PIN policy always': { keyWithPinPolicy: 3 },
} satisfies Record<string, PivCardOptions>

interface Slot {
  key: crypto.ECDH
  algorithm: number
  pinPolicy: number
  touchPolicy: number
  isImported: boolean
}

export class EmulatedPivCard extends EmulatedCard {
  readonly options: Required<PivCardOptions>
  readonly slots = new Map<number, Slot>()
  /** Data objects by their tag in hex. */
  readonly objects = new Map<string, Buffer>()
  pinTries: number
  /** How many PINs, right or wrong, have been tried. */
  pinsSeen = 0
  /** Resolves to whether the person touched the card. */
  touch: () => boolean | Promise<boolean> = () => true
  #selected: 'piv' | 'otp' | undefined
  #isVerified = false
  #isManager = false
  #witness: Buffer | undefined

  constructor(options: PivCardOptions = {}) {
    super()
    this.options = {
      ...{ firmware: [5, 4, 3], serial: 10_000_001, pin: '123456', pinTries: 3 },
      ...{ managementCipher: '3des', managementKey: FACTORY_KEY, pinProtected: false },
      ...{ emptyMetadata: false, oldTriesStatus: false, strict: false, keyWithPinPolicy: 0 },
      ...options,
    }
    this.pinTries = this.options.pinTries
    if (options.keyWithPinPolicy) this.putKey(0x9d, { pinPolicy: options.keyWithPinPolicy })
    if (options.pinProtected) {
      this.objects.set(PRINTED, tlv(0x88, tlv(0x89, hex(this.options.managementKey))))
    }
  }

  /** Puts a key in a slot and returns its public point. With a `scalar`, it counts as imported. */
  putKey(
    slot: number,
    { algorithm = 0x11, pinPolicy = 2, touchPolicy = 1, scalar = '' } = {},
  ): Buffer {
    const key = crypto.createECDH(CURVES.get(algorithm) ?? refuse(0x6a80))
    if (scalar) key.setPrivateKey(hex(scalar))
    else key.generateKeys()
    this.slots.set(slot, { key, algorithm, pinPolicy, touchPolicy, isImported: scalar !== '' })
    return key.getPublicKey()
  }

  override reset(): void {
    super.reset()
    this.#selected = undefined
    this.#isVerified = false
    this.#isManager = false
  }

  #since(major: number, minor: number): boolean {
    const [ownMajor = 0, ownMinor = 0] = this.options.firmware ?? []
    return ownMajor * 100 + ownMinor >= major * 100 + minor
  }

  protected run(command: Command): Buffer | Promise<Buffer> {
    const { ins, p1, p2, data } = command
    if (ins === 0xa4) return this.#select(data)
    const serial = hex(this.options.serial.toString(16).padStart(8, '0'))
    if (this.#selected === 'otp' && ins === 0x01 && p1 === 0x10) return serial
    if (this.#selected !== 'piv') refuse(0x6d00)
    if (ins === 0x20) return this.#verify(p2, data)
    if (ins === 0x47) return this.#generate(p2, parseTlv(parseTlv(data).get(0xac)))
    if (ins === 0x87) {
      const fields = parseTlv(parseTlv(data).get(0x7c))
      return p2 === 0x9b ? this.#authenticate(p1, fields) : this.#useKey(command, fields)
    }
    if (ins === 0xcb || ins === 0xdb) return this.#object(ins === 0xdb, parseTlv(data))
    if (ins === 0xf7 && this.options.emptyMetadata) return NOTHING
    if (ins === 0xf9 && this.options.emptyMetadata) refuse(0x6a81)
    if (ins === 0xf7 && this.#since(5, 3)) return this.#metadata(p2)
    if (ins === 0xf8 && this.#since(5, 0)) return serial
    if (ins === 0xf9 && this.#since(4, 3)) return this.#attest(p1)
    return ins === 0xfd && this.options.firmware
      ? Buffer.from(this.options.firmware)
      : refuse(0x6d00)
  }

  #select(id: Buffer): Buffer {
    const names = (full: Buffer) => id.length >= 5 && full.subarray(0, id.length).equals(id)
    if (this.options.firmware && names(OTP_AID)) {
      this.reset()
      this.#selected = 'otp'
      return NOTHING
    }
    if (!names(PIV_AID)) refuse(0x6a82)
    this.#selected = 'piv'
    return tlv(0x61, tlv(0x4f, PIV_AID.subarray(5)), tlv(0x79, tlv(0x4f, PIV_AID.subarray(0, 5))))
  }

  #verify(reference: number, pin: Buffer): Buffer {
    if (reference !== 0x80) refuse(0x6a88)
    if (this.pinTries === 0) refuse(0x6983)
    if (pin.length > 0) {
      if (pin.length !== 8) refuse(0x6a80)
      this.pinsSeen++
      if (this.options.strict) this.#isManager = false
      this.#isVerified = pin.toString('latin1') === this.options.pin.padEnd(8, '\xff')
      this.pinTries = this.#isVerified ? 3 : this.pinTries - 1
    }
    return this.#isVerified
      ? NOTHING
      : refuse((this.options.oldTriesStatus ? 0x6300 : 0x63c0) | this.pinTries)
  }

  #authenticate(algorithm: number, fields: Map<number, Buffer>): Buffer {
    const { id, name, block } = CIPHERS[this.options.managementCipher]
    if (algorithm !== id) refuse(0x6a86)
    const encrypt = (plain: Buffer) =>
      crypto.createCipheriv(name, hex(this.options.managementKey), null).update(plain)
    const offered = fields.get(0x80) ?? refuse(0x6a80)
    const expected = this.#witness
    this.#isManager = false
    this.#witness = offered.length === 0 ? crypto.randomBytes(block) : undefined
    if (this.#witness) return tlv(0x7c, tlv(0x80, encrypt(this.#witness)))
    if (!expected?.equals(offered)) refuse(0x6982)
    this.#isManager = true
    // Some cards keep one security status at a time.
    if (!this.options.firmware) this.#isVerified = false
    return tlv(0x7c, tlv(0x82, encrypt(fields.get(0x81) ?? refuse(0x6a80))))
  }

  #generate(slot: number, fields: Map<number, Buffer>): Buffer {
    if (!this.#isManager) refuse(0x6982)
    if (!this.options.firmware && fields.size > 1) refuse(0x6a80)
    const [algorithm, pinPolicy, touchPolicy] = [0x80, 0xaa, 0xab].map(
      (tag) => fields.get(tag)?.[0],
    )
    const hasPolicies = this.#since(4, 0) && !this.options.emptyMetadata
    const policies = hasPolicies ? { pinPolicy, touchPolicy } : {}
    return tlv(0x7f49, tlv(0x86, this.putKey(slot, { algorithm, ...policies })))
  }

  async #useKey({ p1, p2 }: Command, fields: Map<number, Buffer>): Promise<Buffer> {
    const { key, algorithm, pinPolicy, touchPolicy } = this.slots.get(p2) ?? refuse(0x6a80)
    if (algorithm !== p1 || fields.get(0x82)?.length !== 0) refuse(0x6a80)
    if (pinPolicy !== 1 && !this.#isVerified) refuse(0x6982)
    if (pinPolicy === 3 && this.commands.at(-2)?.ins !== 0x20) refuse(0x6982)
    if (touchPolicy > 1 && !(await this.touch())) refuse(0x6982)
    const digest = fields.get(0x81)
    if (digest && this.options.strict && p2 === 0x9d) refuse(0x6a80)
    if (digest) return tlv(0x7c, tlv(0x82, signDigest(key, digest)))
    return tlv(0x7c, tlv(0x82, key.computeSecret(fields.get(0x85) ?? refuse(0x6a80))))
  }

  #object(isWrite: boolean, fields: Map<number, Buffer>): Buffer {
    const id = fields.get(0x5c)?.toString('hex') ?? refuse(0x6a80)
    if (isWrite ? !this.#isManager : id === PRINTED && !this.#isVerified) refuse(0x6982)
    if (!isWrite) return tlv(0x53, this.objects.get(id) ?? refuse(0x6a82))
    this.objects.set(id, fields.get(0x53) ?? refuse(0x6a80))
    return NOTHING
  }

  #metadata(slot: number): Buffer {
    const bytes = (tag: number, ...values: number[]) => tlv(tag, Buffer.from(values))
    if (slot === 0x80) return Buffer.concat([bytes(1, 0xff), bytes(6, 3, this.pinTries)])
    if (slot === 0x9b) {
      const isFactory = Number(this.options.managementKey === FACTORY_KEY)
      const { id } = CIPHERS[this.options.managementCipher]
      return Buffer.concat([bytes(1, id), bytes(2, 0, 1), bytes(5, isFactory)])
    }
    const held = this.slots.get(slot) ?? refuse(0x6a88)
    return Buffer.concat([
      ...[bytes(1, held.algorithm), bytes(2, held.pinPolicy, held.touchPolicy)],
      ...[bytes(3, held.isImported ? 2 : 1), tlv(4, tlv(0x86, held.key.getPublicKey()))],
    ])
  }

  #attest(slot: number): Buffer {
    const held = this.slots.get(slot)
    if (!held || held.isImported || held.algorithm !== 0x11) refuse(0x6a80)
    return certificateFor(held.key.getPublicKey(), Buffer.of(held.pinPolicy, held.touchPolicy))
  }
}

/** A card is given the digest, and Node signs only what it has hashed itself. */
function signDigest(key: crypto.ECDH, digest: Buffer): Uint8Array {
  const scalar = hex(key.getPrivateKey('hex').padStart(64, '0'))
  return p256.sign(digest, scalar, { prehash: false, format: 'der' })
}

/** An X.509 certificate for a P-256 point, signed by a throwaway key. An attestation has `policies`. */
export function certificateFor(point: Buffer, policies?: Buffer): Buffer {
  const sequence = (...parts: Buffer[]) => tlv(0x30, ...parts)
  const oid = (value: string) => tlv(0x06, hex(value))
  const name = sequence(tlv(0x31, sequence(oid('550403'), tlv(0x0c, Buffer.from('Test card')))))
  const time = (text: string) => tlv(0x17, Buffer.from(text))
  const ecdsaWithSha256 = sequence(oid('2a8648ce3d040302'))
  const body = sequence(
    ...[tlv(0xa0, hex('020102')), hex('020101'), ecdsaWithSha256, name],
    ...[sequence(time('200101000000Z'), time('491231000000Z')), name],
    sequence(sequence(oid('2a8648ce3d0201'), oid('2a8648ce3d030107')), tlv(3, hex('00'), point)),
    policies
      ? tlv(0xa3, sequence(sequence(oid('2b0601040182c40a0308'), tlv(4, policies))))
      : NOTHING,
  )
  const { privateKey } = crypto.generateKeyPairSync('ec', { namedCurve: 'P-256' })
  return sequence(body, ecdsaWithSha256, tlv(3, hex('00'), crypto.sign('sha256', body, privateKey)))
}
