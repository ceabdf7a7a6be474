// CTAP 2.1, section 11.2: messages in HID packets, on a channel of our own.
import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { ProviderError } from '@keywick/provider'
import { badReply, Refusal } from './errors.js'
import type { HidConnection } from './hid.js'
import type { ReportSizes } from './report-descriptor.js'

const USUAL_SIZES = { input: 64, output: 64 }
const FIRST_HEADER = 7
const NEXT_HEADER = 5
const maxMessageBytes = (size: number) => size - FIRST_HEADER + 128 * (size - NEXT_HEADER)
const BROADCAST = 0xffff_ffff
const COMMAND = { init: 0x86, cbor: 0x90, cancel: 0x91, keepAlive: 0xbb, error: 0xbf }
const ERROR_BUSY = 0x06
const CAPABILITY_CBOR = 0x04

const POLL_MS = 50
// Silence is counted in empty reads, so a stalled process does not blame the key.
const SILENT_POLLS = 5000 / POLL_MS
const CANCEL_POLLS = 500 / POLL_MS
const BUSY_TRIES = 50
const BUSY_DELAY_MS = 100
/** Bounds a key that sends keep-alives for ever. */
const EXCHANGE_LIMIT_MS = 120_000
/** Some keys send no keep-alive while they wait for a touch or work. Only getInfo is always quick. */
const PATIENT_POLLS = EXCHANGE_LIMIT_MS / POLL_MS
const GET_INFO = 0x04

function* packetsOf(size: number, channel: number, command: number, message: Uint8Array) {
  if (message.length > maxMessageBytes(size)) {
    throw new ProviderError(
      'unsupported',
      "The request does not fit in this security key's packets.",
    )
  }
  const packet = (header: number[], payload: Uint8Array) => {
    const bytes = Buffer.alloc(size)
    bytes.writeUInt32BE(channel)
    bytes.set([...header, ...payload], 4)
    return bytes
  }
  const [first, next] = [size - FIRST_HEADER, size - NEXT_HEADER]
  yield packet([command, message.length >> 8, message.length], message.subarray(0, first))
  for (let at = first, sequence = 0; at < message.length; at += next) {
    yield packet([sequence++], message.subarray(at, at + next))
  }
}

function removed(cause: unknown): never {
  throw new ProviderError('failed', 'The security key was unplugged. Plug it in and try again.', {
    cause,
  })
}

function stuck(): ProviderError {
  return new ProviderError(
    'unavailable',
    'The security key does not answer. Close other programs that use it, or plug it in again.',
  )
}

export class Channel {
  readonly #connection: HidConnection
  readonly #sizes: ReportSizes
  #id = BROADCAST

  private constructor(connection: HidConnection) {
    this.#connection = connection
    this.#sizes = connection.reportSizes ?? USUAL_SIZES
  }

  static async allocate(connection: HidConnection, signal?: AbortSignal): Promise<Channel> {
    const channel = new Channel(connection)
    const nonce = randomBytes(8)
    // Every program on the machine sees the answers to every other's INIT.
    const isOurs = (reply: Buffer) => reply.subarray(0, 8).equals(nonce)
    const reply = await channel.#exchange(COMMAND.init, nonce, signal, isOurs)
    if (reply.length < 17) throw badReply('is cut short')
    if (!(reply.readUInt8(16) & CAPABILITY_CBOR)) {
      throw new ProviderError('unsupported', 'This security key speaks only U2F. Use a FIDO2 key.')
    }
    channel.#id = reply.readUInt32BE(8)
    return channel
  }

  /** Sends a CTAP2 request. An abort cancels it on the key, which stops blinking. */
  async request(message: Uint8Array, signal?: AbortSignal): Promise<Buffer> {
    signal?.throwIfAborted()
    try {
      return await this.#exchange(COMMAND.cbor, message, signal)
    } catch (error) {
      if (signal?.aborted) await this.#cancel().catch(() => {})
      throw error
    }
  }

  /** Also takes the cancelled request's answer, which the next request would mistake for its own. */
  async #cancel(): Promise<void> {
    await this.#send(COMMAND.cancel, Buffer.alloc(0))
    const limit = AbortSignal.timeout(2000)
    let command = COMMAND.keepAlive
    while (command === COMMAND.keepAlive) [command] = await this.#receive(limit, CANCEL_POLLS)
  }

  async #exchange(
    command: number,
    message: Uint8Array,
    signal: AbortSignal | undefined,
    isOurs = (_reply: Buffer) => true,
  ): Promise<Buffer> {
    const deadline = performance.now() + EXCHANGE_LIMIT_MS
    const mayBeSlow = command === COMMAND.cbor && message[0] !== GET_INFO
    await this.#send(command, message)
    for (let busy = 0; busy < BUSY_TRIES && performance.now() < deadline; ) {
      const [answered, reply] = await this.#receive(
        signal,
        mayBeSlow ? PATIENT_POLLS : SILENT_POLLS,
      )
      if (answered === command) {
        if (isOurs(reply)) return reply
      } else if (answered === COMMAND.error) {
        if (reply[0] !== ERROR_BUSY) throw new Refusal(reply[0] ?? 0x7f)
        // A busy key has not looked at the request, so a PIN in it has not been tried.
        busy++
        await sleep(BUSY_DELAY_MS)
        signal?.throwIfAborted()
        await this.#send(command, message)
      } else if (answered !== COMMAND.keepAlive) throw badReply('answers another command')
    }
    throw stuck()
  }

  async #send(command: number, message: Uint8Array): Promise<void> {
    for (const packet of packetsOf(this.#sizes.output, this.#id, command, message)) {
      await this.#connection.write(packet).catch(removed)
    }
  }

  async #receive(signal: AbortSignal | undefined, polls: number): Promise<[number, Buffer]> {
    const first = await this.#nextPacket(signal, polls)
    const length = first.readUInt16BE(5)
    const size = this.#sizes.input
    if (length > maxMessageBytes(size)) throw badReply(`is over ${maxMessageBytes(size)} bytes`)
    const parts = [first.subarray(FIRST_HEADER)]
    for (
      let sequence = 0;
      size - FIRST_HEADER + sequence * (size - NEXT_HEADER) < length;
      sequence++
    ) {
      const packet = await this.#nextPacket(signal, polls)
      if (packet[4] !== sequence) throw badReply('came out of order')
      parts.push(packet.subarray(NEXT_HEADER))
    }
    return [first.readUInt8(4), Buffer.concat(parts, length)]
  }

  async #nextPacket(signal: AbortSignal | undefined, polls: number): Promise<Buffer> {
    // Packets for other programs' channels count too, though for less than a silent poll.
    for (let waited = 0; waited < polls; ) {
      signal?.throwIfAborted()
      const read = await this.#connection.read(POLL_MS).catch(removed)
      waited += read ? 0.1 : 1
      if (!read) continue
      if (read.length !== this.#sizes.input)
        throw badReply(`is not a ${this.#sizes.input}-byte packet`)
      const packet = Buffer.from(read)
      if (packet.readUInt32BE() === this.#id) return packet
    }
    throw stuck()
  }
}
