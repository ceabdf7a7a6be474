import { createRequire } from 'node:module'
import { ProviderError } from '@keywick/provider'
import { errorMessage, printable } from '@keywick/support'
import { reportSizesOf } from './report-descriptor.js'

/** A security key that is plugged in. */
export interface HidDevice {
  /** What the operating system calls it, such as `/dev/hidraw3`. */
  readonly path: string
  /** Its maker and product name. */
  readonly name: string
}

/** An open security key. Packets have no report number. */
export interface HidConnection {
  /** The bytes in a packet from the key and to it, by its report descriptor. Both default to 64. */
  readonly reportSizes?: { input: number; output: number }
  write(packet: Uint8Array): Promise<void>
  /** The next packet, or `undefined` if none comes in time. Rejects once the key is gone. */
  read(timeoutMs: number): Promise<Uint8Array | undefined>
  close(): Promise<void>
}

/** A way to reach security keys. */
export interface HidTransport {
  list(): Promise<HidDevice[]>
  open(path: string): Promise<HidConnection>
}

const FIDO_USAGE_PAGE = 0xf1d0
const CTAPHID_USAGE = 1

const ACCESS_ADVICE: Partial<Record<NodeJS.Platform, string>> = {
  linux:
    'Save the udev rule KERNEL=="hidraw*", ATTRS{idVendor}=="<vendor id from lsusb>", GROUP="plugdev", MODE="0660" as /etc/udev/rules.d/70-fido.rules, join the group plugdev, run "sudo udevadm control --reload" and plug the key in again.',
  win32:
    'Windows lets only administrators open security keys. Elevate, or use the passkey provider.',
}

// The part of node-hid that is used, described here so that the build does not need it.
interface NodeHid {
  devicesAsync(): Promise<
    { path?: string; usagePage?: number; usage?: number; manufacturer?: string; product?: string }[]
  >
  HIDAsync: {
    open(path: string): Promise<{
      write(report: Buffer): Promise<number>
      read(timeoutMs: number): Promise<Buffer | undefined>
      close(): Promise<void>
    }>
  }
}

// Not an import, which a bundler would inline away from its prebuilt add-on.
const nodeHid = async (): Promise<NodeHid> => createRequire(import.meta.url)('node-hid')

/** USB security keys, through node-hid. */
export const usbTransport: HidTransport = {
  async list() {
    // The add-on itself loads on first use, so this is where a missing libudev shows.
    const devices = await nodeHid()
      .then((hid) => hid.devicesAsync())
      .catch((cause) => {
        const reason = printable(errorMessage(cause).split('\n')[0] ?? '')
        throw new ProviderError(
          'unavailable',
          `USB devices cannot be listed (${reason}). Run "npm install node-hid"; on Linux it needs libudev (apt-get install libudev1).`,
          { cause },
        )
      })
    return devices.flatMap(({ path, usagePage, usage, manufacturer, product }) => {
      if (!path || usagePage !== FIDO_USAGE_PAGE || usage !== CTAPHID_USAGE) return []
      return { path, name: printable(`${manufacturer ?? ''} ${product ?? ''}`.trim() || path) }
    })
  },

  async open(path) {
    const device = await nodeHid()
      .then((hid) => hid.HIDAsync.open(path))
      .catch((cause) => {
        const advice = ACCESS_ADVICE[process.platform] ?? 'Close other programs that use it.'
        throw new ProviderError(
          'unavailable',
          `The security key at ${printable(path)} cannot be opened. ${advice}`,
          { cause },
        )
      })
    return {
      reportSizes: await reportSizesOf(path),
      // hidapi wants a report number first, and 0 for a device that has none.
      write: async (packet) => void (await device.write(Buffer.concat([Buffer.of(0), packet]))),
      async read(timeoutMs) {
        const packet = await device.read(timeoutMs)
        return packet?.length ? packet : undefined
      },
      close: () => device.close(),
    }
  },
}
