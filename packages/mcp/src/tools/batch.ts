import { setMaxListeners } from 'node:events'
import { isRecord, parseExactJson } from '@keywick/support'
import { ArgumentError } from '../errors.js'
import { limitOf, type McpOptions } from '../options.js'
import { roomOf } from '../reading/room.js'
import { type Answer, type Asked, answerOf } from './answer.js'
import { type Arguments, isGiven, optionalText, textArgument } from './arguments.js'
import { batchReply, type Entry, equalShare, settle } from './batch-reply.js'
import { type Caller, callOnce } from './call-once.js'
import { listed, prepare, readRequest, straysOf, timeoutOf } from './request.js'
import { success, type ToolResult } from './result.js'

const MAX_CALLS = 100
const AT_A_TIME = 5
/** A longer result is cut as it arrives, so that a hundred of them are never in memory together. */
const MAX_HELD_LENGTH = 256 * 1024
const FORM = `"calls" must be a list of 1 to ${MAX_CALLS} objects, each {"tool_id": "…", "params": {…}}.`

/** A strict client sends an empty list beside a single call. */
export const isBatch = ({ calls, tool_id }: Arguments): boolean =>
  isGiven(calls) && !(isGiven(tool_id) && Array.isArray(calls) && calls.length === 0)

function parsed(calls: unknown): unknown {
  try {
    return typeof calls === 'string' ? parseExactJson(calls) : calls
  } catch {
    return undefined
  }
}

/** Each call's arguments, with the batch's `select` and `timeout_ms` where it has none. */
function readCalls(args: Arguments): Arguments[] {
  const calls = parsed(args.calls)
  if (!Array.isArray(calls) || calls.length === 0 || calls.length > MAX_CALLS)
    throw new ArgumentError(`Nothing ran. ${FORM} Split a longer list.`)
  const single = ['tool_id', 'params', 'params_json'].filter(
    (key) => isGiven(args[key]) && !['{}', '"{}"'].includes(JSON.stringify(args[key])),
  )
  const misplaced = [...single, ...(straysOf(args) ?? [])]
  if (misplaced.length > 0)
    throw new ArgumentError(
      `Nothing ran: ${listed(misplaced)} cannot stand beside "calls". ${FORM}`,
    )
  const [select, timeout] = [optionalText(args, 'select'), timeoutOf(args)]
  return calls.map((each) => {
    const call = isRecord(each) ? each : {}
    return { ...call, select: call.select || select, timeout_ms: call.timeout_ms || timeout }
  })
}

function withoutFiles(answer: Answer): Answer {
  if (answer.kind !== 'value' || !answer.files?.length) return answer
  const note = 'A batch leaves out images and files. Only a single call returns them.'
  return { kind: 'value', json: answer.json, notes: [...(answer.notes ?? []), note] }
}

async function runCall(
  options: McpOptions,
  args: Arguments,
  caller: Caller,
  readOnly: boolean,
): Promise<{ answer: Answer; asked?: Asked }> {
  const refused = (error: string) => ({ answer: { kind: 'error', body: { error } } as const })
  if (caller.signal?.aborted) return refused('It did not run: the batch was cancelled.')
  const user = caller.current ? caller.current() : caller.user
  if (!user) return refused('It did not run: the token is no longer valid. Sign in again.')
  try {
    if (isGiven(args.calls))
      return refused('It did not run: batches do not nest. List each call by itself.')
    const request = readRequest(args)
    await prepare(options.connectors, request, user)
    const asked = { options, request, user }
    const outcome = await callOnce(options, request, { ...caller, user }, readOnly)
    return { asked, answer: withoutFiles(await answerOf(asked, outcome)) }
  } catch (error) {
    if (error instanceof ArgumentError) return refused(error.message)
    // The other calls' results must still arrive.
    options.onError?.(error)
    return refused(
      'The server failed unexpectedly. Check the effect of this call before you repeat it.',
    )
  }
}

/** `wick_execute` or `wick_read` with `calls`. Each is checked, limited and logged by itself. */
export async function executeBatch(
  options: McpOptions,
  args: Arguments,
  caller: Caller,
  readOnly: boolean,
): Promise<ToolResult> {
  const calls = readCalls(args)
  const toolIds = calls.map((call) => textArgument(call.tool_id) ?? '')
  const room = roomOf(limitOf(options))
  const share = equalShare(toolIds, room)

  // The caller's signal takes one listener, and here several calls listen at once.
  const cancellation = new AbortController()
  setMaxListeners(0, cancellation.signal)
  const cancel = () => cancellation.abort()
  if (caller.signal?.aborted) cancel()
  caller.signal?.addEventListener('abort', cancel)
  const each: Caller = { ...caller, signal: cancellation.signal, onProgress: undefined }

  const entries: Entry[] = []
  const waiting = calls.entries()
  async function work(): Promise<void> {
    for (const [index, call] of waiting) {
      const began = performance.now()
      const ran = await runCall(options, call, each, readOnly)
      const entry = {
        ...ran,
        index,
        toolId: toolIds[index] ?? '',
        ms: Math.round(performance.now() - began),
      }
      const isHuge =
        ran.answer.kind === 'value' &&
        ran.answer.json.length > Math.max(MAX_HELD_LENGTH, room.characters)
      entries.push(isHuge ? await settle(entry, share) : entry)
      caller.onProgress?.({ done: entries.length, total: calls.length })
    }
  }
  await Promise.all(Array.from({ length: AT_A_TIME }, work))
  caller.signal?.removeEventListener('abort', cancel)
  return success(await batchReply(entries, room))
}
