import { type ProviderContext, ProviderError } from '@keywick/provider'
import { describeCard } from './cards.js'
import { certify } from './certificate.js'
import { unlockManagement } from './management-key.js'
import { STATUS_OK } from './pcsc/card.js'
import { cardRefused, STATUS_NOT_ALLOWED } from './pcsc/errors.js'
import { verifyPin } from './pin.js'
import type { PivCard, SlotState } from './piv-card.js'

/** Refuses a policy that the profile would record and the card ignore. */
export async function checkTouchPolicy(card: PivCard, touchPolicy: string): Promise<void> {
  if (touchPolicy === 'never' || (await card.touchPolicies()).includes(touchPolicy)) return
  throw new ProviderError(
    'unsupported',
    'Only a YubiKey 4 or later has a touch policy, and "cached" needs firmware 4.3. Choose "never".',
  )
}

/** Puts a new key and its certificate in the slot, and leaves the PIN verified. */
export async function generateKey(
  card: PivCard,
  { slot, state, touchPolicy }: { slot: number; state: SlotState; touchPolicy: string },
  context: ProviderContext,
): Promise<Buffer> {
  await checkTouchPolicy(card, touchPolicy)
  if (state !== 'empty' && !context.given.overwrite) {
    const where = `Slot ${slot.toString(16)} of ${describeCard(card)}`
    const fact = state === 'unknown' ? 'may hold a key: the card cannot tell' : 'holds a key'
    await context.confirm({
      warning: `${where} ${fact}. A new key destroys the old one for good, and every profile or sign-in that uses it stops working.`,
      word: 'overwrite',
    })
  }
  // The PIN comes first: a key that could not be used must not replace one that can.
  const pin = await verifyPin(card, context)
  // Some cards keep one right at a time, so the PIN and the management key undo each other.
  const restorePin = async () => {
    if ((await card.pinTriesLeft()) !== undefined) await card.verifyPin(pin)
  }
  const restoreManagement = await unlockManagement(card, context)
  context.progress(`Generating a P-256 key in slot ${slot.toString(16)}.`)
  const publicKey = await card.generateKey(slot, touchPolicy)
  await restorePin()

  if (touchPolicy !== 'never') context.waiting('touch your smart card', 'to sign its certificate')
  const certificate = await certify(publicKey, (digest) => card.sign(slot, digest))
  let status = await card.putCertificate(slot, certificate)
  if (status === STATUS_NOT_ALLOWED && (await restoreManagement())) {
    status = await card.putCertificate(slot, certificate)
    await restorePin()
  }
  if (status !== STATUS_OK) {
    const { message } = cardRefused('store a certificate', status)
    context.progress(`${message} Other tools may take the slot for empty: do not let them use it.`)
  }
  return publicKey
}
