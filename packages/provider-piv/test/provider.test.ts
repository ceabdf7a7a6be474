import { createECDH, hkdfSync } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { deriveSecret, enrollSecret } from '@keywick/provider'
import { conformanceChecks, scriptedInteraction } from '@keywick/provider/conformance'
import { cardTransportTo, tlv } from '@keywick/testkit/emulated-card'
import { certificateFor, EmulatedPivCard, PIV_VARIANTS } from '@keywick/testkit/piv-card'
import { describe, expect, test } from 'vitest'
import { pivProvider } from '../src/index.js'

const pin = '123456'
const given = { pin }
const OLD_YUBIKEY = { firmware: [4, 3, 7] }
const PLAIN_CARD = { firmware: null }
const hex = (bytes) => Buffer.from(bytes).toString('hex')
const using = (...cards) => pivProvider({ transport: cardTransportTo(...cards) })
const failure = (code, message) => ({ code, message: expect.stringMatching(message) })
const keyIn = (card, slot = 0x9d) => card.slots.get(slot)?.key.getPublicKey('hex')
const typing = (...answers) => ({ interaction: scriptedInteraction(answers) })

async function enrolled(cardOptions = {}, options = {}) {
  const card = new EmulatedPivCard(cardOptions)
  const managementKey = card.options.firmware ? undefined : card.options.managementKey
  const run = { given: { pin, managementKey, overwrite: true }, options }
  const { secret, params } = await enrollSecret(using(card), run)
  card.pinsSeen = 0
  return { card, secret, params, derive: (run) => deriveSecret(using(card), params, run) }
}

describe.each(Object.entries(PIV_VARIANTS))('conformance: %s', (_, options) => {
  const setUp = () => {
    const card = new EmulatedPivCard(options)
    const managementKey = card.options.firmware ? undefined : card.options.managementKey
    return { provider: using(card), given: { pin, managementKey, overwrite: true } }
  }
  for (const check of conformanceChecks(setUp)) test(check.name, check.run)
})

test('an entry of the Go program gives the known answer, and a warning', async () => {
  const card = new EmulatedPivCard()
  const scalar = '000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f'
  const params = {
    salt: '202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f',
    slot: '9d',
    serial: '0',
    public_key: hex(card.putKey(0x9d, { scalar })),
  }
  const interaction = scriptedInteraction()
  expect(hex(await deriveSecret(using(card), params, { given, interaction }))).toBe(
    'fa19792e4e5bf824dcf1a68be2ad98ac833d0f006327bcf45e43513011030cc2',
  )
  expect(hex(card.commands.at(-1).data)).toContain('045aec13bd3c66740dc6917b3417d6518f69a435')
  expect(interaction.transcript).toContainEqual(expect.stringContaining('without the card'))
})

test("the secret takes the card's private key, and does not follow from the params", async () => {
  const { card, secret, params, derive } = await enrolled()
  const [salt, publicKey] = [params.salt, params.public_key].map((text) => Buffer.from(text, 'hex'))
  const expand = (shared) => hex(hkdfSync('sha256', shared, salt, 'cryptkey-piv-provider', 32))
  const order = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n
  const wide = BigInt(`0x${hex(hkdfSync('sha256', salt, '', 'cryptkey-piv-ecdh-scalar', 64))}`)
  const fromSalt = createECDH('prime256v1')
  fromSalt.setPrivateKey(((wide % (order - 1n)) + 1n).toString(16).padStart(64, '0'), 'hex')
  expect(hex(secret)).not.toBe(expand(fromSalt.computeSecret(publicKey)))
  expect(hex(secret)).toBe(expand(card.slots.get(0x9d).key.computeSecret(params.peer_key, 'hex')))

  const interaction = scriptedInteraction()
  expect(await derive({ given, interaction })).toEqual(secret)
  expect(interaction.transcript).toEqual(['waiting for the smart card'])
})

