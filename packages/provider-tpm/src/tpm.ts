// The commands of TPM 2.0 Library, part 3, that a wrapped HMAC key needs.
import { setTimeout as sleep } from 'node:timers/promises'
import { ProviderError } from '@keywick/provider'
import { badReply, Refusal } from './errors.js'
import type { TpmConnection, TpmTransport } from './transport.js'
import { HEADER_BYTES, ReplyReader, sized, u16, u32 } from './wire.js'

const COMMANDS = {
  CreatePrimary: 0x131,
  Create: 0x153,
  HMAC: 0x155,
  Load: 0x157,
  FlushContext: 0x165,
  ReadPublic: 0x173,
  GetCapability: 0x17a,
}
const ALG = {
  rsa: 0x01,
  hmac: 0x05,
  aes: 0x06,
  keyedHash: 0x08,
  sha256: 0x0b,
  null: 0x10,
  cfb: 0x43,
}
const ST_NO_SESSIONS = 0x8001
const ST_SESSIONS = 0x8002
const RH_OWNER = 0x4000_0001
const RS_PASSWORD = 0x4000_0009
const CAP_TPM_PROPERTIES = 6
const PT_MANUFACTURER = 0x105
const PT_PERMANENT = 0x200
const IN_LOCKOUT = 0x200
const NO_DA = 0x400
/** YIELDED, TESTING, NV_RATE and RETRY: the command did not run and may be sent again. */
const RETRY_CODES = [0x908, 0x90a, 0x920, 0x922]
const RETRY_DELAYS_MS = [0, 10, 20, 40, 80, 160, 320, 640, 1280, 2560]

const EMPTY_PASSWORD = Buffer.concat([u32(RS_PASSWORD), sized(), Buffer.of(0), sized()])

// The parent is derived from this template, so changing one byte orphans every stored key.
const PARENT_TEMPLATE = sized(
  ...[u16(ALG.rsa), u16(ALG.sha256), u32(0x0003_0472), sized()],
  ...[u16(ALG.aes), u16(128), u16(ALG.cfb), u16(ALG.null), u16(2048), u32(0)],
  sized(Buffer.alloc(256)),
)
const KEY_TEMPLATE = sized(
  ...[u16(ALG.keyedHash), u16(ALG.sha256), u32(0x0004_0072 | NO_DA), sized()],
  ...[u16(ALG.hmac), u16(ALG.sha256), sized()],
)

/** No password, no supplied key material, no outside data and no PCRs. */
const creation = (template: Buffer) => [sized(sized(), sized()), template, sized(), u32(0)]

/** A key that only its own TPM can load: TPM2B_PUBLIC and TPM2B_PRIVATE, with their lengths. */
export interface WrappedKey {
  publicArea: Uint8Array
  privateArea: Uint8Array
}

/**
 * Whether a key lacks noDA. A TPM counts a power cut after the use of such a key as a wrong password,
 * and a few of those lock the key out, though it has no password to guess.
 */
export function canBeLockedOut(publicArea: Uint8Array): boolean {
  // The attributes follow the length, the type and the name algorithm.
  return publicArea.length >= 10 && !(Buffer.from(publicArea).readUInt32BE(6) & NO_DA)
}

export class Tpm {
  readonly #connection: TpmConnection
  readonly #loaded: number[] = []
  #signal: AbortSignal | undefined

  private constructor(connection: TpmConnection, signal: AbortSignal | undefined) {
    this.#connection = connection
    this.#signal = signal
  }

  /**
   * Runs `work`, then flushes whatever it loaded. An abort takes effect between commands:
   * abandoning one would lose the handle in its reply.
   */
  static async use<T>(
    transport: TpmTransport,
    signal: AbortSignal | undefined,
    work: (tpm: Tpm) => Promise<T>,
  ): Promise<T> {
    signal?.throwIfAborted()
    const tpm = new Tpm(await transport.open(), signal)
    try {
      return await work(tpm)
    } finally {
      await tpm.#close()
    }
  }

  async createParent(): Promise<number> {
    return this.#keep(await this.#run('CreatePrimary', RH_OWNER, creation(PARENT_TEMPLATE)))
  }

  async createKey(parent: number): Promise<WrappedKey> {
    const reply = parameters(await this.#run('Create', parent, creation(KEY_TEMPLATE)))
    const privateArea = sized(reply.sized())
    return { privateArea, publicArea: sized(reply.sized()) }
  }

  async load(parent: number, key: WrappedKey): Promise<number> {
    return this.#keep(await this.#run('Load', parent, [key.privateArea, key.publicArea]))
  }

  async hmac(key: number, message: Uint8Array): Promise<Buffer> {
    const reply = parameters(await this.#run('HMAC', key, [sized(message), u16(ALG.sha256)]))
    const digest = reply.sized()
    if (digest.length !== 32) throw badReply('is not a SHA-256 HMAC')
    return digest
  }

  async manufacturer(): Promise<string> {
    return (await this.#property(PT_MANUFACTURER)).toString('latin1').replace(/[^!-~]/g, '')
  }

  async isLockedOut(): Promise<boolean> {
    return ((await this.#property(PT_PERMANENT)).readUInt32BE() & IN_LOCKOUT) !== 0
  }

  /** The TPM2B_PUBLIC of a persistent key, if there is one. It needs no password. */
  async publicAreaOf(handle: number): Promise<Buffer | undefined> {
    try {
      return sized((await this.#run('ReadPublic', undefined, [u32(handle)])).sized())
    } catch (error) {
      if (error instanceof Refusal && error.isNotThere) return undefined
      throw error
    }
  }

  async #property(property: number): Promise<Buffer> {
    const query = [CAP_TPM_PROPERTIES, property, 1].map(u32)
    const reply = await this.#run('GetCapability', undefined, query)
    // The more-data flag, the capability, the count and the property come before the value.
    reply.take(13)
    return reply.take(4)
  }

  #keep(reply: ReplyReader): number {
    const handle = reply.u32()
    this.#loaded.push(handle)
    return handle
  }

  async #close(): Promise<void> {
    this.#signal = undefined
    for (const handle of this.#loaded.reverse()) {
      // One failed flush must neither stop the next nor hide the outcome of the work.
      await this.#run('FlushContext', undefined, [u32(handle)]).catch(() => {})
    }
    await this.#connection.close()
  }

  async #run(
    name: keyof typeof COMMANDS,
    handle: number | undefined,
    inputs: Uint8Array[],
  ): Promise<ReplyReader> {
    const authorised =
      handle === undefined ? [] : [u32(handle), u32(EMPTY_PASSWORD.length), EMPTY_PASSWORD]
    const body = Buffer.concat([...authorised, ...inputs])
    const command = Buffer.concat([
      u16(handle === undefined ? ST_NO_SESSIONS : ST_SESSIONS),
      u32(HEADER_BYTES + body.length),
      u32(COMMANDS[name]),
      body,
    ])
    for (const delay of RETRY_DELAYS_MS) {
      if (delay > 0) await sleep(delay)
      this.#signal?.throwIfAborted()
      const bytes = await this.#connection.send(command)
      const reply = new ReplyReader(bytes)
      reply.take(2)
      if (reply.u32() !== bytes.length) throw badReply('has the wrong length')
      const code = reply.u32()
      if (code === 0) return reply
      if (!RETRY_CODES.includes(code)) throw new Refusal(name, code)
    }
    throw new ProviderError(
      'unavailable',
      `The TPM stayed too busy for TPM2_${name}. Try again shortly.`,
    )
  }
}

function parameters(reply: ReplyReader): ReplyReader {
  return new ReplyReader(reply.take(reply.u32()))
}
