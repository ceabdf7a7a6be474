import { ProviderError, type ProviderErrorCode } from '@keywick/provider'

export function badReply(problem: string): ProviderError {
  return new ProviderError(
    'failed',
    `The security key's reply ${problem}. Unplug the key, plug it in and try again.`,
  )
}

/** The status codes of CTAP 2.1, section 8.2, that are handled or explained. */
export const STATUS = {
  excluded: 0x19,
  invalidCredential: 0x22,
  unsupportedAlgorithm: 0x26,
  denied: 0x27,
  noCredentials: 0x2e,
  userActionTimeout: 0x2f,
  pinInvalid: 0x31,
  pinBlocked: 0x32,
  pinAuthInvalid: 0x33,
  pinAuthBlocked: 0x34,
  pinNotSet: 0x35,
  pinRequired: 0x36,
  pinPolicy: 0x37,
  actionTimeout: 0x3a,
  uvBlocked: 0x3c,
  uvInvalid: 0x3f,
} as const

function explain(status: number): [ProviderErrorCode, string] {
  switch (status) {
    case STATUS.excluded:
      return [
        'invalid_option',
        'This security key is already enrolled in this profile: two shares on one key are lost together. Plug in another.',
      ]
    case STATUS.unsupportedAlgorithm:
      return ['unsupported', 'The security key cannot make ES256 credentials. Use another.']
    case STATUS.invalidCredential:
    case STATUS.noCredentials:
      return [
        'wrong_secret',
        'This security key was not the one enrolled, or it has been reset. Plug in the right one.',
      ]
    case STATUS.denied:
    case STATUS.userActionTimeout:
    case STATUS.actionTimeout:
      return ['timeout', 'The security key was not touched. Touch it while it blinks.']
    case STATUS.pinBlocked:
      return [
        'blocked',
        "The security key's PIN is blocked. Only a reset helps, and that erases its credentials: unlock with other providers and rekey.",
      ]
    case STATUS.pinAuthBlocked:
      return [
        'blocked',
        'After three wrong PINs in a row the security key takes no more. Unplug it and plug it in again.',
      ]
    case STATUS.pinRequired:
      return [
        'failed',
        'The security key now insists on its PIN, which gives another secret than the one enrolled. Turn off its "always require user verification" setting.',
      ]
    case STATUS.pinPolicy:
      return ['failed', 'The security key wants a new PIN. Change it, then try again.']
    case STATUS.uvBlocked:
      return [
        'blocked',
        "The security key's fingerprint reader is blocked until its PIN is entered.",
      ]
    case STATUS.uvInvalid:
      return ['failed', 'The security key did not recognise you. Try again.']
    default:
      return [
        'failed',
        `The security key refused (CTAP status 0x${status.toString(16)}). Unplug it, plug it in and try again.`,
      ]
  }
}

/** A CTAP2 command ended with a status other than success. */
export class Refusal extends ProviderError {
  readonly status: number

  constructor(status: number) {
    super(...explain(status))
    this.status = status
  }
}

export function refusedWith(error: unknown, ...statuses: number[]): boolean {
  return error instanceof Refusal && statuses.includes(error.status)
}
