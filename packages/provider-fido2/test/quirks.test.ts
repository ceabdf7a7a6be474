import { deriveSecret, enrollSecret } from '@keywick/provider'
import { scriptedInteraction } from '@keywick/provider/conformance'
import { FIDO2_VARIANTS, Fido2Key, hidTransportTo } from '@keywick/testkit/fido2-key'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { fido2Provider } from '../src/index.js'
import { parseReportSizes } from '../src/report-descriptor.js'

const pin = '4711'
const given = { pin }
const using = (...keys) => fido2Provider({ transport: hidTransportTo(...keys) })
const keyOf = (variant) => new Fido2Key(FIDO2_VARIANTS[variant])
const enroll = (key, uv = 'preferred', run = {}) =>
  enrollSecret(using(key), { given, options: { uv }, ...run })
const typing = (...answers) => ({ interaction: scriptedInteraction(answers) })
const failure = (code, message) => ({ code, message: expect.stringMatching(message) })
/** An entry without the params that only newer enrolments record. */
const older = ({ probe, uv_secret, ...params }) => params

test.each(Object.keys(FIDO2_VARIANTS))(
  '"discouraged" gives a share that comes back: %s',
  async (variant) => {
    const key = keyOf(variant)
    const { secret, params } = await enroll(key, 'discouraged')
    expect(await deriveSecret(using(key), params, { given })).toEqual(secret)
  },
)

describe('a CTAP 2.0 key', () => {
  test('with one secret is refused for "required", and recorded as it is otherwise', async () => {
    const key = keyOf('CTAP 2.0, one secret')
    await expect(enroll(key, 'required')).rejects.toMatchObject(
      failure('unsupported', /same secret without its PIN/),
    )
    const run = typing()
    const { secret, params } = await enroll(key, 'preferred', run)
    expect(run.interaction.transcript.at(-1)).toContain('whoever holds it has this share')
    expect(params.uv).toBe('discouraged')
    expect(await deriveSecret(using(key), params)).toEqual(secret)
  })

  test('with two secrets keeps "required", and only an untried entry is due for renewal', async () => {
    const key = keyOf('CTAP 2.0, two secrets')
    const { secret, params } = await enroll(key, 'required')
    const adviseRenewal = vi.fn()
    await deriveSecret(using(key), params, { given, adviseRenewal })
    expect(adviseRenewal).not.toHaveBeenCalled()
    expect(await deriveSecret(using(key), older(params), { given, adviseRenewal })).toEqual(secret)
    expect(adviseRenewal).toHaveBeenCalledWith(expect.stringContaining('without its PIN'))
  })

  test.each(['blocked', 'differs'])(
    'asks for the PIN when the fingerprint is "%s"',
    async (fingerprint) => {
      const key = new Fido2Key({ ...FIDO2_VARIANTS['CTAP 2.0, two secrets'], fingerprint })
      const { secret, params } = await enrollSecret(using(key), typing(pin))
      expect(await deriveSecret(using(key), params, typing(pin))).toEqual(secret)
    },
  )
})

describe('a key that hides its credentials', () => {
  test('is passed over when another admits to the credential', async () => {
    const [hiding, open] = [keyOf('hides credentials'), keyOf('CTAP 2.1')]
    const { secret, params } = await enroll(open)
    expect(await deriveSecret(using(hiding, open), params, { given })).toEqual(secret)
    expect(hiding.authenticator.pinsSeen).toBe(0)
  })

  test('is picked by a touch among several', async () => {
    const [key, other] = [keyOf('hides credentials'), new Fido2Key({ pin: '9999' })]
    other.onBlink = () => {}
    const { secret, params } = await enroll(key)
    expect(await deriveSecret(using(other, key), params, { given })).toEqual(secret)
    expect(other.authenticator.pinsSeen).toBe(0)
  })

  test("opens an older entry on a person's word, and never on a script's next line", async () => {
    const key = keyOf('hides credentials')
    const { secret, params } = await enroll(key)
    const derive = (run) => deriveSecret(using(key), older(params), run)
    const script = scriptedInteraction([pin], { interactive: false })
    await expect(derive({ interaction: script })).rejects.toMatchObject(
      failure('wrong_secret', /--device/),
    )
    expect(script.transcript).toEqual([])
    const adviseRenewal = vi.fn()
    expect(await derive({ ...typing('enrolled', pin), adviseRenewal })).toEqual(secret)
    expect(adviseRenewal).toHaveBeenCalledWith(expect.stringContaining('hides'))
  })

  test('only after its enrolment is reached by naming it', async () => {
    const key = keyOf('CTAP 2.1')
    const { secret, params } = await enroll(key)
    key.authenticator.options.hidesCredentials = true
    await expect(deriveSecret(using(key), params, { given })).rejects.toThrow('--device')
    expect(
      await deriveSecret(using(key), params, { given: { pin, device: 'emulated:0' } }),
    ).toEqual(secret)
  })
})

