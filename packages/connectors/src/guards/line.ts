interface Waiter {
  /** Goes ahead if it can, and says whether it did. */
  tryNow(): boolean
  timer: NodeJS.Timeout | undefined
}

/** Those who wait for room, first come first served. */
export class Line {
  readonly #waiters = new Set<Waiter>()
  #isAdvancing = false

  get length(): number {
    return this.#waiters.size
  }

  wait(tryNow: () => boolean, limitMs: number | undefined, refusal: () => Error): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        this.#waiters.delete(waiter)
        reject(refusal())
      }
      const waiter: Waiter = {
        tryNow() {
          if (!tryNow()) return false
          resolve()
          return true
        },
        timer: limitMs === undefined ? undefined : setTimeout(giveUp, limitMs),
      }
      this.#waiters.add(waiter)
    })
  }

  /** Once for all who leave in one turn of the event loop. */
  advance(): void {
    if (this.#isAdvancing || this.#waiters.size === 0) return
    this.#isAdvancing = true
    setImmediate(() => {
      this.#isAdvancing = false
      for (const waiter of this.#waiters) {
        if (!waiter.tryNow()) continue
        clearTimeout(waiter.timer)
        this.#waiters.delete(waiter)
      }
    })
  }
}
