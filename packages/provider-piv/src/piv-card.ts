// The PIV application of NIST SP 800-73-4, part 2, with Yubico's extensions where a card has them.
import { type Apdu, type SmartCard, STATUS_OK } from './pcsc/card.js'
import { badReply, cardRefused } from './pcsc/errors.js'
import { encodeTlv } from './pcsc/tlv.js'
import {
  ALGORITHM_P256,
  findTag,
  parseAttestation,
  parseCertificate,
  parsePoint,
  parseSlotMetadata,
  requireTag,
  type SlotKey,
  TOUCH_POLICIES,
} from './replies.js'

const PIV_AID = Buffer.from('a000000308', 'hex')
const YUBICO_OTP_AID = Buffer.from('a000000527200101', 'hex')
const INS = {
  verify: 0x20,
  generate: 0x47,
  authenticate: 0x87,
  getData: 0xcb,
  putData: 0xdb,
  metadata: 0xf7,
  serial: 0xf8,
  attest: 0xf9,
  version: 0xfd,
}
const PIN_REFERENCE = 0x80
export const MANAGEMENT_SLOT = 0x9b
const PIN_POLICY_ONCE = 2
const STATUS_BLOCKED = 0x6983
const STATUS_ABSENT = [0x6a82, 0x6a88]
const CERTIFICATE_OBJECTS = new Map([
  [0x9a, 0x05],
  [0x9c, 0x0a],
  [0x9d, 0x0b],
  [0x9e, 0x01],
])
/** Every Nitrokey 3 gives this one. */
const MADE_UP_SERIAL = 0x52f743
const FIRST_RETIRED = { slot: 0x82, object: 0x0d }

/** A card that cannot tell whether a slot is in use says `unknown`, never `empty`. */
export type SlotState = SlotKey | 'empty' | 'unknown'

async function query(card: SmartCard, apdu: Apdu): Promise<Buffer | undefined> {
  const { status, data } = await card.send({ ...apdu, expectsData: true })
  return status === STATUS_OK ? data : undefined
}

async function readSerial(card: SmartCard, version: Buffer): Promise<number> {
  let serial = await query(card, { ins: INS.serial, p1: 0, p2: 0 })
  // Before version 5, only the OTP application tells the serial number.
  if (!serial && (version[0] ?? 0) < 5) {
    if (await card.select(YUBICO_OTP_AID)) serial = await query(card, { ins: 1, p1: 0x10, p2: 0 })
    if (!(await card.select(PIV_AID))) throw badReply('no longer offers PIV')
  }
  const number = serial?.length === 4 ? serial.readUInt32BE() : 0
  return number === MADE_UP_SERIAL ? 0 : number
}

function certificateObject(slot: number): number {
  return CERTIFICATE_OBJECTS.get(slot) ?? FIRST_RETIRED.object + slot - FIRST_RETIRED.slot
}

const objectTag = (id: number) => encodeTlv(0x5c, Buffer.of(0x5f, 0xc1, id))

/** A Nitrokey 3 answers GET METADATA with success, and nothing or next to nothing. */
const isMetadata = (data: Buffer | undefined) => findTag(data, 0x01) !== undefined

export class PivCard {
  private constructor(
    private readonly card: SmartCard,
    /** 0 if the card does not tell. */
    readonly serial: number,
    /** The firmware's major and minor version as 0xMMmm, or 0 without Yubico's commands. */
    private readonly firmware: number,
  ) {}

  /** `undefined` if the card is of another kind. */
  static async select(card: SmartCard): Promise<PivCard | undefined> {
    if (!(await card.select(PIV_AID))) return undefined
    const version = await query(card, { ins: INS.version, p1: 0, p2: 0 })
    if (version?.length !== 3) return new PivCard(card, 0, 0)
    return new PivCard(card, await readSerial(card, version), version.readUInt16BE() || 1)
  }

  get reader(): string {
    return this.card.reader
  }

  /** It has Yubico's commands, as some other makers' cards do. */
  get isYubiKey(): boolean {
    return this.firmware > 0
  }

  async metadata(slot: number): Promise<Buffer | undefined> {
    const data = await query(this.card, { ins: INS.metadata, p1: 0, p2: slot })
    return isMetadata(data) ? data : undefined
  }

  /** The touch policies that the card enforces. Others would be taken, and ignored. */
  async touchPolicies(): Promise<string[]> {
    const isImitation = this.firmware >= 0x0503 && !(await this.metadata(PIN_REFERENCE))
    if (this.firmware < 0x0400 || isImitation) return []
    return TOUCH_POLICIES.filter((policy) => policy !== 'cached' || this.firmware >= 0x0403)
  }

  /** The content of the data object 5FC1xx. */
  async object(id: number): Promise<Buffer | undefined> {
    const data = objectTag(id)
    return findTag(await query(this.card, { ins: INS.getData, p1: 0x3f, p2: 0xff, data }), 0x53)
  }

