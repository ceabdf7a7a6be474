import type { CallOrigin } from '@keywick/connectors'
import { fitJson } from '../fit.js'
import { limitOf, type McpOptions } from '../options.js'
import { pendingResult } from './approval-result.js'
import { needs, textArgument } from './arguments.js'
import { parseToolId } from './catalog.js'
import { failure, success } from './result.js'

/** Whether a call of one of the fixed tools can change nothing. */
export function onlyReads({ connectors }: McpOptions, name: string, args: Record<string, unknown>) {
  if (name !== 'wick_execute') return true
  const { connectorId, operation: key } = parseToolId(textArgument(args.tool_id) ?? '')
  try {
    return connectors
      .operations(connectorId)
      .some(({ operation }) => operation.key === key && !operation.destructive)
  } catch {
    return false
  }
}

export async function execute(
  options: McpOptions,
  args: Record<string, unknown>,
  origin: CallOrigin,
) {
  const tool_id = textArgument(args.tool_id)
  if (!tool_id)
    return failure({ error: `${needs('tool_id')} Find one with wick_search.`, tool_id: '' })
  const { connectorId, operation } = parseToolId(tool_id)
  const { user, ip, userAgent, signal, onProgress } = origin
  const outcome = await options.connectors.execute({
    connectorId,
    operation,
    input: args.params,
    source: 'mcp',
    user,
    ip,
    userAgent,
    signal,
    onProgress,
  })
  if (outcome.status === 'error')
    return failure({
      error: outcome.error,
      tool_id,
      retry_after_seconds: outcome.retryAfterSeconds,
    })
  if (outcome.status === 'pending')
    return success(JSON.stringify(pendingResult(options.url(), outcome.runId, outcome.expiresAt)))
  const advice = 'Narrow the call with a filter, a smaller page or fewer fields.'
  return success(fitJson(outcome.output, limitOf(options), advice))
}
