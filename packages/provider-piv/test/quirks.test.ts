import { X509Certificate } from 'node:crypto'
import { deriveSecret, enrollSecret } from '@keywick/provider'
import { scriptedInteraction } from '@keywick/provider/conformance'
import { cardTransportTo, parseTlv, refuse } from '@keywick/testkit/emulated-card'
import { EmulatedPivCard, PIV_VARIANTS } from '@keywick/testkit/piv-card'
import { expect, test } from 'vitest'
import { pivProvider } from '../src/index.js'

const given = { pin: '123456', managementKey: '0102030405060708'.repeat(3), overwrite: true }
const using = (...cards) => pivProvider({ transport: cardTransportTo(...cards) })
const cardOf = (variant) => new EmulatedPivCard(PIV_VARIANTS[variant])
const inspect = (...cards) => using(...cards).inspect(new AbortController().signal)
const certificateIn = (card) => new X509Certificate(parseTlv(card.objects.get('5fc10b')).get(0x70))
const pointOf = ({ publicKey }) =>
  publicKey.export({ type: 'spki', format: 'der' }).subarray(-65).toString('hex')

test.each(Object.keys(PIV_VARIANTS))('a new key gets a certificate: %s', async (variant) => {
  const card = cardOf(variant)
  const { params } = await enrollSecret(using(card), { given, options: { mode: 'overwrite' } })
  const certificate = certificateIn(card)
  expect(pointOf(certificate)).toBe(params.public_key)
  expect(certificate.verify(certificate.publicKey)).toBe(variant !== 'strict card')

  // So a second profile finds the key, and does not replace it.
  expect((await enrollSecret(using(card), { given })).params.public_key).toBe(params.public_key)
})

test('a card with no room for the certificate is enrolled, with a warning', async () => {
  const card = cardOf('YubiKey 5.4')
  card.beforeCommand = ({ ins }) => ins === 0xdb && refuse(0x6a84)
  const interaction = scriptedInteraction()
  await enrollSecret(using(card), { given, interaction })
  expect(interaction.transcript).toContainEqual(expect.stringMatching(/it is full.*for empty/))
})

test('empty metadata says nothing about a slot, and a made-up serial nothing about a card', async () => {
  const [card, other] = [cardOf('Nitrokey 3'), cardOf('Nitrokey 3')]
  expect((await inspect(card)).findings).toEqual(['Reader 0: PIN tries left: 3'])
  await expect(enrollSecret(using(card), { given: { pin: given.pin } })).rejects.toMatchObject({
    code: 'needs_input',
  })
  const { secret, params } = await enrollSecret(using(card), { given })
  expect((await inspect(card)).findings).toEqual(['Reader 0: PIN tries left: 3, keys in 9d'])
  expect(await deriveSecret(using(other, card), params, { given })).toEqual(secret)
  expect(other.pinsSeen).toBe(0)
})

test('tries that are counted as 630N guard the last one', async () => {
  const card = cardOf('YubiKey NEO')
  const { params } = await enrollSecret(using(card), { given })
  const guess = () => deriveSecret(using(card), params, { given: { pin: '000000' } })
  for (const message of ['2 tries left', 'Wrong PIN: 1 try left', 'on a terminal']) {
    await expect(guess()).rejects.toThrow(message)
  }
  expect(card.pinTries).toBe(1)
})

test.each(['PIN policy never', 'PIN policy never, without metadata'])(
  '%s: nothing is asked',
  async (variant) => {
    const card = cardOf(variant)
    const { secret, params } = await enrollSecret(using(card))
    expect(await deriveSecret(using(card), params)).toEqual(secret)
    expect(await using(card).unattended(params)).toBe(true)
  },
)

test('a card that tells no policy is tried without the PIN first', async () => {
  const card = cardOf('plain card')
  const { secret, params } = await enrollSecret(using(card), { given })
  card.slots.get(0x9d).pinPolicy = 1
  expect(await deriveSecret(using(card), params)).toEqual(secret)
})

test.each([
  [PIV_VARIANTS['YubiKey NEO'], 'always'],
  [PIV_VARIANTS['Nitrokey 3'], 'always'],
  [{ firmware: [4, 2, 8] }, 'cached'],
])(
  '%o is not promised the touch policy %s, for a new key or its own',
  async (options, touch_policy) => {
    const card = new EmulatedPivCard(options)
    const enroll = () => enrollSecret(using(card), { given, options: { touch_policy } })
    await expect(enroll()).rejects.toMatchObject({ code: 'unsupported' })
    expect(card.slots.size).toBe(0)
    await enrollSecret(using(card), { given })
    await expect(enroll()).rejects.toMatchObject({ code: 'unsupported' })
  },
)

test('a card before version 4 is sent no policy', async () => {
  const card = cardOf('YubiKey NEO')
  await enrollSecret(using(card), { given })
  expect(card.commands.find(({ ins }) => ins === 0x47).data.toString('hex')).toBe('ac03800111')
})

test('a card that fails an inspection does not hide the next', async () => {
  const broken = cardOf('YubiKey 5.4')
  const transmit = broken.transmit.bind(broken)
  broken.transmit = async (apdu) => (apdu[1] === 0xf7 ? Buffer.of(1, 9, 0x90, 0) : transmit(apdu))
  expect(await inspect(broken)).toEqual({
    available: false,
    findings: [expect.stringContaining('cut short')],
  })
  expect((await inspect(broken, cardOf('YubiKey 4'))).available).toBe(true)
})
