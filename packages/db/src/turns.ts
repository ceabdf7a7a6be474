/** Hands one connection to its users in turn. */
export class Turns {
  readonly #waiting: (() => void)[] = []
  #isTaken = false

  /** Gives a promise if there is a wait. */
  take(): Promise<void> | undefined {
    if (this.#isTaken) return new Promise((resolve) => this.#waiting.push(resolve))
    this.#isTaken = true
    return undefined
  }

  pass(): void {
    const next = this.#waiting.shift()
    if (next) next()
    else this.#isTaken = false
  }
}
