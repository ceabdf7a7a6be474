import type { Answer } from './answer.js'

const EMPTY = Buffer.alloc(0)

/** Not `trim()`, which would take the last byte of a UTF-8 `à` for a space. */
const trimmed = (value: string) => value.replace(/^[ \t]+|[ \t]+$/g, '')

const textOf = (bytes: Buffer) =>
  bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0)

/**
 * A `Response` that makes its web stream only for a caller who asks for one. That stream costs more
 * than all the rest of a small request.
 */
class LazyResponse {
  readonly #answer: Answer
  readonly #url: URL
  readonly #isRedirected: boolean
  #headers: Headers | undefined
  /** The platform's own, which holds the body once anyone needs more than its bytes. */
  #streamed: Response | undefined
  #isRead = false

  constructor(answer: Answer, url: URL, isRedirected: boolean) {
    this.#answer = answer
    this.#url = url
    this.#isRedirected = isRedirected
  }

  static bufferOf(response: Response): Buffer | Promise<Buffer> {
    return #read in response ? response.#read() : response.arrayBuffer().then(Buffer.from)
  }

  static headersOf(response: Response): ReadonlyMap<string, string> {
    if (!(#answer in response) || response.#headers) return new Map(response.headers)
    const { headers } = response.#answer
    const read = new Map<string, string>()
    for (const name of Object.keys(headers)) {
      const value = headers[name]
      if (typeof value === 'string') read.set(name, trimmed(value))
      else if (value?.length) read.set(name, value.map(trimmed).join(', '))
    }
    return read
  }

  get type(): string {
    return 'basic'
  }

  get url(): string {
    return this.#answer.url ?? this.#url.href.replace(/#.*/s, '')
  }

  get redirected(): boolean {
    return this.#isRedirected || this.#answer.url !== undefined
  }

  get status(): number {
    return this.#answer.status
  }

  get statusText(): string {
    return this.#answer.statusText
  }

  get ok(): boolean {
    return this.status >= 200 && this.status < 300
  }

  get headers(): Headers {
    if (this.#headers) return this.#headers
    this.#headers = new Headers()
    for (const [name, values = []] of Object.entries(this.#answer.headers)) {
      if (typeof values === 'string') this.#headers.append(name, values)
      else for (const value of values) this.#headers.append(name, value)
    }
    return this.#headers
  }

  get body(): ReadableStream | null {
    return this.#stream().body
  }

  get bodyUsed(): boolean {
    return this.#isRead || (this.#streamed?.bodyUsed ?? false)
  }

  async text(): Promise<string> {
    return textOf(await this.#read())
  }

  async json(): Promise<unknown> {
    return JSON.parse(textOf(await this.#read()))
  }

  async bytes(): Promise<Uint8Array> {
    return new Uint8Array(await this.#read())
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return new Uint8Array(await this.#read()).buffer
  }

  blob(): Promise<Blob> {
    return this.#stream().blob()
  }

  formData(): Promise<FormData> {
    return this.#stream().formData()
  }

  clone(): Response {
    const copy = new LazyResponse(this.#answer, this.#url, this.#isRedirected)
    copy.#streamed = this.#stream().clone()
    return copy as unknown as Response
  }

  #read(): Buffer | Promise<Buffer> {
    const { body } = this.#answer
    if (!body) return EMPTY
    if (this.#streamed || this.#isRead) return this.#stream().arrayBuffer().then(Buffer.from)
    this.#isRead = true
    return body.whole()
  }

  #stream(): Response {
    if (this.#streamed) return this.#streamed
    const { body } = this.#answer
    const source = body && (this.#isRead ? new Uint8Array() : body.stream())
    this.#streamed = new Response(source ?? null, { headers: this.headers })
    if (this.#isRead) void this.#streamed.arrayBuffer()
    return this.#streamed
  }
}

/** A response's body. Unlike `arrayBuffer()` it makes no copy, so the memory around it may be in use. */
export function readBuffer(response: Response): Promise<Buffer> {
  return Promise.resolve(LazyResponse.bufferOf(response))
}

/** A response's headers by their names in lower case, without the cost of a `Headers`. */
export function readHeaders(response: Response): ReadonlyMap<string, string> {
  return LazyResponse.headersOf(response)
}

export function toResponse(answer: Answer, url: URL, isRedirected: boolean): Response {
  // For `instanceof`. A server adapter may put its own class in the global's place at any time.
  if (!(LazyResponse.prototype instanceof Response))
    Object.setPrototypeOf(LazyResponse.prototype, Response.prototype)
  return new LazyResponse(answer, url, isRedirected) as unknown as Response
}
