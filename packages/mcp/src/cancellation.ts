import type { CallOrigin } from '@keywick/connectors'

/** Most calls are over sooner, and never pay for the request's signal. */
const WATCH_AFTER_MS = 20

/**
 * Cancels one call when told to, or when its connection closes. It stands in for an AbortSignal,
 * which in Node 20 costs more time and memory than the rest of a quick call.
 */
export class Cancellation implements NonNullable<CallOrigin['signal']> {
  aborted = false
  readonly #timer: NodeJS.Timeout
  readonly #endsWithConnection: () => boolean
  #listener: (() => void) | undefined

  constructor(request: Request, endsWithConnection: () => boolean) {
    this.#endsWithConnection = endsWithConnection
    this.#timer = setTimeout(() => {
      if (request.signal.aborted) this.disconnect()
      else request.signal.addEventListener('abort', this.disconnect)
    }, WATCH_AFTER_MS)
  }

  readonly cancel = (): void => {
    this.aborted = true
    this.#listener?.()
  }

  readonly disconnect = (): void => {
    if (this.#endsWithConnection()) this.cancel()
  }

  addEventListener(_type: 'abort', listener: () => void): void {
    this.#listener = listener
  }

  removeEventListener(): void {
    this.#listener = undefined
  }

  /** The call has ended. */
  dispose(): void {
    clearTimeout(this.#timer)
  }
}