  /** What the card itself says about a slot. */
  async slotState(slot: number): Promise<SlotState> {
    const request = { ins: INS.metadata, p1: 0, p2: slot, expectsData: true }
    const { status, data } = await this.card.send(request)
    if (status === STATUS_OK && isMetadata(data)) return parseSlotMetadata(data)
    // "Not found" means an empty slot only from a card that shows it knows the command.
    if (STATUS_ABSENT.includes(status) && (await this.metadata(PIN_REFERENCE))) return 'empty'
    const attestation = this.isYubiKey
      ? await query(this.card, { ins: INS.attest, p1: slot, p2: 0 })
      : undefined
    return (attestation && parseAttestation(attestation)) ?? 'unknown'
  }

  /** The key named by the slot's certificate, which may be older than the key in the slot. */
  async certifiedKey(slot: number): Promise<SlotKey | undefined> {
    const certificate = findTag(await this.object(certificateObject(slot)), 0x70)
    return certificate && parseCertificate(certificate)
  }

  /** Needs the management key. Returns the card's status. */
  async putCertificate(slot: number, certificate: Buffer): Promise<number> {
    // The certificate, "not compressed", and an empty error detection code.
    const content = [encodeTlv(0x70, certificate), encodeTlv(0x71, Buffer.of(0)), encodeTlv(0xfe)]
    const data = Buffer.concat([objectTag(certificateObject(slot)), encodeTlv(0x53, ...content)])
    return (await this.card.send({ ins: INS.putData, p1: 0x3f, p2: 0xff, data })).status
  }

  /** Spends no try. `undefined` if the card does not tell. */
  async pinTriesLeft(): Promise<number | undefined> {
    const { status } = await this.card.send({ ins: INS.verify, p1: 0, p2: PIN_REFERENCE })
    return this.triesIn(status)
  }

  /** `true`, or the number of tries left after a wrong PIN. */
  async verifyPin(pin: string): Promise<true | number> {
    const data = Buffer.alloc(8, 0xff)
    data.write(pin)
    const { status } = await this.card.send({ ins: INS.verify, p1: 0, p2: PIN_REFERENCE, data })
    const outcome = status === STATUS_OK || this.triesIn(status)
    if (outcome === undefined) throw cardRefused('check the PIN', status)
    return outcome
  }

  private triesIn(status: number): number | undefined {
    if (status === STATUS_BLOCKED) return 0
    // Older YubiKeys count in 630N. From other cards, 6300 says only that the PIN was wrong.
    const isOldForm = status >> 4 === 0x630 && (status !== 0x6300 || this.isYubiKey)
    return isOldForm || status >> 4 === 0x63c ? status & 0xf : undefined
  }

  /** GENERAL AUTHENTICATE. A field without a value asks the card for it. */
  authenticate(algorithm: number, slot: number, fields: [tag: number, value?: Uint8Array][]) {
    const data = encodeTlv(
      0x7c,
      ...fields.map(([tag, value]) => encodeTlv(tag, value ?? Buffer.of())),
    )
    return this.card.send({
      ins: INS.authenticate,
      p1: algorithm,
      p2: slot,
      data,
      expectsData: true,
    })
  }

  /** Replaces whatever is in the slot with a new P-256 key, and returns its public point. */
  async generateKey(slot: number, touchPolicy: string): Promise<Buffer> {
    const fields = [encodeTlv(0x80, Buffer.of(ALGORITHM_P256))]
    if ((await this.touchPolicies()).length > 0) {
      fields.push(encodeTlv(0xaa, Buffer.of(PIN_POLICY_ONCE)))
      fields.push(encodeTlv(0xab, Buffer.of(TOUCH_POLICIES.indexOf(touchPolicy) + 1)))
    }
    const data = encodeTlv(0xac, ...fields)
    const request = { ins: INS.generate, p1: 0, p2: slot, data, expectsData: true }
    return parsePoint(requireTag(await this.card.run('generate a key', request), 0x7f49))
  }

  /** An ECDSA signature in DER, or `undefined` if the card will not sign with this slot. */
  async sign(slot: number, digest: Uint8Array): Promise<Buffer | undefined> {
    const { status, data } = await this.authenticate(ALGORITHM_P256, slot, [[0x82], [0x81, digest]])
    return status === STATUS_OK ? requireTag(data, 0x7c, 0x82) : undefined
  }

  /** ECDH with the slot's key: the x coordinate, or the status of a refusal. */
  async agree(slot: number, point: Uint8Array): Promise<Buffer | number> {
    const { status, data } = await this.authenticate(ALGORITHM_P256, slot, [[0x82], [0x85, point]])
    if (status !== STATUS_OK) return status
    const shared = requireTag(data, 0x7c, 0x82)
    if (shared.length !== 32) throw badReply('holds no 32-byte secret')
    return shared
  }
}