test('a stored peer point that is off the curve never reaches the card', async () => {
  const { card, params } = await enrolled()
  const damaged = { ...params, peer_key: `04${'01'.repeat(64)}` }
  await expect(deriveSecret(using(card), damaged, { given })).rejects.toMatchObject(
    failure('invalid_params', /peer_key/),
  )
  expect(card.pinsSeen).toBe(0)
})

test.each([
  ['9a', 'always', 2],
  ['9e', 'cached', 3],
  ['85', 'never', 1],
])('slot %s with touch %s is generated and recorded', async (slot, touch_policy, code) => {
  const { card, params } = await enrolled({}, { slot, touch_policy })
  const number = Number.parseInt(slot, 16)
  expect(params).toEqual({
    ...{ slot, touch_policy, serial: '10000001', card_name: 'Reader 0' },
    ...{ public_key: keyIn(card, number), salt: expect.stringMatching(/^[0-9a-f]{64}$/) },
    peer_key: expect.stringMatching(/^04[0-9a-f]{128}$/),
  })
  expect(card.slots.get(number)).toMatchObject({ touchPolicy: code, pinPolicy: 2 })
})

test('an old YubiKey tells its serial number, and a plain card has none', async () => {
  expect((await enrolled(OLD_YUBIKEY)).params.serial).toBe('10000001')
  const { params, secret, derive } = await enrolled(PLAIN_CARD)
  expect(params.serial).toBe('0')
  expect(await derive({ given })).toEqual(secret)
  await expect(enrolled(PLAIN_CARD, { touch_policy: 'always' })).rejects.toThrow(/Only a YubiKey/)
})

describe('a key that is in the slot', () => {
  test('is used as it is, with its own policies', async () => {
    const card = new EmulatedPivCard()
    const point = card.putKey(0x9d, { touchPolicy: 2, pinPolicy: 3 })
    const { params, secret } = await enrollSecret(using(card), { given })
    expect(params).toMatchObject({ public_key: hex(point), touch_policy: 'always' })
    expect(await deriveSecret(using(card), params, { given })).toEqual(secret)
  })

  test('is left alone when it is of another kind', async () => {
    const card = new EmulatedPivCard()
    const point = card.putKey(0x9d, { algorithm: 0x14 })
    await expect(enrollSecret(using(card), { given })).rejects.toThrow(/not a P-256 key/)
    expect(keyIn(card)).toBe(hex(point))
  })

  test.each([
    ['a YubiKey 5', {}, 'overwrite', /holds a key/],
    ['a YubiKey without metadata', { firmware: [5, 2, 7] }, 'use-existing', /cannot tell/],
    ['a plain card', PLAIN_CARD, 'use-existing', /cannot tell/],
  ])('on %s goes only after a typed confirmation', async (_, cardOptions, mode, warning) => {
    const card = new EmulatedPivCard(cardOptions)
    const before = hex(card.putKey(0x9d, { scalar: '07' }))
    const managementKey = card.options.managementKey
    const enroll = (run) =>
      enrollSecret(using(card), { given: { pin, managementKey }, options: { mode }, ...run })
    await expect(enroll()).rejects.toMatchObject({ code: 'needs_input' })
    await expect(enroll(typing('yes'))).rejects.toMatchObject({ code: 'skipped' })
    const wrongPin = { ...typing('overwrite'), given: { pin: '000000', managementKey } }
    await expect(enroll(wrongPin)).rejects.toMatchObject({ code: 'wrong_secret' })
    expect(keyIn(card)).toBe(before)

    const run = typing('overwrite')
    const { params } = await enroll(run)
    expect(run.interaction.transcript[0]).toMatch(warning)
    expect(params.public_key).toBe(keyIn(card))
    expect(params.public_key).not.toBe(before)
  })

  test('is not taken for absent when the card answers "not found" to everything', async () => {
    const card = new EmulatedPivCard(PLAIN_CARD)
    const transmit = card.transmit.bind(card)
    card.transmit = async (apdu) => (apdu[1] === 0xf7 ? Buffer.of(0x6a, 0x88) : transmit(apdu))
    await expect(enrollSecret(using(card), { given })).rejects.toMatchObject({
      code: 'needs_input',
    })
    expect(card.slots.size).toBe(0)
  })

  test.each([(der) => der, gzipSync])('is found through its certificate (%#)', async (pack) => {
    const card = new EmulatedPivCard(PLAIN_CARD)
    const point = card.putKey(0x83)
    card.objects.set('5fc10e', tlv(0x70, pack(certificateFor(point))))
    const enroll = () => enrollSecret(using(card), { given, options: { slot: '83' } })
    expect((await enroll()).params.public_key).toBe(hex(point))
    card.putKey(0x83)
    await expect(enroll()).rejects.toThrow(/does not match its public key or certificate/)
  })

  test.each([{}, PLAIN_CARD])('is missed once it has been replaced on %o', async (options) => {
    const { card, secret, derive } = await enrolled(options)
    card.putKey(0x9d)
    const accepts = (candidate) => hex(candidate) === hex(secret)
    await expect(derive({ given, accepts })).rejects.toMatchObject(
      failure('wrong_secret', /Slot 9d/),
    )
  })
})

