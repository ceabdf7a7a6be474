import { setMaxListeners } from 'node:events'
import { isBug } from '@keywick/support'
import type { Upstream } from '@keywick/upstream'
import type { CallOrigin, Outcome } from '../call.js'
import type { Operation, OperationContext } from '../connector.js'
import type { OperationRunContext } from '../define.js'
import { ConnectorError } from '../errors.js'
import { type InstanceContextParts, logFor } from '../instances/instance-context.js'
import type { Lease, Resources } from '../instances/resources.js'
import { currentCall, isOurs } from '../stray-errors.js'
import type { Admitted } from './call-state.js'
import { type FaultParts, reportFault, scrubbedFor } from './failure.js'
import { CallRequests } from './requests.js'

const MAX_MESSAGE_LENGTH = 1000
const ENDED = new ConnectorError('cancelled', 'The call has ended.')

/** A caller with a time limit of its own gives that as the reason. */
const cancelled = (reason: unknown) =>
  reason instanceof ConnectorError && reason.code === 'timeout'
    ? reason
    : new ConnectorError('cancelled', 'The call was cancelled: the caller went away or stopped it.')

const timedOut = ({ timeoutMs }: Operation) =>
  new ConnectorError('timeout', `The call passed its time limit of ${timeoutMs / 1000} s.`)

const SIGNAL = Symbol('signal')
/** One getter for all calls: V8 keeps a getter made for each, and all it reaches, until a full GC. */
const lazySignal = {
  enumerable: true,
  get(this: { [SIGNAL]: () => AbortSignal }) {
    return this[SIGNAL]()
  },
}

export interface AttemptParts extends InstanceContextParts, FaultParts {
  upstream: Upstream
  resources: Resources
}

/** One operation at work. It ends with its result, its time limit, its caller or a stray error. */
export class Attempt {
  readonly #admitted: Admitted
  readonly #caller: CallOrigin
  readonly #parts: AttemptParts
  readonly #requests: CallRequests
  #controller: AbortController | undefined
  #endedBy: Error | undefined
  #lease: Lease | undefined
  #settle: ((hasFailed: boolean, result: unknown) => void) | undefined

  constructor(admitted: Admitted, caller: CallOrigin, parts: AttemptParts) {
    this.#admitted = admitted
    this.#caller = caller
    this.#parts = parts
    this.#requests = new CallRequests(parts.upstream, admitted, (reason) => this.stop(reason))
  }

  get httpStatus(): number | null {
    return this.#requests.httpStatus
  }

  /** Tells a user whose own credential has failed where to connect, and whether to simply repeat the call. */
  addConnectAdvice(outcome: Extract<Outcome, { status: 'error' }>): void {
    const { identity } = this.#admitted
    const { httpStatus, writes } = this.#requests
    if (httpStatus === 401 && identity?.home.isPersonal) outcome.connectUrl ??= identity.connectUrl
    // Clients repeat a call that failed with this code.
    const hasWritten = writes > 0 && httpStatus !== null
    if (outcome.code === 'not_connected' && hasWritten) outcome.code = 'upstream_failed'
  }

  run(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { operation } = this.#admitted
      const { signal } = this.#caller
      if (signal?.aborted) throw cancelled(signal.reason)
      const onAbort = () => this.stop(cancelled(signal?.reason))
      const timer = setTimeout(() => this.stop(timedOut(operation)), operation.timeoutMs)
      signal?.addEventListener('abort', onAbort)
      this.#settle = (hasFailed, result) => {
        // A socket that the call opened keeps this object, which must not keep the result.
        this.#settle = undefined
        ;(hasFailed ? reject : resolve)(result)
        clearTimeout(timer)
        signal?.removeEventListener('abort', onAbort)
        this.stop(ENDED)
        this.#lease?.release()
      }
      const fail = (error: unknown) => {
        if (!this.#endedBy && isBug(error)) this.#report(error)
        this.#settle?.(true, error)
      }
      try {
        const work = operation.isTidy ? this.#work() : currentCall.run(this, () => this.#work())
        Promise.resolve(work).then((value) => this.#settle?.(false, value), fail)
      } catch (error) {
        fail(error)
      }
    })
  }

  /** Ends the wait, and tells the operation and its requests to stop. */
  stop(reason: Error): void {
    if (this.#endedBy) return
    this.#endedBy = reason
    // Inside the call, so that a listener of the signal that throws is known to be the call's.
    if (this.#controller) currentCall.run(this, () => this.#controller?.abort(reason))
    this.#requests.end(reason)
    if (reason !== ENDED) this.#settle?.(true, reason)
  }

  /** Work that the operation started has failed, and nothing was waiting for it. */
  strayed(error: unknown): void {
    if (!isOurs(error)) this.#report(error)
    this.#settle?.(true, error)
  }

  #work(): unknown {
    return (
      this.#admitted.identity?.ready()?.then(() => this.#endedBy ?? this.#start()) ?? this.#start()
    )
  }

  #start(): unknown {
    const { instance, connector, config, operation, identity } = this.#admitted
    if (!connector.open) return operation.run(this.#context(undefined))
    this.#lease = this.#parts.resources.lease(instance, connector, config, identity)
    const { resource, ready } = this.#lease
    if (ready) return operation.run(this.#context(ready.resource))
    return resource.then((opened) => this.#endedBy ?? operation.run(this.#context(opened)))
  }

  #report(error: unknown): void {
    reportFault(this.#parts, this.#admitted, error)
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

  #context(resource: unknown): OperationContext {
    const { input, config, identity, scrubber, instance, operation } = this.#admitted
    const caller = this.#caller
    const signal = () => this.#signal()
    const context: Omit<OperationRunContext, 'signal'> & { [SIGNAL]: () => AbortSignal } = {
      input,
      config: identity?.config ?? config,
      resource,
      user: caller.user,
      [SIGNAL]: signal,
      state: this.#parts.configs.state(instance.owner),
      log: (line) =>
        logFor(this.#parts, instance, scrubbedFor(this.#admitted, String(line)), operation.key),
      mask: (value) => scrubber.mask(String(value)),
      fetch: (url, init) => this.#requests.fetch(url, init),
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
