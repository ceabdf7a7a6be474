// The authenticator API of CTAP 2.1, section 6, as far as hmac-secret needs it.
import { randomBytes } from 'node:crypto'
import { ProviderError } from '@keywick/provider'
import { encodeCanonical, Fields, numbered } from './cbor.js'
import { Channel } from './ctaphid.js'
import { badReply, Refusal, refusedWith, STATUS } from './errors.js'
import type { HidConnection, HidDevice, HidTransport } from './hid.js'
import { authenticate, SharedSecret, sha256 } from './pin-protocol.js'
import { ES256, type KeyInfo, parseAssertion, parseCredentialId, parseInfo } from './replies.js'

const COMMAND = { makeCredential: 1, getAssertion: 2, getInfo: 4, clientPin: 6, selection: 0x0b }
const PIN_COMMAND = { retries: 1, keyAgreement: 2, legacyToken: 5, builtInToken: 6, pinToken: 9 }
const PERMISSION = { create: 1, assert: 2 }

/** What a proof of the user's identity is good for. */
export interface Purpose {
  action: keyof typeof PERMISSION
  rpId: string
}

/** A token, or leave for a CTAP 2.0 key to check the user itself during the request. */
export type Proof = Buffer | 'built-in'

export interface Credential {
  id: Uint8Array
  rpId: string
}

async function call(
  channel: Channel,
  command: number,
  request: Record<number, unknown> | undefined,
  signal: AbortSignal | undefined,
): Promise<Fields> {
  const body = request ? [encodeCanonical(numbered(request))] : []
  const reply = await channel.request(Buffer.concat([Buffer.of(command), ...body]), signal)
  if (reply.length === 0) throw badReply('is empty')
  if (reply[0] !== 0) throw new Refusal(reply.readUInt8())
  return reply.length === 1 ? new Fields(new Map()) : Fields.decode(reply.subarray(1))
}

export class SecurityKey {
  /** It has answered a probe with "no such credential". */
  hasDenied = false

  private constructor(
    readonly device: HidDevice,
    readonly info: KeyInfo,
    private readonly connection: HidConnection,
    private readonly channel: Channel,
    private readonly signal: AbortSignal | undefined,
  ) {}

  static async open(
    transport: HidTransport,
    device: HidDevice,
    signal?: AbortSignal,
  ): Promise<SecurityKey> {
    const connection = await transport.open(device.path)
    try {
      const channel = await Channel.allocate(connection, signal)
      const info = parseInfo(await call(channel, COMMAND.getInfo, undefined, signal))
      return new SecurityKey(device, info, connection, channel, signal)
    } catch (error) {
      await connection.close().catch(() => {})
      throw error
    }
  }

  /** Never fails: a key that was unplugged is closed already. */
  close(): Promise<void> {
    return this.connection.close().catch(() => {})
  }

