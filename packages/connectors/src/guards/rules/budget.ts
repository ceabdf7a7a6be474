import { Unevaluable } from './faults.js'

const STEPS_PER_CALL = 300_000
const CHARACTERS_PER_STEP = 64
const SPENT = new Unevaluable('the input is too large to judge')

/** The work that rules may do on one call. It counts steps, so a busy machine decides the same. */
export class Budget {
  #left = STEPS_PER_CALL

  renew(): void {
    this.#left = STEPS_PER_CALL
  }

  spend(steps: number): void {
    this.#left -= steps
    if (this.#left < 0) throw SPENT
  }

  /** Pays for going through a text or a list, `times` over. */
  spendOn(value: unknown, times = 1): void {
    if (typeof value === 'string') this.spend((value.length * times) / CHARACTERS_PER_STEP)
    else if (Array.isArray(value)) this.spend(value.length * times)
  }
}
