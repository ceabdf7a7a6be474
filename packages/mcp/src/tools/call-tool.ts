import { isCodedError } from '@keywick/support'
import type { McpOptions } from '../options.js'
import { executeBatch, isBatch } from './batch.js'
import type { Caller } from './call-once.js'
import { describe } from './describe.js'
import { execute } from './execute.js'
import { failure, type ToolResult } from './result.js'

function explain(options: McpOptions, error: unknown): ToolResult {
  if (isCodedError(error)) return failure({ error: error.message })
  options.onError?.(error)
  return failure({
    error:
      'The server failed unexpectedly. Try once more, then tell the user: its log has the cause.',
  })
}

/** Runs one of the fixed tools. Every failure is a result that an LLM can act on. */
export function callTool(
  options: McpOptions,
  name: string,
  args: Record<string, unknown>,
  caller: Caller,
): Promise<ToolResult> {
  const readOnly = name === 'wick_read'
  const result =
    readOnly || name === 'wick_execute'
      ? (isBatch(args) ? executeBatch : execute)(options, args, caller, readOnly)
      : describe(options, name, args, caller)
  return result.catch((error) => explain(options, error))
}