describe('the management key', () => {
  const custom = (bytes) => hex(Array.from({ length: bytes }, (_, index) => 0xa0 + index))

  test("is the factory's AES-192 key on firmware 5.7", async () => {
    const { card, params } = await enrolled({ firmware: [5, 7, 1], managementCipher: 'aes192' })
    expect(params.public_key).toBe(keyIn(card))
  })

  describe.each([
    ['3des', 24],
    ['aes128', 16],
    ['aes192', 24],
    ['aes256', 32],
  ])('of %s', (managementCipher, bytes) => {
    const managementKey = custom(bytes)
    test.each([
      ['given', {}, () => ({ given: { pin, managementKey } })],
      [
        'typed with spaces',
        {},
        () => typing(pin, ` ${managementKey.toUpperCase().replace(/../g, '$& ')}`),
      ],
      ['behind the PIN', { pinProtected: true }, () => ({ given })],
      ['typed for a plain card', PLAIN_CARD, () => typing('overwrite', pin, managementKey)],
    ])('may be %s', async (_, options, run) => {
      const card = new EmulatedPivCard({ managementCipher, managementKey, ...options })
      expect((await enrollSecret(using(card), run())).params.public_key).toBe(keyIn(card))
    })
  })

  test.each([
    [custom(24), 'wrong_secret'],
    [custom(16), 'wrong_secret'],
    ['not hex', 'invalid_option'],
  ])('%s is refused, and not repeated in the message', async (managementKey, code) => {
    const card = new EmulatedPivCard()
    const error = await enrollSecret(using(card), { given: { pin, managementKey } }).catch((e) => e)
    expect([error.code, error.message.includes(managementKey), card.slots.size]).toEqual([
      code,
      false,
      0,
    ])
  })
})

describe('the PIN', () => {
  test('is asked for again with the tries left, and an impossible one costs none', async () => {
    const { card, secret, derive } = await enrolled()
    const run = typing('000000', 'much too long', pin)
    expect(await derive(run)).toEqual(secret)
    expect(run.interaction.transcript).toContain('Wrong PIN: 2 tries left.')
    expect(card.pinsSeen).toBe(2)
  })

  test.each([
    ['given', () => ({ given: { pin: '000000' }, ...typing(pin) })],
    [
      'piped',
      () => ({ interaction: scriptedInteraction(['000000', pin], { interactive: false }) }),
    ],
  ])('is sent once when it is %s and wrong', async (_, run) => {
    const { card, derive } = await enrolled()
    await expect(derive(run())).rejects.toMatchObject(failure('wrong_secret', /2 tries left/))
    expect(card.pinsSeen).toBe(1)
  })

  test('gets its last try only after a typed confirmation, and then is blocked', async () => {
    const { card, derive } = await enrolled()
    await expect(derive(typing('000000', '000001', '000002'))).rejects.toMatchObject({
      code: 'skipped',
    })
    await expect(derive({ given })).rejects.toMatchObject(failure('needs_input', /1 try left/))
    expect(card.pinTries).toBe(1)
    await expect(derive(typing('try', '000002'))).rejects.toMatchObject(failure('blocked', /PUK/))
    await expect(derive()).rejects.toMatchObject({ code: 'blocked' })
  })
})

