import { inviting } from '../elicitation.js'
import { ArgumentError } from '../errors.js'
import { limitOf, type McpOptions } from '../options.js'
import { fits, roomOf } from '../reading/room.js'
import { answerOf, cutAnswer } from './answer.js'
import { type Arguments, textArgument } from './arguments.js'
import { type Caller, callOnce } from './call-once.js'
import { prepare, type Request, readRequest } from './request.js'
import { failure, success, type ToolResult } from './result.js'
import { parseToolId } from './tool-id.js'

/** Whether a call of one of the fixed tools can change nothing. */
export function onlyReads({ connectors }: McpOptions, name: string, args: Arguments): boolean {
  if (name !== 'wick_execute') return true
  const { connectorId, operation: key } = parseToolId(textArgument(args.tool_id) ?? '')
  try {
    return connectors
      .operations(connectorId)
      .some(({ operation, readOnly }) => readOnly && operation.key === key)
  } catch {
    return false
  }
}

/** `wick_execute` or `wick_read` with one operation. */
export async function execute(
  options: McpOptions,
  args: Arguments,
  caller: Caller,
  readOnly: boolean,
): Promise<ToolResult> {
  const { user } = caller
  let request: Request
  try {
    request = readRequest(args)
    const preparing = prepare(options.connectors, request, user)
    if (preparing) await preparing
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error
    return failure({ error: error.message, tool_id: textArgument(args.tool_id) ?? '' })
  }
  const asked = { options, request, user }
  const outcome = await callOnce(options, request, caller, readOnly)
  const answering = answerOf(asked, outcome)
  const answer = answering instanceof Promise ? await answering : answering
  if (answer.kind === 'pending') return success(JSON.stringify(answer.body))
  if (answer.kind === 'error')
    return inviting(
      failure({ ...answer.body, tool_id: request.toolId }, answer.notes),
      outcome,
      asked,
    )
  const room = roomOf(limitOf(options))
  return success(
    fits(answer.json, room) ? answer.json : await cutAnswer(asked, answer.json, room),
    answer.notes,
    answer.files,
  )
}
