import { CodedError, errorMessage, printable } from '@keywick/support'

/** A smart card could not be reached, or refused a command. */
export class CardError extends CodedError<
  | 'pcsc_unavailable'
  | 'pcsc_not_running'
  | 'pcsc_access_denied'
  | 'pcsc_failed'
  | 'card_in_use'
  | 'card_removed'
  | 'card_bad_reply'
  | 'card_refused'
> {
  override readonly name = 'CardError'
}

export function badReply(problem: string): CardError {
  return new CardError(
    'card_bad_reply',
    `The card's reply ${problem}. Take the card out, put it back and try again.`,
  )
}

export function cardRemoved(cause?: unknown): CardError {
  const message = 'The card was removed or stopped answering. Put it back and try again.'
  return new CardError('card_removed', message, { cause })
}

/** "Security status not satisfied": a PIN, key or touch is missing. */
export const STATUS_NOT_ALLOWED = 0x6982

/** The meanings of ISO 7816-4 status words. */
const MEANINGS = new Map([
  [0x6581, 'its memory failed'],
  [0x6700, 'the length is wrong'],
  [0x6982, 'a PIN, key or touch is needed first'],
  [0x6983, 'the PIN or key is blocked'],
  [0x6985, 'its conditions of use are not met'],
  [0x6a80, 'the data is not acceptable'],
  [0x6a81, 'the function is not supported'],
  [0x6a82, 'the application or object is not there'],
  [0x6a84, 'it is full'],
  [0x6a86, 'the parameters are not supported'],
  [0x6a88, 'the key or data is not there'],
  [0x6d00, 'the instruction is not supported'],
  [0x6e00, 'the class is not supported'],
])

export function cardRefused(action: string, status: number): CardError {
  const meaning = MEANINGS.get(status) ?? 'it gave no known reason'
  const word = status.toString(16).padStart(4, '0').toUpperCase()
  return new CardError(
    'card_refused',
    `The card refused to ${action}: ${meaning} (status ${word}).`,
  )
}

const SCARD = {
  sharingViolation: 0x8010_000b,
  noService: 0x8010_001d,
  serviceStopped: 0x8010_001e,
  securityViolation: 0x8010_006a,
}
/** Unknown or unavailable reader; no card; not transacted; unresponsive, unpowered, reset, removed. */
const CARD_GONE = [0x09, 0x17, 0x0c, 0x16, 0x66, 0x67, 0x68, 0x69].map((low) => 0x8010_0000 + low)

/** Turns the failure of a PC/SC call into advice. */
export function pcscFailure(cause: unknown): CardError {
  const code = cause instanceof Error && 'code' in cause ? Number(cause.code) : 0
  if (CARD_GONE.includes(code)) return cardRemoved(cause)
  switch (code) {
    case SCARD.noService:
    case SCARD.serviceStopped:
      return new CardError(
        'pcsc_not_running',
        'The smart card service is not running. On Linux, install pcscd and run "sudo systemctl enable --now pcscd.socket"; on Windows it starts when a reader is plugged in.',
        { cause },
      )
    case SCARD.sharingViolation:
      return new CardError(
        'card_in_use',
        'Another program holds the card, most often GnuPG\'s scdaemon. Run "gpgconf --kill scdaemon", or close the other program.',
        { cause },
      )
    case SCARD.securityViolation:
      return new CardError(
        'pcsc_access_denied',
        'pcscd denied access, as it does to remote sessions. Add a polkit rule that grants you org.debian.pcsc-lite.access_pcsc and access_card.',
        { cause },
      )
    default:
      return new CardError(
        'pcsc_failed',
        `The card reader failed (${printable(errorMessage(cause))}). Plug it in again.`,
        { cause },
      )
  }
}
