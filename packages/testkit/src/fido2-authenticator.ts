// The CTAP2 side of an emulated security key. It shares no code with the client that it tests.
import * as crypto from 'node:crypto'
import { decode, encode } from 'cborg'

export interface AuthenticatorOptions {
  /**
   * 2.0 has neither token permissions nor selection, needs its PIN for every new credential, and keeps
   * one secret per credential whether or not the user was verified.
   */
  version?: '2.0' | '2.1'
  pinProtocols?: number[]
  pin?: string
  pinTries?: number
  hmacSecret?: boolean
  alwaysUv?: boolean
  /** Gives the key a fingerprint reader, and says what it makes of the finger. */
  fingerprint?: 'matches' | 'differs' | 'blocked'
  /** Keeps a second secret for verified use, though it speaks 2.0. */
  separateSecrets?: boolean
  /** Denies its credentials until the user is verified, as under credProtect's highest level. */
  hidesCredentials?: boolean
  /** Answers PUAT_REQUIRED to an unverified makeCredential, whatever getInfo says. */
  wantsPinToCreate?: boolean
  /** Its button is the fingerprint reader, so a touch verifies the user unasked. */
  verifiesOnTouch?: boolean
  /** The most credentials in an allow or exclude list. */
  maxListed?: number
  forcePinChange?: boolean
}

type CborMap = Map<number | string, unknown>
type Touch = () => Promise<void>

/** Ends a request with a CTAP status. */
export class CtapStatus extends Error {
  constructor(readonly status: number) {
    super(`CTAP status ${status}`)
  }
}

const refuse = (status: number): never => {
  throw new CtapStatus(status)
}
const map = (...entries: [number, unknown][]) => new Map(entries)
const sha256 = (data: Uint8Array | string) => crypto.createHash('sha256').update(data).digest()
const hmac = (key: Uint8Array, data: Uint8Array | string) =>
  crypto.createHmac('sha256', key).update(data).digest()
const field = <T>(from: CborMap, key: number | string) => (from.get(key) as T) ?? refuse(0x14)
const subMap = (from: CborMap, key: number) => (from.get(key) as CborMap | undefined) ?? new Map()
const coseKey = (algorithm: number, point: Buffer) =>
  map([1, 2], [3, algorithm], [-1, 1], [-2, point.subarray(1, 33)], [-3, point.subarray(33)])
const macMatches = (protocol: number, key: Buffer, data: Uint8Array, mac: Uint8Array) =>
  hmac(key, data)
    .subarray(0, protocol === 1 ? 16 : 32)
    .equals(mac)

export class Authenticator {
  readonly options: AuthenticatorOptions
  pinTries: number
  /** How many PINs, right or wrong, have been tried. */
  pinsSeen = 0
  readonly #seed = crypto.randomBytes(32)
  readonly #signingKeys = crypto.generateKeyPairSync('ec', { namedCurve: 'P-256' })
  readonly #agreement = crypto.createECDH('prime256v1')
  #wrongInARow = 0
  #token: { key: Buffer; permissions: number; rpId?: string } | undefined

  constructor(options: AuthenticatorOptions = {}) {
    const pinProtocols = options.version === '2.0' ? [1] : [2, 1]
    this.options = { version: '2.1', pinProtocols, hmacSecret: true, ...options }
    this.pinTries = options.pinTries ?? 8
    this.#agreement.generateKeys()
  }

  powerCycle(): void {
    this.#wrongInARow = 0
    this.#token = undefined
  }

  /** Answers one request with a status byte and, on success, CBOR. */
  async handle(request: Buffer, touch: Touch): Promise<Buffer> {
    try {
      const body = request.subarray(1)
      const params: CborMap = body.length > 0 ? decode(body, { useMaps: true }) : new Map()
      if (body.length > 0 && !body.equals(encode(params))) refuse(0x12)
      const reply = await this.#dispatch(request[0], params, touch)
      return Buffer.concat([Buffer.of(0), reply ? encode(reply) : Buffer.of()])
    } catch (error) {
      if (error instanceof CtapStatus) return Buffer.of(error.status)
      throw error
    }
  }

