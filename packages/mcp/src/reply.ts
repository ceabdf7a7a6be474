export const HEARTBEAT_MS = 15_000

export const JSON_TYPE = 'application/json'
const UNBUFFERED = { 'cache-control': 'no-cache, no-transform', 'x-accel-buffering': 'no' }

export const EVENT_HEADERS = { 'content-type': 'text/event-stream', ...UNBUFFERED }

export const event = (json: string) => `event: message\ndata: ${json}\n\n`

/** The way back to the client: `send` alone, or `open`, any number of `offer`s, and `end`. */
export interface Channel {
  send(json: string): void
  open(headers: Record<string, string>, onCancel: () => void): void
  /** Drops the text if too much is unread, so that a stalled client cannot fill the memory. */
  offer(text: string): void
  end(text: string): void
}

/**
 * The reply to one call. A quick call gets plain JSON. Progress, or 15 s of silence, opens a stream:
 * events if the client accepts them, and otherwise JSON that starts with heartbeats of white space.
 */
export class Reply {
  readonly #channel: Channel
  readonly #useEvents: boolean
  readonly #onCancel: () => void
  readonly #heartbeat: NodeJS.Timeout
  #isOpen = false
  #isFinished = false

  constructor(channel: Channel, useEvents: boolean, onCancel: () => void) {
    this.#channel = channel
    this.#useEvents = useEvents
    this.#onCancel = onCancel
    this.#heartbeat = setInterval(
      () => this.#offer(useEvents ? ': keep-alive\n\n' : '\n'),
      HEARTBEAT_MS,
    )
  }

  notify(json: string): void {
    if (this.#useEvents && !this.#isFinished) this.#offer(event(json))
  }

  finish(json: string): void {
    this.#isFinished = true
    clearInterval(this.#heartbeat)
    if (this.#isOpen) this.#channel.end(this.#useEvents ? event(json) : json)
    else this.#channel.send(json)
  }

  #offer(text: string): void {
    if (!this.#isOpen) {
      this.#isOpen = true
      const headers = this.#useEvents ? EVENT_HEADERS : { 'content-type': JSON_TYPE, ...UNBUFFERED }
      this.#channel.open(headers, this.#onCancel)
    }
    this.#channel.offer(text)
  }
}
