import type { OperationContext } from '@keywick/connectors'
import { parseExactJson } from '@keywick/support'
import type { CallToolResult, Client, Tool, Transport } from '@modelcontextprotocol/client'
import { z } from 'zod'
import { McpServerError } from './errors.js'
import { explained, isOwnFailure, timedOut } from './failures.js'
import { ChildTransport } from './stdio/child-transport.js'

const MAX_PAGES = 500
const MAX_LIST_LENGTH = 32 * 1024 * 1024

/** Each tool is checked by itself, so that one bad one does not hide the others. */
const page = z.object({ tools: z.array(z.unknown()), nextCursor: z.string().nullish() })

export interface ToolCall {
  /** Of the operation. */
  key: string
  tool: Tool
  argumentsJson: string
}

/** One connection to a server: a child's life, or a remote session. */
export class Session {
  /** False once new requests need another session. */
  isOpen = true
  onEnd: (fault: Error | undefined) => void = () => {}
  readonly #client: Client
  readonly #transport: Transport
  readonly #timeoutSeconds: number
  #active = 0
  #closing: Promise<void> | undefined

  constructor(client: Client, transport: Transport, timeoutSeconds: number) {
    this.#client = client
    this.#transport = transport
    this.#timeoutSeconds = timeoutSeconds
    client.onclose = () => {
      this.isOpen = false
      this.onEnd(this.#fault)
    }
  }

  get pid(): number | undefined {
    return this.#transport instanceof ChildTransport ? this.#transport.pid : undefined
  }

  get #fault(): Error | undefined {
    return this.#transport instanceof ChildTransport ? this.#transport.fault : undefined
  }

  async start(signal: AbortSignal): Promise<void> {
    const timeout = this.#timeoutSeconds * 1000
    let giveUp = () => {}
    // The SDK's own limit does not cover every step of a handshake.
    const limit = new Promise<never>((_, reject) => {
      giveUp = () => reject(timedOut(this.#timeoutSeconds))
    })
    const timer = setTimeout(giveUp, timeout)
    signal.addEventListener('abort', giveUp)
    try {
      signal.throwIfAborted()
      await Promise.race([this.#client.connect(this.#transport, { timeout }), limit])
    } catch (error) {
      await this.close()
      throw this.#fault ?? explained(error, this.#timeoutSeconds)
    } finally {
      clearTimeout(timer)
      signal.removeEventListener('abort', giveUp)
    }
  }

  /** Every page, or an error: a part of the list would look as if the rest had been removed. */
  async listTools(signal: AbortSignal): Promise<{ name: string; tools: unknown[] }> {
    const { title, name = '' } = this.#client.getServerVersion() ?? {}
    const list = { name: title ?? name, tools: [] as unknown[] }
    const cursors = new Set<string>()
    let length = 0
    for (let cursor: string | undefined; ; ) {
      const request = { method: 'tools/list', params: cursor ? { cursor } : {} }
      const options = { signal, timeout: this.#timeoutSeconds * 1000 }
      const answer = await this.#request(() => this.#client.request(request, page, options))
      list.tools = list.tools.concat(answer.tools)
      cursor = answer.nextCursor ?? undefined
      if (!cursor || cursors.has(cursor)) return list
      length += JSON.stringify(answer).length
      if (cursors.add(cursor).size >= MAX_PAGES || length > MAX_LIST_LENGTH) {
        const limits = `${MAX_PAGES} pages or 32 MiB`
        throw new McpServerError('too_large', `The server's list of tools goes on past ${limits}.`)
      }
    }
  }

  callTool({ tool, argumentsJson }: ToolCall, context: OperationContext): Promise<CallToolResult> {
    const transport = this.#transport
    if (transport instanceof ChildTransport && this.#client.getProtocolEra() === 'legacy')
      return this.#request(() =>
        transport.calls.call(tool.name, argumentsJson, context, this.#timeoutSeconds),
      )
    return this.#request(() =>
      this.#client.callTool(
        { name: tool.name, arguments: parseExactJson(argumentsJson) as Record<string, unknown> },
        {
          toolDefinition: tool,
          signal: context.signal,
          timeout: this.#timeoutSeconds * 1000,
          resetTimeoutOnProgress: true,
          onprogress: ({ progress, total, message }) => context.progress(progress, total, message),
        },
      ),
    )
  }

  close(): Promise<void> {
    this.isOpen = false
    // Not at once, since a transport says that it has closed from within its `close`.
    this.#closing ??= Promise.resolve()
      .then(() => this.#transport.close())
      .catch(() => {})
    return this.#closing
  }

  async #request<Result>(send: () => Promise<Result>): Promise<Result> {
    this.#active++
    try {
      return await send()
    } catch (error) {
      if (!this.pid && !isOwnFailure(error)) this.isOpen = false
      throw this.#fault ?? explained(error, this.#timeoutSeconds)
    } finally {
      // Other requests may still get their answers.
      if (--this.#active === 0 && !this.isOpen) void this.close()
    }
  }
}
