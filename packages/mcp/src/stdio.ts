import { finished, type Readable, type Writable } from 'node:stream'
import type { Actor } from '@keywick/tags'
import { exactLines } from './exact-lines.js'
import { MAX_BODY_BYTES, parseStringArguments } from './message.js'
import type { McpOptions } from './options.js'

/** After the input ends, requests in flight get this long: `echo … | app mcp serve` must answer. */
const DRAIN_MS = 10_000

/** Serves one client over standard input and output, until the input ends or `signal` aborts. */
export async function serveMcpStdio(
  options: McpOptions & {
    /** Asked on each call, so that a revoked token stops working. */
    user(): Actor | undefined
    input?: Readable
    output?: Writable
    signal?: AbortSignal
  },
): Promise<void> {
  const { serveStdio, StdioServerTransport } = await import('@modelcontextprotocol/server/stdio')
  const { createSdkServer } = await import('./sdk-server.js')
  const { input = process.stdin, output = process.stdout, signal } = options
  // The SDK drops unanswered requests when its input ends, so it never sees the end.
  const heldOpen = input.pipe(exactLines(), { end: false })
  const transport = new StdioServerTransport(heldOpen, output, { maxBufferSize: MAX_BODY_BYTES })
  const whoIsCalling = () => {
    const user = options.user()
    return user && { user, userAgent: 'stdio', current: () => options.user() }
  }
  const server = serveStdio(() => createSdkServer(options, whoIsCalling), { transport })
  const { onmessage, onclose } = transport
  const send = transport.send.bind(transport)
  const unanswered = new Set<unknown>()
  let deadline: NodeJS.Timeout | undefined

  await new Promise<void>((finish) => {
    const finishIfDrained = () => deadline && unanswered.size === 0 && finish()
    transport.onmessage = (message) => {
      if ('method' in message && 'id' in message) unanswered.add(message.id)
      if ('method' in message && message.method === 'notifications/cancelled') {
        unanswered.delete(message.params?.requestId)
      }
      parseStringArguments(message)
      onmessage?.(message)
    }
    transport.send = async (message) => {
      await send(message)
      if (!('method' in message)) unanswered.delete(message.id)
      finishIfDrained()
    }
    transport.onclose = () => {
      onclose?.()
      finish()
    }
    finished(input, { writable: false }, () => {
      deadline = setTimeout(finish, DRAIN_MS)
      setImmediate(finishIfDrained)
    })
    if (signal?.aborted) finish()
    signal?.addEventListener('abort', () => finish())
  })
  clearTimeout(deadline)
  input.unpipe(heldOpen).pause()
  await server.close()
}
