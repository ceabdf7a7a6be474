// node-hid is a stand-in here, with an emulated key behind it: test machines have no USB.
import { deriveSecret, enrollSecret } from '@keywick/provider'
import { Fido2Key } from '@keywick/testkit/fido2-key'
import { expect, test, vi } from 'vitest'
import { fido2Provider } from '../src/index.js'

const nodeHid = vi.hoisted(() => ({ devicesAsync: vi.fn(), HIDAsync: { open: vi.fn() } }))
const { devicesAsync, HIDAsync } = nodeHid
vi.mock('node:module', () => ({ createRequire: () => () => nodeHid }))

const files = vi.hoisted(() => new Map())
vi.mock('node:fs/promises', async (original) => ({
  ...(await original()),
  readFile: async (path) => files.get(path) ?? Promise.reject(new Error('ENOENT')),
}))

const product = { manufacturer: 'Acme', product: 'Key\x1b[2J' }
devicesAsync.mockResolvedValue([
  { ...product, path: 'keyboard', usagePage: 1, usage: 6 },
  { ...product, path: 'fido', usagePage: 0xf1d0, usage: 1 },
])

test('keys are found by usage page, and written to with a report number', async () => {
  const key = new Fido2Key()
  HIDAsync.open.mockImplementation(async (path) => {
    expect(path).toBe('fido')
    const line = key.open()
    return { ...line, write: (report) => report[0] === 0 && line.write(report.subarray(1)) }
  })
  const { secret, params } = await enrollSecret(fido2Provider())
  expect(params.device_name).toBe('Acme Key\uFFFD[2J')
  expect(await deriveSecret(fido2Provider(), params)).toEqual(secret)
})

test("packets are as long as the key's descriptor says", async () => {
  const descriptor = Buffer.from('06d0f10901a10175089520810295309102c0', 'hex')
  files.set('/sys/class/hidraw/fido/device/report_descriptor', descriptor)
  const line = new Fido2Key({ reportSizes: { input: 32, output: 48 } }).open()
  HIDAsync.open.mockResolvedValueOnce({
    ...line,
    write: (report) => line.write(report.subarray(1)),
  })
  expect((await enrollSecret(fido2Provider())).secret).toHaveLength(32)
})

test('a key that cannot be opened comes with advice', async () => {
  HIDAsync.open.mockRejectedValueOnce(new Error('cannot open device with path fido'))
  const advice = process.platform === 'linux' ? /udev rule/ : /cannot be opened/
  await expect(enrollSecret(fido2Provider())).rejects.toThrow(advice)
})

test('an add-on that does not load is named', async () => {
  devicesAsync.mockRejectedValueOnce(new Error('libudev.so.1: cannot open shared object file'))
  await expect(enrollSecret(fido2Provider())).rejects.toThrow(/npm install node-hid/)
})
