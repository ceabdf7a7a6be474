import { type JSONRPCMessage, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'

type SendOptions = Parameters<StreamableHTTPClientTransport['send']>[1]

const GOODBYE_MS = 1000
/** Outside the range of the protocol's own codes. */
export const ANSWER_LOST = -31_000

/** The SDK's transport, which would leave a request waiting when its stream ends without an answer. */
export class HttpTransport extends StreamableHTTPClientTransport {
  readonly #open = new Map<unknown, AbortController>()
  /** The client calls this before its own listener. */
  override onmessage: StreamableHTTPClientTransport['onmessage'] = (message) => {
    if (!('method' in message)) this.#open.delete(message.id)
  }

  override async send(message: JSONRPCMessage | JSONRPCMessage[], options?: SendOptions) {
    if (!('method' in message)) return super.send(message, options)
    if (!('id' in message)) {
      const sending = super.send(message, options)
      // A server that hangs would otherwise keep a connection for each call that was given up.
      if (message.method === 'notifications/cancelled') {
        const request = this.#open.get(message.params?.requestId)
        this.#open.delete(message.params?.requestId)
        setTimeout(() => request?.abort(), GOODBYE_MS).unref()
      }
      return sending
    }
    if (message.method !== 'tools/call' && message.method !== 'tools/list')
      return super.send(message, options)
    const { id } = message
    const own = options?.requestSignal ? undefined : new AbortController()
    if (own) this.#open.set(id, own)
    const onRequestStreamEnd = () => {
      // The client ignores this if the request has its answer.
      const error = { code: ANSWER_LOST, message: 'The connection ended.' }
      this.onmessage?.({ jsonrpc: '2.0', id, error })
    }
    try {
      await super.send(message, {
        ...options,
        requestSignal: options?.requestSignal ?? own?.signal,
        onRequestStreamEnd,
      })
    } catch (error) {
      this.#open.delete(id)
      throw error
    }
  }

  override async close(): Promise<void> {
    const late = new Promise((resolve) => setTimeout(resolve, GOODBYE_MS).unref())
    await Promise.race([this.terminateSession().catch(() => {}), late])
    await super.close()
  }
}
