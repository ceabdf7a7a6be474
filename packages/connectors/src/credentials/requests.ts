import type { RequestOptions, Supervisor, Upstream } from '@keywick/upstream'
import { ConnectorError } from '../errors.js'
import { markAsConnector } from './fixed.js'
import type { Identity } from './identity.js'
import type { Route } from './route.js'

type Watched = Parameters<Supervisor['watch']>[0]
type FetchArguments = Parameters<typeof fetch>

/** Requests that end together, each sent by an instance's settings and as one identity. */
export class Requests implements Supervisor {
  /** Of the last answer. */
  httpStatus: number | null = null
  protected prepare = markAsConnector
  readonly #upstream: Upstream
  readonly #route: Route
  readonly #identity: Identity | undefined
  #open: Watched[] = []
  #endedBy: Error | undefined

  constructor(upstream: Upstream, route: Route, identity: Identity | undefined) {
    this.#upstream = upstream
    this.#route = route
    this.#identity = identity
  }

  fetch(
    resource: FetchArguments[0],
    init?: FetchArguments[1],
    limits?: Pick<RequestOptions, 'timeoutMs' | 'maxBytes'>,
  ): Promise<Response> {
    const answer = (this.#identity ?? this.#upstream).fetch(resource, init, {
      timeoutMs: limits?.timeoutMs ?? this.#route.timeoutMs,
      maxBytes: limits?.maxBytes,
      tls: this.#route.tls,
      prepare: this.prepare,
      supervisor: this,
    })
    // Handled here too: a request that is not awaited yet must not end the process by failing.
    answer.then(
      (response) => {
        this.httpStatus = response.status
        this.#identity?.learnFrom(response)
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

  received(_bytes: number): Promise<void> | undefined {
    return undefined
  }

  error(...[code, message, options]: Parameters<Supervisor['error']>): Error {
    return new ConnectorError(code, message, options)
  }
}
