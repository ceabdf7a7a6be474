const MAX_PAUSE_MS = 60_000

/** A program that fails is started again at once, and then after 1 s, 2 s, 4 s and up to a minute. */
export class BackOff {
  #failures = 0
  #until = 0

  get pauseMs(): number {
    return Math.max(0, this.#until - performance.now())
  }

  failed(): void {
    const pause = this.#failures === 0 ? 0 : 500 * 2 ** this.#failures
    this.#until = performance.now() + Math.min(pause, MAX_PAUSE_MS)
    this.#failures++
  }

  worked(): void {
    this.#failures = 0
  }
}
