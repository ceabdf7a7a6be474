import {
  isUnreached,
  reasonOf,
  tlsAdvice,
  UpstreamError,
  type UpstreamErrorCode,
} from './errors.js'
import type { RequestOptions } from './options.js'
import type { ProxyVariables } from './proxy.js'

const MIB = 1024 * 1024
const DEFAULT_TIMEOUT_MS = 30_000
const DEFAULT_MAX_BYTES = 10 * MIB

const sizeText = (bytes: number) => (bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} bytes`)

/** One `fetch`, from its first request to the end of its last body: its limits, and how it failed. */
export class Transfer {
  readonly options: RequestOptions
  /** Where it is at, which changes with each redirect. */
  url: URL
  isOver = false
  /** Whether the request has left, so that the host can be reached. */
  isConnected = false
  readonly #proxies: ProxyVariables
  readonly #signal: AbortSignal | null | undefined
  #timer: NodeJS.Timeout | undefined
  #deadline = 0
  #hold: Promise<void> | undefined
  #failure: { reason: unknown } | undefined
  #onAbort: ((reason: unknown) => void) | undefined
  #received = 0

  constructor(
    url: URL,
    options: RequestOptions,
    proxies: ProxyVariables,
    signal: AbortSignal | null | undefined,
  ) {
    this.url = url
    this.options = options
    this.#proxies = proxies
    this.#signal = signal
    this.#startClock(options.timeoutMs ?? DEFAULT_TIMEOUT_MS)
    signal?.addEventListener('abort', this)
    options.supervisor?.watch(this)
  }

  /** The signal's listener. */
  handleEvent(): void {
    this.abort(this.#signal?.reason)
  }

  /** Sets what to stop if the transfer fails. Throws if it has already. */
  onAbort(stop: (reason: unknown) => void): void {
    if (this.#failure) throw this.#failure.reason
    this.#onAbort = stop
  }

  abort(reason: unknown): void {
    if (this.isOver) return
    const stop = this.#onAbort
    this.finish()
    this.#failure = { reason }
    stop?.(reason)
  }

  finish(): void {
    this.isOver = true
    this.#onAbort = undefined
    clearTimeout(this.#timer)
    this.#signal?.removeEventListener('abort', this)
  }

  /** Counts a part of the body. No more may be read until the promise resolves. */
  count(bytes: number): Promise<void> | undefined {
    const { maxBytes = DEFAULT_MAX_BYTES, supervisor } = this.options
    this.#received += bytes
    if (this.#received <= maxBytes) {
      const hold = supervisor?.received(bytes)
      if (hold) this.#hold ??= this.#stopClockFor(hold)
      return this.#hold
    }
    const message = `The upstream response is larger than the limit of ${sizeText(maxBytes)}.`
    this.abort(this.#error('too_large', message, 'Ask for less, with a filter or a page size.'))
    return undefined
  }

  unreachable(cause: unknown): Error {
    const viaProxy = isUnreached(cause) || /proxy/i.test(reasonOf(cause))
    const advice = tlsAdvice(cause, this.url) ?? (viaProxy ? this.#proxyAdvice() : undefined)
    const message = `Cannot reach ${this.url.host}: ${reasonOf(cause)}.`
    return this.#error('upstream_failed', message, advice, cause)
  }

  brokenOff(cause: unknown): Error {
    const message = `The answer of ${this.url.host} is incomplete or damaged: ${reasonOf(cause)}.`
    return this.#error('upstream_failed', message, undefined, cause)
  }

  #startClock(leftMs: number): void {
    if (this.isOver) return
    this.#deadline = performance.now() + leftMs
    if (leftMs < 2 ** 31) this.#timer = setTimeout(() => this.#timeOut(), leftMs)
  }

  /** The time that a body is held back is not the upstream's. */
  async #stopClockFor(hold: Promise<void>): Promise<void> {
    const leftMs = this.#deadline - performance.now()
    clearTimeout(this.#timer)
    await hold
    this.#hold = undefined
    this.#startClock(leftMs)
  }

  #timeOut(): void {
    const limitMs = this.options.timeoutMs ?? DEFAULT_TIMEOUT_MS
    const message = `${this.url.host} did not answer in full within ${limitMs / 1000} s.`
    this.abort(this.#error('timeout', message, this.#proxyAdvice()))
  }

  #proxyAdvice(): string | undefined {
    return this.isConnected && !this.#proxies.isOn ? undefined : this.#proxies.adviceFor(this.url)
  }

  #error(code: UpstreamErrorCode, what: string, advice?: string, cause?: unknown): Error {
    const message = advice ? `${what} ${advice}` : what
    const options = cause === undefined ? undefined : { cause }
    return (
      this.options.supervisor?.error(code, message, options) ??
      Object.assign(new UpstreamError(code, message, options), { advice })
    )
  }
}