describe('while the card waits for a touch', () => {
  test.each([
    [
      'skipped',
      { interaction: scriptedInteraction([], { onWait: (wait) => setImmediate(wait.skip) }) },
    ],
    ['timeout', { timeoutMs: 300 }],
  ])('the wait can end as %s, and the card is let go when it answers', async (code, run) => {
    const { card, params } = await enrolled({}, { touch_policy: 'always' })
    let giveUp = () => {}
    card.touch = () =>
      new Promise((resolve) => {
        giveUp = () => resolve(false)
      })
    const transport = cardTransportTo(card)
    const derivation = deriveSecret(pivProvider({ transport }), params, { given, ...run })
    await expect(derivation).rejects.toMatchObject({ code })
    giveUp()
    await expect.poll(() => transport.connected.size).toBe(0)
  })

  test('the card may give up', async () => {
    const { card, derive } = await enrolled({}, { touch_policy: 'always' })
    card.touch = () => false
    await expect(derive({ given })).rejects.toMatchObject(failure('timeout', /not touched/))
  })
})

describe('among several cards', () => {
  test.each([{}, OLD_YUBIKEY, PLAIN_CARD])('the PIN does not go to %o', async (options) => {
    const { card, secret, params } = await enrolled()
    const other = new EmulatedPivCard({ ...options, serial: 2, pin: '999999' })
    other.putKey(0x9d, { scalar: '07' })
    expect(await deriveSecret(using(other, card), params, { given })).toEqual(secret)
    await expect(deriveSecret(using(other), params, { given })).rejects.toMatchObject(
      failure('wrong_secret', /serial 10000001/),
    )
    expect(other.pinsSeen).toBe(0)
  })

  test('a card that talks nonsense does not hide the right one', async () => {
    const { card, secret, params } = await enrolled()
    const broken = new EmulatedPivCard({ serial: 2 })
    const transmit = broken.transmit.bind(broken)
    broken.transmit = async (apdu) => (apdu[1] === 0xf7 ? Buffer.of(1, 9, 0x90, 0) : transmit(apdu))
    expect(await deriveSecret(using(broken, card), params, { given })).toEqual(secret)
  })

  test('the person picks between cards that cannot be told apart', async () => {
    const { card, secret, params } = await enrolled(PLAIN_CARD)
    card.objects.clear()
    const other = new EmulatedPivCard(PLAIN_CARD)
    expect(await deriveSecret(using(other, card), params, typing('2', pin))).toEqual(secret)
    expect(other.pinsSeen).toBe(0)
  })

  test.each([
    ['a menu', () => typing('2', pin)],
    ['its serial number', () => ({ given: { pin, device: '2' } })],
    ['its reader', () => ({ given: { pin, device: 'Reader 1' } })],
  ])('the card to enrol is picked by %s', async (_, run) => {
    const cards = [new EmulatedPivCard(), new EmulatedPivCard({ serial: 2 })]
    await enrollSecret(using(...cards), run())
    expect(cards.map(({ slots, pinsSeen }) => [slots.size, pinsSeen])).toEqual([
      [0, 0],
      [1, 1],
    ])
  })

  test('an inspection describes each, and tries no PIN', async () => {
    const { card } = await enrolled()
    const blocked = new EmulatedPivCard({ ...PLAIN_CARD, pinTries: 0 })
    expect(await using(card, blocked).inspect(new AbortController().signal)).toEqual({
      available: true,
      findings: [
        'Reader 0 (serial 10000001): PIN tries left: 3, keys in 9d',
        'Reader 1: PIN blocked',
      ],
    })
    expect(card.pinsSeen).toBe(0)
  })
})

test('no card at all is explained', async () => {
  await expect(enrollSecret(using())).rejects.toMatchObject(failure('unavailable', /Plug one in/))
  expect(await using().inspect(new AbortController().signal)).toMatchObject({ available: false })
})