test('a key that wants its PIN only to create is then used without', async () => {
  const key = keyOf('wants its PIN to create')
  const { secret, params } = await enroll(key, 'discouraged')
  expect(await deriveSecret(using(key), params)).toEqual(secret)
})

test('a key that verifies unasked is named, unless that is how it was enrolled', async () => {
  const key = keyOf('CTAP 2.1')
  const { params } = await enroll(key, 'discouraged')
  key.authenticator.options.verifiesOnTouch = true
  await expect(deriveSecret(using(key), params)).rejects.toThrow(/verified you unasked/)

  const verified = await enroll(key, 'discouraged')
  const accepts = (candidate) => Buffer.from(verified.secret).equals(candidate)
  const asGoStoresIt = { ...older(verified.params), uv: 'discouraged' }
  expect(await deriveSecret(using(key), asGoStoresIt, { accepts })).toEqual(verified.secret)
})

test('a key without keep-alives is waited for', async () => {
  const key = keyOf('no keep-alives')
  const { secret, params } = await enroll(key, 'discouraged')
  key.onBlink = () => {}
  const open = key.open.bind(key)
  let silentMs = 0
  key.open = () => {
    const line = open()
    const read = async (ms) => {
      if (!key.isBlinking) return line.read(ms)
      silentMs += ms
      if (silentMs >= 20_000) key.touch()
    }
    return { ...line, read }
  }
  expect(await deriveSecret(using(key), params)).toEqual(secret)
  expect(silentMs).toBeGreaterThanOrEqual(20_000)
})

test.each(['CTAP 2.1', 'CTAP 2.0, one secret', 'hides credentials', 'short lists'])(
  'a key cannot join a profile twice: %s',
  async (variant) => {
    const key = keyOf(variant)
    const siblings = [(await enroll(keyOf(variant))).params]
    const joining = () => enroll(key, 'preferred', { target: { siblings } })
    siblings.push((await joining()).params)
    await expect(joining()).rejects.toMatchObject(failure('invalid_option', /already enrolled/))
  },
)

test.each([
  [{ pin, pinTries: 0 }, /PIN is blocked/],
  [{ pin, forcePinChange: true }, /wants a new PIN/],
  [{ alwaysUv: true }, /has no PIN/],
])('an inspection says no to %o', async (options, finding) => {
  expect(await using(new Fido2Key(options)).inspect(new AbortController().signal)).toEqual({
    available: false,
    findings: [expect.stringMatching(finding)],
  })
})

test('an inspection says no to a key that takes no PIN until it is plugged in again', async () => {
  const key = keyOf('CTAP 2.1')
  await expect(enrollSecret(using(key), typing('0000', '0001', '0002'))).rejects.toMatchObject({
    code: 'blocked',
  })
  expect(await using(key).inspect(new AbortController().signal)).toEqual({
    available: false,
    findings: [expect.stringContaining('Unplug it')],
  })
})

describe('a report descriptor', () => {
  const descriptor = (input, output) =>
    Buffer.from(
      `06d0f10901a1010920150026ff007508${input}81020921150026ff007508${output}9102c0`,
      'hex',
    )

  test('gives the size in each direction', () => {
    expect(parseReportSizes(descriptor('9540', '9540'))).toEqual({ input: 64, output: 64 })
    expect(parseReportSizes(descriptor('9520', '960001'))).toEqual({ input: 32, output: 256 })
    expect(parseReportSizes(descriptor('9502', '9540'))).toBeUndefined()
  })

  test('of any bytes gives usable sizes or none', () => {
    const property = fc.property(fc.uint8Array(), (bytes) => {
      const sizes = parseReportSizes(Buffer.concat([bytes, descriptor('9540', '9540')]))
      for (const size of Object.values(sizes ?? {})) expect(size).toBeGreaterThan(7)
    })
    fc.assert(property, { numRuns: 500 })
  })
})
