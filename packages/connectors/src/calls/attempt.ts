import { setMaxListeners } from 'node:events'
import type { CallOrigin } from '../call.js'
import type { OperationContext } from '../define.js'
import { ConnectorError } from '../errors.js'
import type { Admitted } from './admission.js'
import { boundFetch } from './bound-fetch.js'

const MAX_MESSAGE_LENGTH = 1000
const ENDED = new ConnectorError('cancelled', 'The call has ended.')

const cancelled = () =>
  new ConnectorError('cancelled', 'The call was cancelled: the caller went away or stopped it.')

const SIGNAL = Symbol('signal')
/** One getter for all calls: V8 keeps a getter made for each, and all it reaches, until a full GC. */
const lazySignal = {
  enumerable: true,
  get(this: { [SIGNAL]: () => AbortSignal }) {
    return this[SIGNAL]()
  },
}

/** One operation at work. It ends with its result, its time limit, or its caller. */
export class Attempt {
  httpStatus: number | null = null
  readonly #admitted: Admitted
  readonly #caller: CallOrigin
  readonly #fetch: typeof fetch
  #controller: AbortController | undefined
  #endedBy: Error | undefined
  #reject: ((reason: Error) => void) | undefined

  constructor(admitted: Admitted, caller: CallOrigin, send: typeof fetch) {
    this.#admitted = admitted
    this.#caller = caller
    this.#fetch = send
  }

  async run(): Promise<unknown> {
    const { operation } = this.#admitted
    const { signal } = this.#caller
    if (signal?.aborted) throw cancelled()
    const onAbort = () => this.stop(cancelled())
    const onTimeout = () => {
      const limit = `${operation.timeoutMs / 1000} s`
      this.stop(new ConnectorError('timeout', `The call passed its time limit of ${limit}.`))
    }
    const timer = setTimeout(onTimeout, operation.timeoutMs)
    signal?.addEventListener('abort', onAbort)
    try {
      return await new Promise((resolve, reject) => {
        this.#reject = reject
        Promise.resolve(operation.run(this.#context())).then(resolve, reject)
      })
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', onAbort)
      this.stop(ENDED)
    }
  }

  /** Ends the wait, and tells the operation and its requests to stop. */
  stop(reason: Error): void {
    if (this.#endedBy) return
    this.#endedBy = reason
    if (reason !== ENDED) this.#reject?.(reason)
    this.#controller?.abort(reason)
  }

  /** Made on first use, because a signal costs more than many operations do. */
  #signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController()
      setMaxListeners(0, this.#controller.signal)
      if (this.#endedBy) this.#controller.abort(this.#endedBy)
    }
    return this.#controller.signal
  }

  #context(): OperationContext {
    const { input, config, scrubber } = this.#admitted
    const caller = this.#caller
    const signal = () => this.#signal()
    const context: Omit<OperationContext, 'signal'> & { [SIGNAL]: () => AbortSignal } = {
      input,
      config,
      user: caller.user,
      [SIGNAL]: signal,
      mask: (value) => scrubber.mask(String(value)),
      fetch: (...args) => {
        const answer = boundFetch(this.#fetch, signal(), ...args)
        // Handled here too: a request that is not awaited yet must not end the process by failing.
        answer.then(
          ({ status }) => {
            this.httpStatus = status
          },
          () => {},
        )
        return answer
      },
      progress: (done, total, message) => {
        if (this.#endedBy || !caller.onProgress || !Number.isFinite(done)) return
        try {
          caller.onProgress({
            done,
            total: Number.isFinite(total) ? total : undefined,
            message: message && scrubber.text(String(message)).slice(0, MAX_MESSAGE_LENGTH),
          })
        } catch {
          // A listener's failure is not the operation's.
        }
      },
    }
    return Object.defineProperty(context, 'signal', lazySignal) as typeof context & OperationContext
  }
}
