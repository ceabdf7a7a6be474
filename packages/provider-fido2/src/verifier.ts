import { type ProviderContext, ProviderError } from '@keywick/provider'
import { Refusal, refusedWith, STATUS } from './errors.js'
import type { Proof, Purpose, SecurityKey } from './security-key.js'

const MIN_PIN_CHARACTERS = 4
const MAX_PIN_BYTES = 63

/** CTAP 2.0 has no status for a wrong or blocked finger, so its keys borrow others. */
const FINGER_FAILED = [
  STATUS.uvInvalid,
  STATUS.uvBlocked,
  STATUS.denied,
  STATUS.pinRequired,
  STATUS.pinInvalid,
  STATUS.pinAuthInvalid,
  STATUS.pinBlocked,
  STATUS.pinAuthBlocked,
]

const triesLeft = (count: number) => (count === 1 ? '1 try left' : `${count} tries left`)

export function canVerify({ info }: SecurityKey): boolean {
  return info.hasPin || info.hasBuiltInVerification
}

/** Proves to a key who is using it, by fingerprint if it can and otherwise by PIN. */
export class Verifier {
  readonly #key: SecurityKey
  readonly #context: ProviderContext
  #acceptedPin: string | undefined

  constructor(key: SecurityKey, context: ProviderContext) {
    this.#key = key
    this.#context = context
  }

  /**
   * Runs `request` with a proof of its own, since a touch spends one. A CTAP 2.0 key reads the finger
   * during the request, so that is repeated with the PIN if the finger fails.
   */
  async verified<T>(purpose: Purpose, request: (proof: Proof) => Promise<T>): Promise<T> {
    const key = this.#key
    if (this.#acceptedPin) return request(await key.proveWithPin(this.#acceptedPin, purpose))
    if (!canVerify(key)) {
      throw new ProviderError(
        'unsupported',
        `${key.device.name} has no PIN. Set one (fido2-token -S, or ykman fido access change-pin), or enrol with user verification "discouraged".`,
      )
    }
    const { hasBuiltInVerification, hasPin } = key.info
    if (hasBuiltInVerification && !(hasPin && this.#context.given.pin)) {
      try {
        this.#context.waiting(`verify yourself on your ${key.device.name}`)
        return await request(await key.proveBuiltIn(purpose))
      } catch (error) {
        if (!hasPin || !refusedWith(error, ...FINGER_FAILED)) throw error
        this.#context.progress('The security key did not recognise you, so it needs its PIN.')
      }
    }
    return request(await this.#proveWithPin(purpose))
  }

  async #proveWithPin(purpose: Purpose): Promise<Proof> {
    const context = this.#context
    const label = `PIN of ${this.#key.device.name}`
    for (let left = await this.#triesLeft(); ; ) {
      if (left === 1) await this.#confirmLastTry()
      const typed = context.given.pin ?? (await context.askSecret({ label, hint: triesLeft(left) }))
      const pin = typed.normalize('NFC')
      let problem = `A FIDO2 PIN has at least ${MIN_PIN_CHARACTERS} characters and at most ${MAX_PIN_BYTES} bytes. No try was spent.`
      if ([...pin].length >= MIN_PIN_CHARACTERS && Buffer.byteLength(pin) <= MAX_PIN_BYTES) {
        try {
          const proof = await this.#key.proveWithPin(pin, purpose)
          this.#acceptedPin = pin
          return proof
        } catch (error) {
          if (!refusedWith(error, STATUS.pinInvalid)) throw error
        }
        left = await this.#triesLeft()
        problem = `Wrong PIN: ${triesLeft(left)}.`
      }
      if (!context.interactive || context.given.pin !== undefined) {
        throw new ProviderError('wrong_secret', problem)
      }
      context.progress(problem)
    }
  }

  async #triesLeft(): Promise<number> {
    const left = await this.#key.pinTriesLeft()
    if (left === 0) throw new Refusal(STATUS.pinBlocked)
    return left
  }

  async #confirmLastTry(): Promise<void> {
    const warning =
      'The security key has 1 try left. After one more wrong PIN it must be reset, which erases every credential on it.'
    if (this.#context.interactive) return this.#context.confirm({ warning, word: 'try' })
    throw new ProviderError('needs_input', `${warning} Enter the PIN on a terminal.`)
  }
}
