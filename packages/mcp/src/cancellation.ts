import type { CallOrigin } from '@keywick/connectors'

/** Most calls are over sooner, and never pay for the request's signal. */
const WATCH_AFTER_MS = 20

/** The side of Node's HTTP server that a reply is written to. */
export interface Outgoing {
  readonly destroyed: boolean
  on(event: 'close', listener: () => void): unknown
}

/** What tells of a lost client. Node's response does so more cheaply than a request. */
export type Connection = { outgoing: Outgoing } | { request: Request }

/**
 * Cancels one call when told to, or when its connection closes. It stands in for an AbortSignal,
 * which in Node 20 costs more time than a quick call, and keeps all it reaches until a full GC.
 */
export class Cancellation implements NonNullable<CallOrigin['signal']> {
  aborted = false
  readonly #timer: NodeJS.Timeout | undefined
  readonly #endsWithConnection: () => boolean
  #signal: AbortSignal | undefined
  #listener: (() => void) | undefined
  #hasEnded = false

  constructor(connection: Connection, endsWithConnection: () => boolean) {
    this.#endsWithConnection = endsWithConnection
    if ('request' in connection)
      this.#timer = setTimeout(() => this.#watch(connection.request.signal), WATCH_AFTER_MS)
    else if (connection.outgoing.destroyed) this.disconnect()
    else connection.outgoing.on('close', this.disconnect)
  }

  readonly cancel = (): void => {
    this.aborted = true
    this.#listener?.()
  }

  readonly disconnect = (): void => {
    if (!this.#hasEnded && this.#endsWithConnection()) this.cancel()
  }

  addEventListener(_type: 'abort', listener: () => void): void {
    this.#listener = listener
  }

  removeEventListener(): void {
    this.#listener = undefined
  }

  /** The call has ended. */
  dispose(): void {
    this.#hasEnded = true
    clearTimeout(this.#timer)
    this.#signal?.removeEventListener('abort', this.disconnect)
  }

  #watch(signal: AbortSignal): void {
    this.#signal = signal
    if (signal.aborted) this.disconnect()
    else signal.addEventListener('abort', this.disconnect)
  }
}
