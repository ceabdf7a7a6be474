import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto'
import { type ProviderContext, ProviderError } from '@keywick/provider'
import { STATUS_OK } from './pcsc/card.js'
import { badReply } from './pcsc/errors.js'
import { MANAGEMENT_SLOT, type PivCard } from './piv-card.js'
import { findTag, requireTag } from './replies.js'

const CIPHERS = [
  { id: 0x03, label: '3DES', name: 'des-ede3-ecb', keyBytes: 24, blockBytes: 8 },
  { id: 0x08, label: 'AES-128', name: 'aes-128-ecb', keyBytes: 16, blockBytes: 16 },
  { id: 0x0a, label: 'AES-192', name: 'aes-192-ecb', keyBytes: 24, blockBytes: 16 },
  { id: 0x0c, label: 'AES-256', name: 'aes-256-ecb', keyBytes: 32, blockBytes: 16 },
]
type Cipher = (typeof CIPHERS)[number]

const FACTORY_KEY = Buffer.from('0102030405060708'.repeat(3), 'hex')
/** Yubico's tools keep a PIN-protected management key in the "printed information" object. */
const PRINTED_OBJECT = 0x09
const TAG = { template: 0x7c, witness: 0x80, challenge: 0x81, response: 0x82 }

function parseKey(text: string): Buffer {
  const digits = text.replace(/[\s:]/g, '').replace(/^0x/i, '')
  if (/^([0-9a-f]{16}){2,4}$/i.test(digits)) return Buffer.from(digits, 'hex')
  throw new ProviderError('invalid_option', 'A PIV management key is 32, 48 or 64 hex digits.')
}

async function pinProtectedKey(card: PivCard): Promise<Buffer | undefined> {
  const printed = await card.object(PRINTED_OBJECT)
  // On other cards this object holds the holder's name.
  return printed?.[0] === 0x88 ? findTag(printed, 0x88, 0x89) : undefined
}

/** Each side proves that it has the key. The card names its cipher by answering the first step. */
async function authenticate(card: PivCard, key: Buffer, ciphers: Cipher[]): Promise<boolean> {
  for (const { id, name, keyBytes, blockBytes } of ciphers) {
    if (keyBytes !== key.length) continue
    const first = await card.authenticate(id, MANAGEMENT_SLOT, [[TAG.witness]])
    if (first.status !== STATUS_OK) continue
    const witness = requireTag(first.data, TAG.template, TAG.witness)
    if (witness.length !== blockBytes) throw badReply('holds no witness')
    const challenge = randomBytes(blockBytes)
    const second = await card.authenticate(id, MANAGEMENT_SLOT, [
      [TAG.witness, createDecipheriv(name, key, null).setAutoPadding(false).update(witness)],
      [TAG.challenge, challenge],
    ])
    if (second.status !== STATUS_OK) return false
    const expected = createCipheriv(name, key, null).setAutoPadding(false).update(challenge)
    if (requireTag(second.data, TAG.template, TAG.response).equals(expected)) return true
    throw badReply('does not prove that it has the management key')
  }
  return false
}

/**
 * Gains the right to generate keys: with the given management key, else the one behind the PIN
 * (which must be verified), else the factory's, else one that the person types. Returns the function
 * that gains it again, for a card that forgets.
 */
export async function unlockManagement(
  card: PivCard,
  context: ProviderContext,
): Promise<() => Promise<boolean>> {
  const metadata = await card.metadata(MANAGEMENT_SLOT)
  const stated = CIPHERS.find(({ id }) => id === findTag(metadata, 0x01)?.[0])
  const needsTouch = (findTag(metadata, 0x02)?.[1] ?? 0) > 1
  const accepts = (key: Buffer) => {
    if (needsTouch) context.waiting('touch your smart card')
    return authenticate(card, key, stated ? [stated] : CIPHERS)
  }

  if (context.given.managementKey === undefined) {
    const stored = await pinProtectedKey(card)
    if (stored && (await accepts(stored))) return () => accepts(stored)
    // Other makers' cards count wrong management keys, so only a YubiKey is worth a guess.
    const mayBeFactory = metadata ? findTag(metadata, 0x05)?.[0] === 1 : card.isYubiKey
    if (mayBeFactory && (await accepts(FACTORY_KEY))) return () => accepts(FACTORY_KEY)
  }
  const hint = stated ? `${stated.label}, ${stated.keyBytes * 2} hex digits` : 'hex'
  const typed =
    context.given.managementKey ?? (await context.askSecret({ label: 'Management key', hint }))
  const key = parseKey(typed)
  if (await accepts(key)) return () => accepts(key)
  throw new ProviderError(
    'wrong_secret',
    `The card refused the management key (${hint}). Nothing was changed; check the key and try again.`,
  )
}
