import { Readable } from 'node:stream'
import type { Dispatcher } from 'undici'
import { type Answer, hasBody, locationToFollow } from './answer.js'
import { Body, type Sink } from './body.js'
import { ACCEPT_ENCODING, decompressors } from './decompress.js'
import type { Outgoing } from './outgoing.js'
import type { Transfer } from './transfer.js'

/** Follows one request on a pool. */
class Handler implements Dispatcher.DispatchHandler {
  readonly #request: Outgoing
  readonly #transfer: Transfer
  readonly #resolve: (answer: Answer) => void
  readonly #reject: (reason: unknown) => void
  #controller: Dispatcher.DispatchController | undefined
  #answer: Answer | undefined
  #sink: Sink | undefined
  #stages: { destroy(): void }[] = []
  #isStopped = false

  constructor(
    request: Outgoing,
    transfer: Transfer,
    resolve: (answer: Answer) => void,
    reject: (reason: unknown) => void,
  ) {
    this.#request = request
    this.#transfer = transfer
    this.#resolve = resolve
    this.#reject = reject
    transfer.onAbort((reason) => {
      this.#answer?.body?.fail(reason)
      this.#reject(reason)
      this.#stop()
    })
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller
    this.#transfer.isConnected = true
    if (this.#isStopped) this.#stop()
  }

  onResponseStart(
    controller: Dispatcher.DispatchController,
    status: number,
    headers: Answer['headers'],
    statusText = '',
  ): void {
    if (status < 200) return
    const transfer = this.#transfer
    const answer: Answer = { status, statusText, headers }
    this.#answer = answer
    answer.location = locationToFollow(this.#request, answer)
    if (answer.location === undefined && hasBody(this.#request, answer)) {
      answer.body = new Body(transfer)
      const coding = headers['content-encoding']
      const damaged = (cause: Error) => transfer.abort(transfer.brokenOff(cause))
      const stages = coding ? decompressors(String(coding), answer.body, damaged) : []
      const first = stages[0] ?? answer.body
      first.resume = () => controller.resume()
      this.#stages = stages
      this.#sink = first
    }
    this.#resolve(answer)
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    // Nobody reads a redirect's body, and it could be endless.
    if (!this.#sink) this.#stop()
    else if (chunk.length > 0 && !this.#sink.push(chunk)) controller.pause()
  }

  onResponseEnd(): void {
    this.#controller = undefined
    this.#sink?.end()
  }

  onResponseError(_controller: Dispatcher.DispatchController, cause: Error): void {
    if (this.#isStopped || (this.#answer && !this.#sink)) return
    const transfer = this.#transfer
    transfer.abort(this.#answer ? transfer.brokenOff(cause) : transfer.unreachable(cause))
  }

  #stop(): void {
    this.#isStopped = true
    this.#controller?.abort(new Error('The request was stopped.'))
    for (const stage of this.#stages) stage.destroy()
  }
}

/** Sends one request on kept connections. */
export function dispatch(pool: Dispatcher, request: Outgoing, transfer: Transfer): Promise<Answer> {
  const { url, method, headers, body } = request
  if (headers.host !== undefined) delete headers.host
  headers.accept ??= '*/*'
  headers['user-agent'] ??= 'keywick'
  // A part of a compressed body cannot be decompressed.
  headers['accept-encoding'] ??= headers.range ? 'identity' : ACCEPT_ENCODING
  return new Promise((resolve, reject) => {
    pool.dispatch(
      {
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers,
        body: body instanceof ReadableStream ? Readable.fromWeb(body) : body,
      },
      new Handler(request, transfer, resolve, reject),
    )
  })
}
