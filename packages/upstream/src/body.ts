import type { Transfer } from './transfer.js'

/** How much may wait for a reader before the sender is held back. */
const HIGH_WATER_MARK = 256 * 1024

/** Takes a body's parts. After `push` returns false, no more come until the source is resumed. */
export interface Sink {
  push(chunk: Uint8Array): boolean
  end(): void
}

/** A response's body as it arrives. It is read once: whole, or as a stream. */
export class Body implements Sink {
  /** Set by the source. */
  resume: () => void = () => {}
  readonly #transfer: Transfer
  readonly #chunks: Uint8Array[] = []
  #unread = 0
  #isWantedWhole = false
  #isHeld = false
  #isComplete = false
  #failure: { reason: unknown } | undefined
  #wake: (() => void) | undefined

  constructor(transfer: Transfer) {
    this.#transfer = transfer
  }

  push(chunk: Uint8Array): boolean {
    const hold = this.#transfer.count(chunk.length)
    if (this.#failure) return true
    this.#chunks.push(chunk)
    this.#unread += chunk.length
    if (!this.#isWantedWhole) this.#wake?.()
    if (hold) {
      this.#isHeld = true
      hold.then(
        () => {
          this.#isHeld = false
          this.#askForMore()
        },
        (reason) => this.#transfer.abort(reason),
      )
    }
    return this.#wantsMore()
  }

  end(): void {
    this.#isComplete = true
    this.#transfer.finish()
    this.#wake?.()
  }

  fail(reason: unknown): void {
    this.#failure = { reason }
    this.#chunks.length = 0
    this.#wake?.()
  }

  async whole(): Promise<Buffer> {
    this.#isWantedWhole = true
    this.#askForMore()
    if (!this.#isComplete && !this.#failure) await this.#change()
    if (this.#failure) throw this.#failure.reason
    const chunks = this.#chunks.splice(0)
    const [only] = chunks
    return chunks.length === 1 && Buffer.isBuffer(only) ? only : Buffer.concat(chunks)
  }

  stream(): ReadableStream<Uint8Array> {
    return new ReadableStream({
      type: 'bytes',
      pull: async (stream) => {
        while (!this.#failure && !this.#isComplete && this.#chunks.length === 0)
          await this.#change()
        if (this.#failure) throw this.#failure.reason
        const chunk = this.#chunks.shift()
        if (!chunk) {
          stream.close()
          return stream.byobRequest?.respond(0)
        }
        this.#unread -= chunk.length
        // A copy: the stream takes the memory over, and a socket's is shared.
        stream.enqueue(new Uint8Array(chunk))
        this.#askForMore()
      },
      cancel: (reason) => this.#transfer.abort(reason ?? new Error('The body was cancelled.')),
    })
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve
    })
  }

  #wantsMore(): boolean {
    return !this.#isHeld && (this.#isWantedWhole || this.#unread < HIGH_WATER_MARK)
  }

  #askForMore(): void {
    if (!this.#transfer.isOver && this.#wantsMore()) this.resume()
  }
}
