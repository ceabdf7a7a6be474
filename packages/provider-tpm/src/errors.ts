import { ProviderError, type ProviderErrorCode } from '@keywick/provider'

export function badReply(problem: string): ProviderError {
  return new ProviderError(
    'failed',
    `The TPM's reply ${problem}. Check that the device is a TPM 2.0.`,
  )
}

const RC_FORMAT_ONE = 0x80
const RC_HANDLE = 0x8b
const RC_INTEGRITY = 0x9f
/** AUTH_FAIL and BAD_AUTH. */
const RC_WRONG_PASSWORD = [0x8e, 0xa2]

const ADVICE = new Map([
  [0x1e, 'This is a TPM 1.2. Switch it to 2.0 in the firmware settings, if they allow it.'],
  [0x100, 'The TPM has not been started. Start swtpm with --flags not-need-init,startup-clear.'],
  [0x101, 'The TPM is in failure mode. Restart the machine.'],
  [
    0x85,
    "The TPM's owner hierarchy is off. Enable the storage hierarchy in the firmware settings.",
  ],
  [
    0x902,
    'Other programs have filled the TPM. Use /dev/tpmrm0, or run: tpm2_flushcontext --transient-object',
  ],
  [
    0x921,
    'The TPM is locked out, after power cuts or wrong passwords. Leave it running for some hours, or run: tpm2_dictionarylockout --clear-lockout',
  ],
])

const OWNER_PASSWORD =
  'The TPM has an owner password, and no storage key at 0x81000001 that fits. For a new entry, make one: tpm2_createprimary -C o -P PASSWORD -a 0x30472 -c srk && tpm2_evictcontrol -C o -P PASSWORD -c srk 0x81000001. Or remove the password: tpm2_changeauth -c owner -p PASSWORD'

function explain(command: string, reason: number): [ProviderErrorCode, string] {
  if (command === 'Load' && reason === RC_INTEGRITY) {
    return [
      'wrong_secret',
      'This key was made by another TPM, or this TPM has been cleared since. Use the machine that enrolled it, or unlock with other providers and rekey.',
    ]
  }
  if (RC_WRONG_PASSWORD.includes(reason)) {
    const ofParent = "The TPM's storage key at 0x81000001 has a password, which is not supported."
    return ['failed', command === 'CreatePrimary' ? OWNER_PASSWORD : ofParent]
  }
  return ['failed', ADVICE.get(reason) ?? 'The TPM refused. Look the code up with tpm2_rc_decode.']
}

/** A response code other than success (TPM 2.0 Library, part 2, TPM_RC). */
export class Refusal extends ProviderError {
  readonly #reason: number

  constructor(command: string, responseCode: number) {
    // A format-one code also numbers the parameter, handle or session at fault.
    const reason = responseCode & RC_FORMAT_ONE ? responseCode & 0xbf : responseCode
    const [code, advice] = explain(command, reason)
    super(code, `${advice} (TPM2_${command} answered 0x${responseCode.toString(16)})`)
    this.#reason = reason
  }

  get needsPassword(): boolean {
    return RC_WRONG_PASSWORD.includes(this.#reason)
  }

  get isNotThere(): boolean {
    return this.#reason === RC_HANDLE
  }
}
