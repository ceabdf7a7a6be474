// An emulated security key: CTAPHID packets around an authenticator.
import { once } from 'node:events'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { Authenticator, type AuthenticatorOptions, CtapStatus } from './fido2-authenticator.js'
import { tempDir } from './temp.js'

const KEEP_ALIVE_MS = 20

export interface Fido2KeyOptions extends AuthenticatorOptions {
  /** The bytes in a packet from the key and to it. */
  reportSizes?: { input: number; output: number }
  /** False for a key that is silent while it waits for a touch. */
  keepAlives?: boolean
}

/** The ways in which keys differ, each under a name. All but the first have the PIN 4711. */
export const FIDO2_VARIANTS = {
  'no PIN': {},
  'CTAP 2.1': { pin: '4711' },
  'CTAP 2.0, one secret': { pin: '4711', version: '2.0' },
  'CTAP 2.0, two secrets': { pin: '4711', version: '2.0', separateSecrets: true },
  'CTAP 2.0, fingerprint blocked': {
    pin: '4711',
    version: '2.0',
    separateSecrets: true,
    fingerprint: 'blocked',
  },
  'always verifies': { pin: '4711', alwaysUv: true },
  'hides credentials': { pin: '4711', hidesCredentials: true },
  'wants its PIN to create': { pin: '4711', wantsPinToCreate: true },
  'verifies on touch': { pin: '4711', fingerprint: 'matches', verifiesOnTouch: true },
  'no keep-alives': { pin: '4711', keepAlives: false },
  'short reports': { pin: '4711', reportSizes: { input: 32, output: 48 } },
  'short lists': { pin: '4711', maxListed: 1 },
} satisfies Record<string, Fido2KeyOptions>

export class Fido2Key {
  readonly authenticator: Authenticator
  /** Called when the key starts to blink. Without a `touch()`, it blinks until it is cancelled. */
  onBlink: () => void = () => this.touch()
  /** How many of the next requests are answered with "busy". */
  busyFor = 0
  touches = 0
  isPlugged = true
  /** Each open handle gets every packet, as with hidraw. `undefined` says that the key is gone. */
  readonly #listeners = new Set<(packet: Buffer | undefined) => void>()
  readonly #sizes: { input: number; output: number }
  readonly #sendsKeepAlives: boolean
  #channels = 0
  #incoming: { channel: number; command: number; length: number; parts: Buffer[] } | undefined
  #endBlink: ((status?: number) => void) | undefined

  constructor(options: Fido2KeyOptions = {}) {
    this.#sizes = options.reportSizes ?? { input: 64, output: 64 }
    this.#sendsKeepAlives = options.keepAlives ?? true
    this.authenticator = new Authenticator(options)
  }

  get isBlinking(): boolean {
    return this.#endBlink !== undefined
  }

  get openHandles(): number {
    return this.#listeners.size
  }

  touch(): void {
    this.touches++
    this.#endBlink?.()
  }

  /** Stops waiting for a touch, as a real key does after some seconds. */
  giveUp(): void {
    this.#endBlink?.(0x2f)
  }

