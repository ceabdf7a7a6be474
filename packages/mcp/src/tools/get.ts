import type { Actor } from '@keywick/tags'
import { ArgumentError } from '../errors.js'
import { fitJson } from '../fit.js'
import { limitOf, type McpOptions } from '../options.js'
import { cutResult } from '../reading/cut-result.js'
import { fits, roomOf } from '../reading/room.js'
import { noteOnEmpty } from './answer.js'
import { approvalResult, isRequestId } from './approval-result.js'
import { type Arguments, needs, optionalText, textArgument } from './arguments.js'
import { Catalog } from './catalog.js'
import { selectionOf } from './request.js'
import { failure, success, type ToolResult } from './result.js'

const NO_SUCH = 'There is no such connector or tool, or it is not open to you. See wick_list.'
const NO_SUCH_REQUEST =
  'There is no such connector or request, or it is not open to you. Follow a request with a token that could have made it, or see wick_list.'
const NOT_KEPT =
  'There is no such result, or it is not open to this token. A result is kept for an hour at most. Repeat the call with a "select", unless it changes something.'

/** The part of a value that `select` names. With `fields`, it stands beside them as `result`. */
async function readPart(
  options: McpOptions,
  value: unknown,
  id: string,
  select: string | undefined,
  fields?: object,
) {
  const result = select ? (await selectionOf(select))(value) : value
  const json = JSON.stringify(fields ? { ...fields, result } : result)
  const room = roomOf(limitOf(options))
  if (fits(json, room)) return success(json, select ? noteOnEmpty(json, value) : undefined)
  return success(cutResult(result, room, { resultId: id, select }, fields))
}

/** What became of one of the user's own requests for approval. */
async function followRequest(options: McpOptions, id: string, user: Actor, select?: string) {
  const { connectors } = options
  const approval = await connectors.approvals.find(id)
  if (approval?.request.userId !== user.id) return undefined
  const { connectorId, operation } = approval.request
  if (!connectors.permits(user, connectorId, operation)) return undefined
  const body = approvalResult(options.url(), approval)
  if ('error' in body) return failure(body)
  if (!('result' in body)) return success(JSON.stringify(body))
  const { result, ...fields } = body
  return readPart(options, result, id, select, fields)
}

async function find(
  options: McpOptions,
  id: string,
  args: Arguments,
  user: Actor,
): Promise<ToolResult> {
  const select = optionalText(args, 'select')
  const found = await new Catalog(options.connectors, user).get(id, optionalText(args, 'group'))
  if (found) {
    const json = JSON.stringify(select ? (await selectionOf(select))(found) : found)
    return success(
      fitJson(json, limitOf(options), 'Ask for one tool_id, or for a part with "select".', true),
    )
  }
  const followed = isRequestId(id) && (await followRequest(options, id, user, select))
  if (followed) return followed
  if (!id.startsWith('res_')) throw new ArgumentError(isRequestId(id) ? NO_SUCH_REQUEST : NO_SUCH)
  const kept = await options.connectors.keptResults.find(id, user)
  if (kept === undefined) throw new ArgumentError(NOT_KEPT)
  return readPart(options, JSON.parse(kept), id, select)
}

/** `wick_get`: a connector, a tool, a request for approval or a result that was cut. */
export async function get(options: McpOptions, args: Arguments, user: Actor): Promise<ToolResult> {
  const id = textArgument(args.id ?? args.tool_id ?? args.result_id ?? args.request_id)
  if (!id) return failure({ error: `${needs('id')} Find one with wick_search or wick_list.` })
  try {
    return await find(options, id, args, user)
  } catch (error) {
    if (error instanceof ArgumentError) return failure({ error: error.message, id })
    throw error
  }
}
