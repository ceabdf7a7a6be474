import { deriveSecret, enrollSecret } from '@keywick/provider'
import { conformanceChecks, scriptedInteraction } from '@keywick/provider/conformance'
import { FIDO2_VARIANTS, Fido2Key, hidTransportTo } from '@keywick/testkit/fido2-key'
import { describe, expect, test } from 'vitest'
import { fido2Provider } from '../src/index.js'

const pin = '4711'
const given = { pin }
const using = (...keys) => fido2Provider({ transport: hidTransportTo(...keys) })
const failure = (code, message) => ({ code, message: expect.stringMatching(message) })

async function enrolled(keyOptions = { pin }, uv = 'preferred') {
  const key = new Fido2Key(keyOptions)
  const run = { given: { pin: keyOptions.pin }, options: { uv } }
  const { secret, params } = await enrollSecret(using(key), run)
  const device = key.authenticator
  device.pinsSeen = 0
  return { key, device, secret, params, derive: (run) => deriveSecret(using(key), params, run) }
}

describe.each(Object.entries(FIDO2_VARIANTS))('conformance: %s', (_, options) => {
  const setUp = () => ({ provider: using(new Fido2Key(options)), given })
  for (const check of conformanceChecks(setUp)) test(check.name, check.run)
})

describe('user verification', () => {
  test.each([
    [{ pin }, 'preferred', 'required'],
    [{}, 'preferred', 'discouraged'],
    [{ pin }, 'required', 'required'],
    [{ pin }, 'discouraged', 'discouraged'],
    [{ pin, version: '2.0' }, 'discouraged', 'discouraged'],
    [{ pin, alwaysUv: true }, 'discouraged', 'required'],
  ])('%o enrolled as %s is stored as %s', async (options, mode, stored) => {
    const { params, secret, derive } = await enrolled(options, mode)
    expect(params).toMatchObject({ uv: stored, rp_id: 'cryptkey.local', device_name: 'Test Key' })
    expect(await derive(stored === 'required' ? { given } : {})).toEqual(secret)
  })

  test('"required" refuses a key without a PIN', async () => {
    await expect(enrolled({}, 'required')).rejects.toMatchObject(failure('unsupported', /Set one/))
  })

  test('a PIN that is set after enrolment changes nothing', async () => {
    const { device, secret, derive } = await enrolled({})
    device.options.pin = pin
    expect(await derive({ given })).toEqual(secret)
  })

  test('"always verify", turned on after enrolment, is explained', async () => {
    const { device, derive } = await enrolled({ pin }, 'discouraged')
    device.options.alwaysUv = true
    await expect(derive({ given })).rejects.toThrow(/always require user verification/)
  })

  test.each(['required', 'discouraged'])('a stored "preferred" that was %s opens', async (uv) => {
    const { key, secret, params } = await enrolled({ pin }, uv)
    const accepts = (candidate) => Buffer.from(secret).equals(candidate)
    key.touches = 0
    const stored = { ...params, uv: 'preferred' }
    expect(await deriveSecret(using(key), stored, { given, accepts })).toEqual(secret)
    expect(key.touches).toBe(uv === 'required' ? 1 : 2)
  })

  test.each(['2.0', '2.1'])('a fingerprint stands in for the PIN on CTAP %s', async (version) => {
    const { device, secret, derive } = await enrolled({
      version,
      pin,
      fingerprint: 'matches',
      separateSecrets: true,
    })
    expect(await derive()).toEqual(secret)
    expect(device.pinsSeen).toBe(0)
  })

  test('the PIN is asked for when the fingerprint fails', async () => {
    const { secret, derive } = await enrolled({ pin, fingerprint: 'differs' })
    expect(await derive({ interaction: scriptedInteraction([pin]) })).toEqual(secret)
  })
})

