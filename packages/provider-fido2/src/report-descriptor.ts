// HID 1.11, section 6.2.2: a key's report descriptor says how long its packets are.
import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'

/** The bytes in a packet from the key and to it. */
export interface ReportSizes {
  input: number
  output: number
}

const ITEM = { input: 0x80, output: 0x90, reportSize: 0x74, reportCount: 0x94 }
const DATA_BYTES = [0, 1, 2, 4]
/** A first packet needs room for its header and some data; USB carries at most 1,024 bytes. */
const isPossible = (bytes: number) => Number.isInteger(bytes) && bytes >= 8 && bytes <= 1024

export function parseReportSizes(descriptor: Buffer): ReportSizes | undefined {
  const sizes = { input: 0, output: 0 }
  let [bits, count] = [8, 0]
  for (let at = 0; at < descriptor.length; ) {
    const prefix = descriptor.readUInt8(at++)
    const length = DATA_BYTES[prefix & 3] ?? 0
    if (at + length > descriptor.length) return undefined
    const value = length > 0 ? descriptor.readUIntLE(at, length) : 0
    at += length
    const item = prefix & 0xfc
    if (item === ITEM.reportSize) bits = value
    else if (item === ITEM.reportCount) count = value
    else if (item === ITEM.input) sizes.input ||= (bits * count) / 8
    else if (item === ITEM.output) sizes.output ||= (bits * count) / 8
  }
  return isPossible(sizes.input) && isPossible(sizes.output) ? sizes : undefined
}

/** node-hid does not hand the descriptor out, so only Linux tells. */
export function reportSizesOf(path: string): Promise<ReportSizes | undefined> {
  const file = `/sys/class/hidraw/${basename(path)}/device/report_descriptor`
  return readFile(file).then(parseReportSizes, () => undefined)
}