  get #isModern(): boolean {
    return this.options.version === '2.1'
  }

  #dispatch(command: number | undefined, params: CborMap, touch: Touch) {
    if (command === 1) return this.#makeCredential(params, touch)
    if (command === 2) return this.#getAssertion(params, touch)
    if (command === 4) return this.#info()
    if (command === 6) return this.#clientPin(params)
    return command === 0x0b && this.#isModern ? touch() : refuse(0x01)
  }

  #info() {
    const { pin, alwaysUv = false, fingerprint, hmacSecret, pinProtocols } = this.options
    const { maxListed, forcePinChange } = this.options
    const options = {
      clientPin: pin !== undefined,
      ...(fingerprint && { uv: true }),
      ...(this.#isModern && { pinUvAuthToken: true, alwaysUv, makeCredUvNotRqd: !alwaysUv }),
    }
    const versions = this.#isModern ? ['FIDO_2_0', 'FIDO_2_1'] : ['FIDO_2_0']
    const extensions = hmacSecret ? ['hmac-secret'] : []
    return map(
      [1, versions],
      [2, extensions],
      [3, Buffer.alloc(16)],
      [4, options],
      [6, pinProtocols],
      ...(maxListed ? [[7, maxListed] as [number, number]] : []),
      ...(forcePinChange ? [[12, true] as [number, boolean]] : []),
    )
  }

  #session(protocol: number, peer: CborMap) {
    if (!this.options.pinProtocols?.includes(protocol)) refuse(0x02)
    const point = Buffer.concat([Buffer.of(4), field(peer, -2), field(peer, -3)])
    const z = this.#agreement.computeSecret(point)
    const key = (use: string) =>
      protocol === 1 ? sha256(z) : hmac(hmac(Buffer.alloc(32), z), `CTAP2 ${use} key\x01`)
    const ivBytes = protocol === 1 ? 0 : 16
    const iv = (sent: Uint8Array) => Buffer.concat([sent], 16)
    return {
      verify: (data: Uint8Array, mac: Uint8Array) => macMatches(protocol, key('HMAC'), data, mac),
      open: (data: Uint8Array) =>
        crypto
          .createDecipheriv('aes-256-cbc', key('AES'), iv(data.subarray(0, ivBytes)))
          .setAutoPadding(false)
          .update(data.subarray(ivBytes)),
      seal(data: Buffer) {
        const sent = crypto.randomBytes(ivBytes)
        const cipher = crypto.createCipheriv('aes-256-cbc', key('AES'), iv(sent))
        return Buffer.concat([sent, cipher.setAutoPadding(false).update(data)])
      },
    }
  }

  #clientPin(params: CborMap) {
    const subcommand = field<number>(params, 2)
    if (subcommand === 1)
      return this.#isModern
        ? map([3, this.pinTries], [4, this.#wrongInARow === 3])
        : map([3, this.pinTries])
    if (subcommand === 2) return map([1, coseKey(-25, this.#agreement.getPublicKey())])
    if (subcommand !== 5 && !(this.#isModern && [6, 9].includes(subcommand))) refuse(0x3e)
    const session = this.#session(field(params, 1), field(params, 3))
    const permissions = subcommand === 5 ? 3 : field<number>(params, 9)
    if (subcommand === 6) this.#checkFinger()
    else this.#checkPin(session.open(field(params, 6)))
    const rpId = subcommand === 5 ? undefined : field<string>(params, 10)
    this.#token = { key: crypto.randomBytes(32), permissions, rpId }
    return map([2, session.seal(this.#token.key)])
  }

  #checkFinger(): true {
    if (this.options.fingerprint === 'blocked') refuse(this.#isModern ? 0x3c : 0x36)
    return this.options.fingerprint === 'matches' || refuse(this.options.fingerprint ? 0x3f : 0x2c)
  }

  #checkPin(pinHash: Buffer): void {
    const pin = this.options.pin ?? refuse(0x35)
    if (this.pinTries === 0) refuse(0x32)
    if (this.#wrongInARow === 3) refuse(0x34)
    this.pinsSeen++
    if (!pinHash.equals(sha256(pin).subarray(0, 16))) {
      this.#agreement.setPrivateKey(crypto.randomBytes(31))
      this.pinTries--
      this.#wrongInARow++
      refuse(this.pinTries === 0 ? 0x32 : this.#wrongInARow === 3 ? 0x34 : 0x31)
    }
    this.pinTries = 8
    this.#wrongInARow = 0
  }

  /** Whether the user is verified. The options, proof and protocol are the fields from `first` on. */
  #verify(params: CborMap, first: number, permission: number, rpId: string, hash: Uint8Array) {
    const proof = params.get(first + 1) as Uint8Array | undefined
    if (!proof) return subMap(params, first).get('uv') === true && this.#checkFinger()
    const token = this.#token ?? refuse(0x33)
    const isAllowed = token.permissions & permission && (token.rpId ?? rpId) === rpId
    if (!isAllowed || !macMatches(field(params, first + 2), token.key, hash, proof)) refuse(0x33)
    if (this.#isModern) token.permissions = 0
    return true
  }

  #credentialId(rpId: string, nonce: Uint8Array): Buffer {
    return Buffer.concat([nonce, hmac(this.#seed, Buffer.concat([sha256(rpId), nonce]))])
  }

  /** The first credential in a list that is this key's own, and that it admits to. */
  #find(rpId: string, list: CborMap[], verified: boolean): Uint8Array | undefined {
    if (list.length > (this.options.maxListed ?? list.length)) refuse(0x15)
    if (this.options.hidesCredentials && !verified) return undefined
    return list
      .map((descriptor) => field<Uint8Array>(descriptor, 'id'))
      .find((offered) => this.#credentialId(rpId, offered.subarray(0, 32)).equals(offered))
  }

  #authenticatorData(rpId: string, flags: number, ...rest: Uint8Array[]): Buffer {
    return Buffer.concat([sha256(rpId), Buffer.of(flags, 0, 0, 0, 1), ...rest])
  }

  async #makeCredential(params: CborMap, touch: Touch) {
    const { pin, alwaysUv, wantsPinToCreate } = this.options
    if ((params.get(8) as Uint8Array | undefined)?.length === 0) {
      await touch()
      refuse(pin ? 0x31 : 0x35)
    }
    const rpId = field<string>(field(params, 2), 'id')
    field(field(params, 3), 'id')
    if (!field<CborMap[]>(params, 4).some((choice) => choice.get('alg') === -7)) refuse(0x26)
    const verified = this.#verify(params, 7, 1, rpId, field(params, 1))
    if (!verified && (alwaysUv || wantsPinToCreate || (pin && !this.#isModern))) refuse(0x36)
    await touch()
    if (this.#find(rpId, (params.get(5) as CborMap[] | undefined) ?? [], verified)) refuse(0x19)
    const wantsSecret = this.options.hmacSecret && subMap(params, 6).get('hmac-secret') === true
    const id = this.#credentialId(rpId, Buffer.of(wantsSecret ? 1 : 0, ...crypto.randomBytes(31)))
    const point = this.#signingKeys.publicKey.export({ type: 'spki', format: 'der' }).subarray(-65)
    const data = this.#authenticatorData(
      rpId,
      0x41 | (verified ? 4 : 0) | (wantsSecret ? 0x80 : 0),
      ...[Buffer.alloc(16), Buffer.of(0, id.length), id, encode(coseKey(-7, point))],
      ...(wantsSecret ? [encode({ 'hmac-secret': true })] : []),
    )
    return map([1, 'none'], [2, data], [3, {}])
  }

  async #getAssertion(params: CborMap, touch: Touch) {
    const rpId = field<string>(params, 1)
    const hash = field<Uint8Array>(params, 2)
    const isPresent = subMap(params, 5).get('up') !== false
    const verified =
      this.#verify(params, 5, 2, rpId, hash) || (isPresent && this.options.verifiesOnTouch === true)
    if (this.options.alwaysUv && isPresent && !verified) refuse(0x36)
    const id = this.#find(rpId, field(params, 3), verified) ?? refuse(0x2e)
    if (isPresent) await touch()
    const input: CborMap | undefined = subMap(params, 4).get('hmac-secret')
    const extensions: Uint8Array[] = []
    if (input && id[0] === 1) {
      if (!isPresent) refuse(0x2b)
      const session = this.#session(Number(input.get(4) ?? 1), field(input, 1))
      if (!session.verify(field(input, 2), field(input, 3))) refuse(0x33)
      const salt = session.open(field(input, 2))
      if (salt.length !== 32) refuse(0x02)
      const isSecond = verified && (this.#isModern || this.options.separateSecrets)
      const credentialRandom = hmac(this.#seed, Buffer.of(isSecond ? 1 : 0, ...id))
      extensions.push(encode({ 'hmac-secret': session.seal(hmac(credentialRandom, salt)) }))
    }
    const flags = (isPresent ? 1 : 0) | (verified ? 4 : 0) | (extensions.length > 0 ? 0x80 : 0)
    const data = this.#authenticatorData(rpId, flags, ...extensions)
    const signature = crypto.sign(
      'sha256',
      Buffer.concat([data, hash]),
      this.#signingKeys.privateKey,
    )
    return map([1, { id, type: 'public-key' }], [2, data], [3, signature])
  }
}
