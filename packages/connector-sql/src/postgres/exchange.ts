import type pg from 'pg'

/** The messages of the extended protocol, as pg's connection writes them. */
export interface Wire {
  stream: pg.Connection['stream']
  parse(message: { name?: string | undefined; text: string }): void
  close(message: { type: 'S'; name: string }): void
  bind(message: { statement?: string | undefined; values?: (string | null)[] }): void
  describe(message: { type: 'S' | 'P'; name?: string }): void
  execute(message: { rows?: number }): void
  sync(): void
  sendCopyFail(reason: string): void
}

export interface Listener {
  onFields?(fields: pg.FieldDef[]): void
  /** `step` counts the statements that have ended before this one. */
  onRow?(texts: (string | null)[], step: number): void
  onComplete?(tag: string, step: number): void
}

/**
 * Several statements in one write and one answer. In the extended protocol, the server itself
 * refuses a text that holds two. It is what pg calls a submittable.
 */
export class Exchange {
  readonly #send: (wire: Wire) => void
  readonly #listener: Listener
  readonly #settle: (error?: unknown) => void
  #step = 0

  constructor(send: (wire: Wire) => void, listener: Listener, settle: (error?: unknown) => void) {
    this.#send = send
    this.#listener = listener
    this.#settle = settle
  }

  submit(connection: pg.Connection): void {
    const wire = connection as unknown as Wire
    wire.stream.cork()
    this.#send(wire)
    wire.sync()
    wire.stream.uncork()
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.#listener.onFields?.(fields)
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    try {
      this.#listener.onRow?.(fields, this.#step)
    } catch (error) {
      // Thrown from here, it would reach the socket's handler and end the process.
      this.#settle(error)
    }
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.#listener.onComplete?.(text, this.#step)
    this.#step++
  }

  handlePortalSuspended(): void {
    this.#step++
  }

  handleEmptyQuery(): void {
    this.#step++
  }

  handleCopyInResponse(wire: Wire): void {
    wire.sendCopyFail('there is no data to copy from')
    wire.sync()
  }

  handleCopyData(): void {
    this.#settle(new Error('COPY is not supported. Use SELECT.'))
  }

  handleError(error: unknown): void {
    this.#settle(error)
  }

  handleReadyForQuery(): void {
    this.#settle()
  }
}