describe('the PIN', () => {
  test('is asked for once at enrolment, and in any Unicode form', async () => {
    const interaction = scriptedInteraction(['sésame'.normalize('NFD')])
    await enrollSecret(using(new Fido2Key({ pin: 'sésame' })), { interaction })
    expect(interaction.transcript).toEqual([
      'PIN of Test Key 8 tries left',
      'touch your Test Key',
      'touch your Test Key again',
    ])
  })

  test('is asked for again with the tries left, and an impossible one costs none', async () => {
    const { device, secret, derive } = await enrolled()
    const interaction = scriptedInteraction(['0000', '1', pin])
    expect(await derive({ interaction })).toEqual(secret)
    expect(interaction.transcript).toContain('Wrong PIN: 7 tries left.')
    expect(device.pinsSeen).toBe(2)
  })

  test.each([
    ['given', () => ({ given: { pin: '0000' }, interaction: scriptedInteraction([pin]) })],
    ['piped', () => ({ interaction: scriptedInteraction(['0000', pin], { interactive: false }) })],
  ])('is sent once when it is %s and wrong', async (_, run) => {
    const { device, derive } = await enrolled()
    await expect(derive(run())).rejects.toMatchObject(failure('wrong_secret', /7 tries left/))
    expect(device.pinsSeen).toBe(1)
  })

  test('gets its last try only after a typed confirmation', async () => {
    const { device, secret, derive } = await enrolled()
    device.pinTries = 1
    await expect(derive({ given })).rejects.toMatchObject(failure('needs_input', /1 try left/))
    const declined = derive({ interaction: scriptedInteraction([pin, pin]) })
    await expect(declined).rejects.toMatchObject({ code: 'skipped' })
    expect(device.pinsSeen).toBe(0)
    expect(await derive({ interaction: scriptedInteraction(['try', pin]) })).toEqual(secret)
  })

  test('needs a replug after three wrong ones', async () => {
    const { device, secret, derive } = await enrolled()
    const interaction = scriptedInteraction(['0000', '0001', '0002', pin])
    await expect(derive({ interaction })).rejects.toMatchObject(failure('blocked', /Unplug it/))
    device.powerCycle()
    expect(await derive({ given })).toEqual(secret)
  })

  test('is not asked for when it is blocked', async () => {
    const { device, derive } = await enrolled()
    device.pinTries = 0
    await expect(derive()).rejects.toMatchObject(failure('blocked', /PIN is blocked/))
  })
})

describe('while the key blinks', () => {
  test.each([
    ['Esc', 'skipped', (_, wait) => wait.skip()],
    ['unplugging', 'failed', (key) => key.unplug()],
    ['the key giving up', 'timeout', (key) => key.giveUp()],
  ])('%s ends the wait', async (_, code, act) => {
    const { key, derive } = await enrolled({})
    const interaction = scriptedInteraction([], {
      onWait(wait) {
        key.onBlink = () => setImmediate(act, key, wait)
      },
    })
    await expect(derive({ interaction })).rejects.toMatchObject({ code })
    await expect.poll(() => [key.isBlinking, key.openHandles]).toEqual([false, 0])
  })

  test('the time limit cancels the request, and the key works afterwards', async () => {
    const { key, secret, derive } = await enrolled({})
    key.onBlink = () => {}
    await expect(derive({ timeoutMs: 300 })).rejects.toMatchObject({ code: 'timeout' })
    await expect.poll(() => [key.isBlinking, key.openHandles]).toEqual([false, 0])
    key.onBlink = () => key.touch()
    expect(await derive()).toEqual(secret)
  })
})

describe('among several keys', () => {
  test('only the one that holds the credential sees the PIN or blinks', async () => {
    const { key, secret, params } = await enrolled()
    const other = new Fido2Key({ pin: '9999' })
    const useless = new Fido2Key({ hmacSecret: false })
    expect(await deriveSecret(using(useless, other, key), params, { given })).toEqual(secret)
    await expect(deriveSecret(using(useless, other), params, { given })).rejects.toMatchObject(
      failure('wrong_secret', /holds this credential/),
    )
    expect([other.authenticator.pinsSeen, other.touches, other.openHandles]).toEqual([0, 0, 0])
  })

  test.each(['2.0', '2.1'])('a touch picks the CTAP %s key to enrol', async (version) => {
    const [ignored, wanted] = [
      new Fido2Key({ version, pin: '9999' }),
      new Fido2Key({ version, pin }),
    ]
    ignored.onBlink = () => {}
    const { secret, params } = await enrollSecret(using(ignored, wanted), { given })
    expect([ignored.isBlinking, ignored.authenticator.pinsSeen]).toEqual([false, 0])
    expect(await deriveSecret(using(wanted), params, { given })).toEqual(secret)
  })

  test('a given path picks the key to enrol', async () => {
    const keys = [new Fido2Key(), new Fido2Key()]
    await enrollSecret(using(...keys), { given: { device: 'emulated:1' } })
    expect(keys.map(({ touches }) => touches)).toEqual([0, 2])
  })

  test('an inspection describes each, and touches none', async () => {
    const keys = [new Fido2Key({ pin }), new Fido2Key({ hmacSecret: false })]
    expect(await using(...keys).inspect(new AbortController().signal)).toEqual({
      available: true,
      findings: [
        'Test Key (emulated:0): PIN set, PIN tries left: 8',
        expect.stringContaining('lacks the hmac-secret extension'),
      ],
    })
    expect(keys.map(({ touches, openHandles }) => touches + openHandles)).toEqual([0, 0])
  })
})

test('no key at all is explained', async () => {
  await expect(enrollSecret(using())).rejects.toMatchObject(failure('unavailable', /Plug one in/))
  expect(await using().inspect(new AbortController().signal)).toMatchObject({ available: false })
})

test('a busy key is waited for, and gets the PIN once', async () => {
  const { key, device, secret, derive } = await enrolled()
  key.busyFor = 3
  expect(await derive({ given })).toEqual(secret)
  expect(device.pinsSeen).toBe(1)
})
