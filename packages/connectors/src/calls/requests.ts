import type { Upstream } from '@keywick/upstream'
import { markAsConnector } from '../credentials/fixed.js'
import { Requests } from '../credentials/requests.js'
import type { Seat } from '../guards/capacity.js'
import type { Admitted } from './call-state.js'

/** The requests of one call. They end with it, and what they receive counts against its seat. */
export class CallRequests extends Requests {
  /** How many of them may have changed something. */
  writes = 0
  readonly #seat: Seat
  readonly #stopCall: (reason: Error) => void

  constructor(upstream: Upstream, admitted: Admitted, stopCall: (reason: Error) => void) {
    const { route, identity, seat, traceHeaders } = admitted
    super(upstream, route, identity)
    this.#seat = seat
    this.#stopCall = stopCall
    if (!traceHeaders) return
    this.prepare = (url, headers) => {
      markAsConnector(url, headers)
      // An operation that sends a trace of its own keeps it.
      if (!headers.traceparent) Object.assign(headers, traceHeaders)
    }
  }

  override fetch(...[resource, init]: Parameters<typeof fetch>): Promise<Response> {
    const method = init?.method ?? (resource as Partial<Request>)?.method ?? 'GET'
    if (!/^(GET|HEAD)$/i.test(method)) this.writes++
    return super.fetch(resource, init)
  }

  override received(bytes: number): Promise<void> | undefined {
    this.#seat.add(bytes)
    // "Busy" invites a retry, which must not repeat a write.
    return this.#seat.hold(this.writes === 0)?.catch((refusal) => {
      if (this.writes === 0) this.#stopCall(refusal)
    })
  }
}
