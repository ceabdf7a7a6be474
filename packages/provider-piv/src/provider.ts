import { randomBytes } from 'node:crypto'
import {
  type Enrollment,
  type EnrollOption,
  hexParam,
  type Inspection,
  invalidParam,
  type Params,
  type Provider,
  type ProviderContext,
  ProviderError,
  textParam,
} from '@keywick/provider'
import { printable } from '@keywick/support'
import { isP256Point, newPeer, pointFromSalt, secretFrom } from './agreement.js'
import {
  chooseCard,
  describeCard,
  findCard,
  keyReplaced,
  noCard,
  type Survey,
  withCards,
} from './cards.js'
import { checkTouchPolicy, generateKey } from './generate.js'
import { MODE, SLOT, TOUCH } from './options.js'
import { CardError, cardRefused, STATUS_NOT_ALLOWED } from './pcsc/errors.js'
import { type CardTransport, pcscTransport } from './pcsc/transport.js'
import { verifyPin } from './pin.js'
import type { PivCard, SlotState } from './piv-card.js'
import type { SlotKey } from './replies.js'

/** Options of {@link pivProvider}. */
export interface PivProviderOptions {
  /** Replaces PC/SC. */
  transport?: CardTransport
}

const KEY_SLOTS = /^(9[acde0-5]|8[2-9a-f])$/i
/** What a YubiKey answers when it has waited in vain for a touch. */
const STATUS_NOT_TOUCHED = [STATUS_NOT_ALLOWED, 0x6985]
const STATUS_NO_SUCH_KEY = [0x6a80, 0x6a82, 0x6a86, 0x6a88]
const EXPOSED =
  'This entry was enrolled by the Go program, so its secret can be computed from the profile, without the card.'

function pointParam(params: Params, key: string): Uint8Array {
  const point = hexParam(params, key, 65)
  if (!isP256Point(point)) throw invalidParam(key, 'is not a P-256 point')
  return point
}

function readParams(params: Params) {
  const slot = textParam(params, 'slot')
  const serial = params.serial || '0'
  if (!KEY_SLOTS.test(slot)) throw invalidParam('slot', 'is not a PIV key slot')
  if (!/^\d{1,10}$/.test(serial)) throw invalidParam('serial', 'is not a number')
  return {
    salt: hexParam(params, 'salt', 32),
    slot: Number.parseInt(slot, 16),
    serial: Number(serial),
    publicKey: pointParam(params, 'public_key'),
    peerKey: params.peer_key === undefined ? undefined : pointParam(params, 'peer_key'),
    touchPolicy: params.touch_policy,
  }
}

/**
 * The card's agreement with `point`, or `undefined` if the slot has no key for it. The PIN is asked for
 * unless the key is known to need none; where the card does not tell, it is tried without first.
 */
async function agree(
  card: PivCard,
  request: { slot: number; point: Uint8Array; touchPolicy?: string; needsNoPin?: boolean },
  context: ProviderContext,
): Promise<Buffer | undefined> {
  const { slot, point, touchPolicy, needsNoPin } = request
  if (needsNoPin === false) await verifyPin(card, context)
  context.waiting(touchPolicy === 'never' ? 'waiting for the smart card' : 'touch your smart card')
  const shared = await card.agree(slot, point)
  if (typeof shared !== 'number') return shared
  if (needsNoPin === undefined) return agree(card, { ...request, needsNoPin: false }, context)
  if (STATUS_NO_SUCH_KEY.includes(shared)) return undefined
  if (card.isYubiKey && STATUS_NOT_TOUCHED.includes(shared)) {
    throw new ProviderError('timeout', 'The card was not touched. Touch it while it blinks.')
  }
  throw cardRefused('agree on a secret', shared)
}

async function stateOf(card: PivCard, slot: number): Promise<SlotState> {
  const stated = await card.slotState(slot)
  return stated === 'unknown' ? ((await card.certifiedKey(slot)) ?? stated) : stated
}

