import type { ServerResponse } from 'node:http'
import { type Channel, JSON_TYPE } from './reply.js'

const MAX_UNREAD_NOTICES = 256
const MAX_UNREAD_BYTES = 256 * 1024

/** Replies with a `Response`. */
export class WebChannel implements Channel {
  readonly #respond: (response: Response) => void
  /** Absent once the client has cancelled it. */
  #stream: ReadableStreamDefaultController<Uint8Array> | undefined

  constructor(respond: (response: Response) => void) {
    this.#respond = respond
  }

  send(json: string): void {
    this.#respond(new Response(json, { headers: { 'content-type': JSON_TYPE } }))
  }

  open(headers: Record<string, string>, onCancel: () => void): void {
    const body = new ReadableStream<Uint8Array>({
      start: (stream) => {
        this.#stream = stream
      },
      cancel: () => {
        this.#stream = undefined
        onCancel()
      },
    })
    this.#respond(new Response(body, { headers }))
  }

  offer(text: string): void {
    const unread = -(this.#stream?.desiredSize ?? 0)
    if (unread < MAX_UNREAD_NOTICES) this.#stream?.enqueue(Buffer.from(text))
  }

  end(text: string): void {
    this.#stream?.enqueue(Buffer.from(text))
    this.#stream?.close()
  }
}

/** Replies on Node's own response, whose `close` tells the call of a lost client. */
export class NodeChannel implements Channel {
  readonly #outgoing: ServerResponse

  constructor(outgoing: ServerResponse) {
    this.#outgoing = outgoing
  }

  send(json: string): void {
    const length = String(Buffer.byteLength(json))
    this.#outgoing.writeHead(200, ['content-type', JSON_TYPE, 'content-length', length])
    // Under the name `utf8`, Node would first copy the text behind the head.
    this.#outgoing.end(json, 'utf-8')
  }

  open(headers: Record<string, string>): void {
    this.#outgoing.writeHead(200, headers)
  }

  offer(text: string): void {
    if (this.#outgoing.writableLength < MAX_UNREAD_BYTES) this.#outgoing.write(text)
  }

  end(text: string): void {
    this.#outgoing.end(text)
  }
}
