import { InFlight } from '@keywick/support'
import type { Actor } from '@keywick/tags'
import { Cancellation, type Connection } from './cancellation.js'
import { type DirectCall, SERVER_INFO } from './direct-call.js'
import { elicitingReply } from './elicitation.js'
import { acceptsStream, type HeaderReader } from './message.js'
import type { McpOptions } from './options.js'
import { progressNotifier } from './progress.js'
import { type Channel, Reply } from './reply.js'
import { callTool } from './tools/call-tool.js'
import { onlyReads } from './tools/execute.js'
import { traceField } from './trace-context.js'

/** Where a call came from, and the way back. */
export interface Client {
  user: Actor
  /** The user as they are now. */
  current(): Actor | undefined
  ip: string | undefined
  headers: HeaderReader
  connection: Connection
  channel: Channel
}

/** Runs the calls that `recogniseCall` has found ordinary, and replies without the SDK. */
export class DirectAnswers {
  readonly #options: McpOptions
  readonly #serverInfo: object
  /** The 2025 revisions cancel a call with a second request. */
  readonly #cancellable = new InFlight<{
    userId: string
    session: string
    id: unknown
    cancel(): void
  }>()

  constructor(options: McpOptions) {
    this.#options = options
    this.#serverInfo = { [SERVER_INFO]: { name: options.name, version: options.version } }
  }

  answer(call: DirectCall, { user, current, ip, headers, connection, channel }: Client): void {
    const options = this.#options
    const { id, name, args, progressToken, isModern, meta } = call
    // In the 2025 revisions a lost connection is no cancellation. Only a read is dropped with it.
    const cancellation = new Cancellation(
      connection,
      () => isModern || onlyReads(options, name, args),
    )
    const { cancel } = cancellation
    const session = headers.get('mcp-session-id')
    const slot = session
      ? this.#cancellable.add({ userId: user.id, session, id, cancel })
      : undefined

    const reply = new Reply(channel, acceptsStream(headers), cancellation.disconnect)
    const notify = (notice: object) => reply.notify(JSON.stringify({ jsonrpc: '2.0', ...notice }))
    void callTool(options, name, args, {
      user,
      ip,
      userAgent: headers.get('user-agent') ?? '',
      traceparent: traceField('traceparent', meta, headers),
      tracestate: traceField('tracestate', meta, headers),
      current: args.calls ? current : undefined,
      signal: cancellation,
      onProgress: progressToken === undefined ? undefined : progressNotifier(progressToken, notify),
    }).then((plain) => {
      cancellation.dispose()
      if (slot !== undefined) this.#cancellable.release(slot)
      // Not a spread, for which V8 would make a new hidden class on every call.
      const { content, isError } = plain
      const result = isModern
        ? { content, isError, resultType: 'complete', _meta: this.#serverInfo }
        : plain
      const asking = isError && elicitingReply(plain, call, headers)
      reply.finish(
        JSON.stringify(asking ? { ...asking, jsonrpc: '2.0', id } : { result, jsonrpc: '2.0', id }),
      )
    })
  }

  cancel(user: Actor, session: string | null, id: unknown): void {
    for (const call of this.#cancellable.list()) {
      if (call.userId === user.id && call.session === session && call.id === id) call.cancel()
    }
  }
}