  unplug(): void {
    this.isPlugged = false
    this.#endBlink?.(0x2d)
    this.authenticator.powerCycle()
    for (const listener of this.#listeners) listener(undefined)
  }

  /** A handle with the shape of `HidConnection`. */
  open() {
    const queue: Buffer[] = []
    let wake = () => {}
    const listener = (packet: Buffer | undefined) => {
      if (packet) queue.push(packet)
      wake()
    }
    this.#listeners.add(listener)
    return {
      reportSizes: this.#sizes,
      write: async (packet: Uint8Array) => {
        if (!this.isPlugged) throw new Error('Cannot write to hid device')
        this.#receive(Buffer.from(packet))
      },
      read: async (timeoutMs: number) => {
        if (queue.length === 0 && this.isPlugged) {
          await new Promise<void>((resolve) => {
            wake = resolve
            setTimeout(resolve, timeoutMs)
          })
        }
        if (!this.isPlugged) throw new Error('could not read from HID device')
        return queue.shift()
      },
      close: async () => void this.#listeners.delete(listener),
    }
  }

  /** Serves packets on a Unix socket until the running test ends, and returns its path. */
  async listen(): Promise<string> {
    const path = join(tempDir(), 'fido2.sock')
    const server = createServer((socket) => {
      const listener = (packet: Buffer | undefined) =>
        packet ? socket.write(packet) : socket.end()
      this.#listeners.add(listener)
      socket.on('error', () => {}).on('close', () => this.#listeners.delete(listener))
      socket.on('readable', () => {
        const read = () => socket.read(this.#sizes.output)
        for (let packet = read(); packet; packet = read()) this.#receive(packet)
      })
    })
    onTestFinished(() => void server.close())
    await once(server.listen(path), 'listening')
    return path
  }

  #receive(packet: Buffer): void {
    if (packet.length !== this.#sizes.output) throw new Error(`A packet of ${packet.length} bytes`)
    const channel = packet.readUInt32BE()
    const kind = packet.readUInt8(4)
    if (kind & 0x80) {
      const parts = [packet.subarray(7)]
      this.#incoming = { channel, command: kind, length: packet.readUInt16BE(5), parts }
    } else if (this.#incoming?.channel === channel && this.#incoming.parts.length === kind + 1) {
      this.#incoming.parts.push(packet.subarray(5))
    } else {
      this.#send(channel, 0xbf, Buffer.of(0x04))
      return
    }
    const { command, length, parts } = this.#incoming
    const message = Buffer.concat(parts)
    if (message.length >= length) void this.#answer(channel, command, message.subarray(0, length))
  }

  async #answer(channel: number, command: number, message: Buffer): Promise<void> {
    const fail = (code: number) => this.#send(channel, 0xbf, Buffer.of(code))
    if (command === 0x91) return this.#endBlink?.(0x2d)
    if (command === 0x86) {
      const details = Buffer.of(0, 0, 0, 0, 2, 1, 0, 0, 0x0c)
      details.writeUInt32BE(++this.#channels)
      return this.#send(channel, command, Buffer.concat([message, details]))
    }
    if (channel < 1 || channel > this.#channels) return fail(0x0b)
    if (command !== 0x90) return fail(0x01)
    if (this.isBlinking || this.busyFor-- > 0) return fail(0x06)
    this.#send(
      channel,
      command,
      await this.authenticator.handle(message, () => this.#blink(channel)),
    )
  }

  #blink(channel: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const keepAlive = () => this.#sendsKeepAlives && this.#send(channel, 0xbb, Buffer.of(2))
      const timer = setInterval(keepAlive, KEEP_ALIVE_MS).unref()
      this.#endBlink = (status) => {
        clearInterval(timer)
        this.#endBlink = undefined
        if (status) reject(new CtapStatus(status))
        else resolve()
      }
      keepAlive()
      this.onBlink()
    })
  }

  #send(channel: number, command: number, message: Buffer): void {
    let rest = Buffer.concat([Buffer.of(message.length >> 8, message.length), message])
    const size = this.#sizes.input
    for (
      let index = 0;
      rest.length > 0 && this.isPlugged;
      index++, rest = rest.subarray(size - 5)
    ) {
      const packet = Buffer.concat([Buffer.of(0, 0, 0, 0, index ? index - 1 : command), rest], size)
      packet.writeUInt32BE(channel)
      for (const listener of this.#listeners) listener(packet)
    }
  }
}

/** A `HidTransport` to these keys, whose paths are `emulated:0`, `emulated:1` and so on. */
export function hidTransportTo(...keys: Fido2Key[]) {
  const devices = keys.map((key, index) => ({ key, path: `emulated:${index}`, name: 'Test Key' }))
  const plugged = () => devices.filter(({ key }) => key.isPlugged)
  return {
    list: async () => plugged().map(({ path, name }) => ({ path, name })),
    async open(path: string) {
      const device = plugged().find((candidate) => candidate.path === path)
      if (!device) throw new Error(`There is no key at ${path}`)
      return device.key.open()
    },
  }
}