  /** Asks without a touch or a PIN. `undefined` means that the key will not say. */
  async holds(credential: Credential): Promise<boolean | undefined> {
    try {
      await this.#call(COMMAND.getAssertion, {
        ...assertionRequest(credential, randomBytes(32)),
        5: { up: false },
      })
      return true
    } catch (error) {
      this.hasDenied = refusedWith(error, STATUS.noCredentials, STATUS.invalidCredential)
      if (this.hasDenied) return false
      if (error instanceof Refusal) return undefined
      throw error
    }
  }

  /** Blinks until it is touched, and changes nothing. */
  async awaitTouch(signal: AbortSignal): Promise<void> {
    if (this.info.isModern) {
      await call(this.channel, COMMAND.selection, undefined, signal)
      return
    }
    // An older key answers an empty PIN proof with an error, but only after a touch.
    const request = { ...creationRequest('.dummy', 'dummy', randomBytes(32)), 8: Buffer.of(), 9: 1 }
    await call(this.channel, COMMAND.makeCredential, request, signal).catch((error) => {
      if (!refusedWith(error, STATUS.pinInvalid, STATUS.pinNotSet, STATUS.pinAuthInvalid))
        throw error
    })
  }

  async pinTriesLeft(): Promise<number> {
    const reply = await this.#clientPin(PIN_COMMAND.retries)
    const [tries, needsReplug] = [reply.count(3), reply.get(4) === true]
    if (needsReplug && tries > 0) throw new Refusal(STATUS.pinAuthBlocked)
    return tries
  }

  /** The first step of every request for a secret, which needs no person. */
  async tryAgreement(): Promise<void> {
    await this.#agree()
  }

  async proveWithPin(pin: string, purpose: Purpose): Promise<Proof> {
    const shared = await this.#agree()
    const pinHash = shared.encrypt(sha256(pin).subarray(0, 16))
    const request = { 3: shared.platformKey, 6: pinHash }
    const reply = await (this.info.hasPermissions
      ? this.#clientPin(PIN_COMMAND.pinToken, { ...request, ...permissions(purpose) })
      : this.#clientPin(PIN_COMMAND.legacyToken, request))
    return shared.decrypt(reply.bytes(2))
  }

  async proveBuiltIn(purpose: Purpose): Promise<Proof> {
    if (!this.info.hasPermissions) return 'built-in'
    const shared = await this.#agree()
    const request = { 3: shared.platformKey, ...permissions(purpose) }
    return shared.decrypt((await this.#clientPin(PIN_COMMAND.builtInToken, request)).bytes(2))
  }

  /** Makes a credential that takes no room on the key, unless the key holds one of `exclude`. */
  async makeCredential(
    { rpId, userName, exclude }: { rpId: string; userName: string; exclude: Credential[] },
    proof?: Proof,
  ): Promise<Credential> {
    const challenge = randomBytes(32)
    const [options, pinAuth, protocol] = this.#proofFields(proof, challenge)
    const reply = await this.#call(COMMAND.makeCredential, {
      ...creationRequest(rpId, userName, challenge),
      5: exclude.length > 0 ? exclude.map(descriptorOf) : undefined,
      6: { 'hmac-secret': true },
      7: options,
      8: pinAuth,
      9: protocol,
    })
    return { id: parseCredentialId(reply.bytes(2), rpId), rpId }
  }

  /** A key may keep two secrets for each credential; `verified` tells which one it used. */
  async hmacSecret(
    credential: Credential,
    salt: Uint8Array,
    proof?: Proof,
  ): Promise<{ secret: Buffer; verified: boolean }> {
    const shared = await this.#agree()
    const sealedSalt = shared.encrypt(salt)
    const extension = numbered({
      1: shared.platformKey,
      2: sealedSalt,
      3: shared.authenticate(sealedSalt),
      // CTAP 2.0 keys do not know this field, and protocol one is its default.
      4: this.info.pinProtocol === 1 ? undefined : this.info.pinProtocol,
    })
    const challenge = randomBytes(32)
    const [options, pinAuth, protocol] = this.#proofFields(proof, challenge)
    const reply = await this.#call(COMMAND.getAssertion, {
      ...assertionRequest(credential, challenge),
      4: { 'hmac-secret': extension },
      5: options,
      6: pinAuth,
      7: protocol,
    })
    const { sealed, verified } = parseAssertion(reply.bytes(2), credential.rpId)
    if (proof && !verified) {
      const message = 'The security key answered without verifying you. Plug it in again and retry.'
      throw new ProviderError('failed', message)
    }
    const secret = shared.decrypt(sealed)
    if (secret.length !== 32) throw badReply('holds no 32-byte secret')
    return { secret, verified }
  }

  #proofFields(proof: Proof | undefined, challenge: Buffer): unknown[] {
    if (proof === undefined) return []
    if (proof === 'built-in') return [{ uv: true }]
    const { pinProtocol } = this.info
    return [undefined, authenticate(pinProtocol, proof, challenge), pinProtocol]
  }

  async #agree(): Promise<SharedSecret> {
    const reply = await this.#clientPin(PIN_COMMAND.keyAgreement)
    return new SharedSecret(this.info.pinProtocol, reply.map(1))
  }

  #clientPin(subcommand: number, request: Record<number, unknown> = {}): Promise<Fields> {
    return this.#call(COMMAND.clientPin, { 1: this.info.pinProtocol, 2: subcommand, ...request })
  }

  #call(command: number, request: Record<number, unknown>): Promise<Fields> {
    return call(this.channel, command, request, this.signal)
  }
}

function permissions({ action, rpId }: Purpose) {
  return { 9: PERMISSION[action], 10: rpId }
}

function creationRequest(rpId: string, userName: string, challenge: Buffer) {
  const user = { id: randomBytes(32), name: userName }
  return {
    1: challenge,
    2: { id: rpId, name: 'cryptkey' },
    3: user,
    4: [{ alg: ES256, type: 'public-key' }],
  }
}

const descriptorOf = ({ id }: Credential) => ({ id, type: 'public-key' })

function assertionRequest(credential: Credential, challenge: Buffer) {
  return { 1: credential.rpId, 2: challenge, 3: [descriptorOf(credential)] }
}
