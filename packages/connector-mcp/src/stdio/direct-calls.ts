import type { OperationContext } from '@keywick/connectors'
import { isRecord, onLateAbort } from '@keywick/support'
import { type CallToolResult, isCallToolResult, ProtocolError } from '@modelcontextprotocol/client'
import { timedOut } from '../failures.js'

/** Far above the SDK's own ids, and still within 32 bits. */
const FIRST_ID = 1_000_000_000

type Message = Record<string, unknown>

interface Pending {
  onAnswer(message: Message): void
  onProgress(params: Message): void
  fail(error: unknown): void
}

const isText = (block: unknown) =>
  isRecord(block) && block.type === 'text' && typeof block.text === 'string'

function resultOf({ result, error }: Message): CallToolResult {
  if (isRecord(error)) throw new ProtocolError(Number(error.code), String(error.message))
  const whole = isRecord(result) ? { content: [], ...result } : undefined
  if (Array.isArray(whole?.content) && whole.content.every(isText)) return whole as CallToolResult
  if (isCallToolResult(whole)) return whole
  throw new Error('the result of a call has another shape.')
}

/**
 * A child's `tools/call` in the 2025 revisions, past the SDK's client, whose checks of each message
 * cost more than the rest of the call. The client still handles everything else.
 */
export class DirectCalls {
  readonly #write: (json: string) => void
  readonly #pending = new Map<unknown, Pending>()
  #sent = 0

  constructor(write: (json: string) => void) {
    this.#write = write
  }

  call(name: string, argumentsJson: string, context: OperationContext, timeoutSeconds: number) {
    const id = FIRST_ID + (this.#sent++ % FIRST_ID)
    const params = `{"name":${JSON.stringify(name)},"arguments":${argumentsJson},"_meta":{"progressToken":${id}}}`
    return new Promise<Message>((resolve, reject) => {
      this.#write(`{"jsonrpc":"2.0","id":${id},"method":"tools/call","params":${params}}`)
      const end = (settle: typeof reject, outcome: unknown) => {
        this.#pending.delete(id)
        clearTimeout(timer)
        stopListening()
        settle(outcome)
      }
      const cancel = (reason: unknown) => {
        end(reject, reason)
        const notice = { method: 'notifications/cancelled', params: { requestId: id } }
        try {
          this.#write(JSON.stringify({ jsonrpc: '2.0', ...notice }))
        } catch {
          // A child that reads nothing would not read this either.
        }
      }
      const timer = setTimeout(() => cancel(timedOut(timeoutSeconds)), timeoutSeconds * 1000)
      const stopListening = onLateAbort(context, cancel)
      this.#pending.set(id, {
        onAnswer: (message) => end(resolve, message),
        fail: (error) => end(reject, error),
        onProgress({ progress, total, message }) {
          timer.refresh()
          context.progress(progress as number, total as number, message as string)
        },
      })
    }).then(resultOf)
  }

  /** Says whether the message belonged to one of these calls. */
  take(message: Message): boolean {
    const { id, method, params } = message
    const isProgress = method === 'notifications/progress' && isRecord(params)
    const pending = this.#pending.get(isProgress ? params.progressToken : method ? undefined : id)
    if (isProgress) pending?.onProgress(params)
    else pending?.onAnswer(message)
    return pending !== undefined
  }

  failAll(error: unknown): void {
    for (const pending of this.#pending.values()) pending.fail(error)
  }
}