async function enroll(card: PivCard, context: ProviderContext): Promise<Enrollment> {
  const chosen = (option: EnrollOption) => context.options[option.key] ?? option.default
  const slotName = chosen(SLOT)
  const slot = Number.parseInt(slotName, 16)
  const state = await stateOf(card, slot)
  let touchPolicy = chosen(TOUCH)
  let publicKey: Buffer
  let existing: SlotKey | undefined
  if (typeof state === 'string' || chosen(MODE) === 'overwrite') {
    publicKey = await generateKey(card, { slot, state, touchPolicy }, context)
  } else if (state.publicKey) {
    existing = state
    publicKey = state.publicKey
    if (!state.touchPolicy) await checkTouchPolicy(card, touchPolicy)
    touchPolicy = state.touchPolicy ?? touchPolicy
    const policy = state.touchPolicy ? `"${touchPolicy}"` : 'as it is'
    context.progress(`Using the key in slot ${slotName}. Its touch policy stays ${policy}.`)
    if (state.needsNoPin) context.progress('Whoever holds the card can use this key without a PIN.')
  } else {
    throw new ProviderError(
      'unsupported',
      `The key in slot ${slotName} is not a P-256 key. Choose another slot, or the mode "overwrite".`,
    )
  }
  const peer = newPeer(publicKey)
  // The PIN has just been verified for a new key.
  const needsNoPin = existing ? existing.needsNoPin : true
  const shared = await agree(card, { slot, point: peer.point, touchPolicy, needsNoPin }, context)
  if (!shared || !peer.confirms(shared)) {
    throw new ProviderError(
      'failed',
      `The key in slot ${slotName} does not match its public key or certificate. Choose another slot.`,
    )
  }
  const salt = randomBytes(32)
  return {
    secret: secretFrom(shared, salt),
    params: {
      salt: salt.toString('hex'),
      slot: slotName,
      serial: String(card.serial),
      public_key: publicKey.toString('hex'),
      peer_key: peer.point.toString('hex'),
      card_name: printable(card.reader),
      touch_policy: touchPolicy,
      ...(existing?.needsNoPin && { pin_policy: 'never' }),
    },
  }
}

async function describe(card: PivCard): Promise<{ finding: string; isUsable: boolean }> {
  const tries = await card.pinTriesLeft()
  const used: string[] = []
  for (const slot of SLOT.values) {
    if (typeof (await stateOf(card, Number.parseInt(slot, 16))) !== 'string') used.push(slot)
  }
  const pin = tries === 0 ? 'PIN blocked' : `PIN tries left: ${tries ?? 'unknown'}`
  const keys = used.length > 0 ? `, keys in ${used.join(' ')}` : ''
  return { finding: pin + keys, isUsable: tries !== 0 }
}

async function inspect({ cards, problems }: Survey): Promise<Inspection> {
  const findings = problems.map(({ reader, error }) => `${printable(reader)}: ${error.message}`)
  let available = false
  for (const card of cards) {
    const { finding, isUsable } = await describe(card).catch((error) => {
      if (error instanceof CardError) return { finding: error.message, isUsable: false }
      throw error
    })
    findings.push(`${describeCard(card)}: ${finding}`)
    available ||= isUsable
  }
  if (findings.length === 0) throw noCard()
  return { available, findings }
}

/** The `piv` provider: a secret agreed with a P-256 key that never leaves a smart card. */
export function pivProvider({ transport = pcscTransport() }: PivProviderOptions = {}): Provider {
  return {
    type: 'piv',
    description: 'A PIV smart card, such as a YubiKey',
    hardware: true,
    timeoutMs: 30_000,
    options: [SLOT, TOUCH, MODE],
    warning: ({ mode }) =>
      mode === 'overwrite' ? 'Any key that is in the slot will be destroyed.' : undefined,
    unattended: (params) => params.pin_policy === 'never' && params.touch_policy === 'never',
    checkParams: (params) => void readParams(params),

    enroll: (context) =>
      withCards(transport, context.signal, async (survey) =>
        enroll(await chooseCard(survey, context), context),
      ),

    async derive(params, context) {
      const key = readParams(params)
      if (!key.peerKey) {
        context.progress(`${EXPOSED} Remove it and add it again with rekey.`)
        context.adviseRenewal?.(EXPOSED)
      }
      const point = key.peerKey ?? pointFromSalt(key.salt)
      return withCards(transport, context.signal, async (survey) => {
        const card = await findCard(survey, key, context)
        const state = await card.slotState(key.slot)
        const needsNoPin = typeof state === 'string' ? undefined : state.needsNoPin
        const shared = await agree(card, { ...key, point, needsNoPin }, context)
        const secret = shared && secretFrom(shared, key.salt)
        if (secret && context.accepts(secret)) return secret
        throw keyReplaced(key.slot)
      })
    },

    inspect: (signal) =>
      withCards(transport, signal, inspect).catch((error) => {
        if (error instanceof ProviderError) return { available: false, findings: [error.message] }
        throw error
      }),
  }
}
