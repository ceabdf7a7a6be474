import type { OpenContext } from '@keywick/connectors'
import { quoteInexact, stringifyExact } from '@keywick/support'
import { MAX_MESSAGE_BYTES, messageTooLarge } from '../errors.js'
import { Lines } from '../lines.js'

/** Passes on whole lines, with long numbers quoted, and fails at a message that is too large. */
function exactLines(isEventStream: boolean) {
  const lines = new Lines()
  const decoder = new TextDecoder()
  let messageLength = 0
  const exact = (line: string) => {
    messageLength = isEventStream && !line.trim() ? 0 : messageLength + line.length
    if (messageLength > MAX_MESSAGE_BYTES) throw messageTooLarge()
    return isEventStream && !/^data: ?\s*[{["]/.test(line) ? line : quoteInexact(line)
  }
  return new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      const whole = lines.add(decoder.decode(chunk, { stream: true }))
      if (whole.length > 0) output.enqueue(Buffer.from(`${whole.map(exact).join('\n')}\n`))
    },
    flush: (output) => output.enqueue(Buffer.from(exact(lines.rest))),
  })
}

/**
 * The SDK reads and writes JSON with doubles, so long numbers are kept exact around it. A stream may
 * stay open for ever: the limits are on each message, and on each call's time.
 */
export function exactFetch(fetch: OpenContext['fetch']) {
  return async (url: string | URL, init: RequestInit = {}): Promise<Response> => {
    const body = typeof init.body === 'string' ? stringifyExact(JSON.parse(init.body)) : init.body
    const unlimited = { timeoutMs: Infinity, maxBytes: Infinity }
    const response = await fetch(url, { ...init, body }, unlimited)
    if (!response.body || [204, 205, 304].includes(response.status)) return response
    const { status, statusText, headers } = response
    const isEventStream = /event-stream/i.test(headers.get('content-type') ?? '')
    const stream = response.body.pipeThrough(exactLines(isEventStream))
    return new Response(stream, { status, statusText, headers })
  }
}
