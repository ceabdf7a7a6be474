import type { Supervisor, Upstream } from '@keywick/upstream'
import type { Route } from '../credentials/route.js'
import { ConnectorError } from '../errors.js'
import type { Seat } from '../guards/capacity.js'

/**
 * On every request that an operation sends. A server refuses it wherever a person must act, so that
 * a connector pointed at its own app cannot approve a call, whatever credential it holds.
 */
export const CONNECTOR_HEADER = 'x-wick-connector'

type Watched = Parameters<Supervisor['watch']>[0]

function prepare(_url: URL, headers: Record<string, string>): void {
  headers[CONNECTOR_HEADER] = '1'
}

/** An operation that sends a trace of its own keeps it. */
const preparing =
  (traceHeaders: Record<string, string>): typeof prepare =>
  (url, headers) => {
    prepare(url, headers)
    if (!headers.traceparent) Object.assign(headers, traceHeaders)
  }

/** The requests of one call. They end with it, and what they receive counts against its seat. */
export class Requests implements Supervisor {
  /** Of the last answer. */
  httpStatus: number | null = null
  readonly #upstream: Upstream
  readonly #route: Route
  readonly #seat: Seat
  readonly #stopCall: (reason: Error) => void
  readonly #prepare: typeof prepare
  #open: Watched[] = []
  #hasWritten = false
  #endedBy: Error | undefined

  constructor(
    upstream: Upstream,
    route: Route,
    seat: Seat,
    stopCall: (reason: Error) => void,
    traceHeaders?: Record<string, string>,
  ) {
    this.#upstream = upstream
    this.#route = route
    this.#seat = seat
    this.#stopCall = stopCall
    this.#prepare = traceHeaders ? preparing(traceHeaders) : prepare
  }

  fetch(...[resource, init]: Parameters<typeof fetch>): Promise<Response> {
    const method = init?.method ?? (resource as Partial<Request>)?.method ?? 'GET'
    this.#hasWritten ||= !/^(GET|HEAD)$/i.test(method)
    const { timeoutMs, tls } = this.#route
    const answer = this.#upstream.fetch(resource, init, {
      timeoutMs,
      tls,
      prepare: this.#prepare,
      supervisor: this,
    })
    // Handled here too: a request that is not awaited yet must not end the process by failing.
    answer.then(
      ({ status }) => {
        this.httpStatus = status
      },
      () => {},
    )
    return answer
  }

  end(reason: Error): void {
    this.#endedBy = reason
    for (const request of this.#open.splice(0)) request.abort(reason)
  }

  watch(request: Watched): void {
    if (this.#endedBy) request.abort(this.#endedBy)
    else this.#open = [...this.#open.filter(({ isOver }) => !isOver), request]
  }

  received(bytes: number): Promise<void> | undefined {
    this.#seat.add(bytes)
    // "Busy" invites a retry, which must not repeat a write.
    return this.#seat.hold(!this.#hasWritten)?.catch((refusal) => {
      if (!this.#hasWritten) this.#stopCall(refusal)
    })
  }

  error(...[code, message, options]: Parameters<Supervisor['error']>): Error {
    return new ConnectorError(code, message, options)
  }
}
