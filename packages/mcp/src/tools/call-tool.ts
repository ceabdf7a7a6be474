import { isCodedError } from '@keywick/support'
import type { McpOptions } from '../options.js'
import { executeBatch, isBatch } from './batch.js'
import type { Caller } from './call-once.js'
import { describe } from './describe.js'
import { execute } from './execute.js'
import { failure, type ToolResult } from './result.js'

/** Runs one of the fixed tools. Every failure is a result that an LLM can act on. */
export async function callTool(
  options: McpOptions,
  name: string,
  args: Record<string, unknown>,
  caller: Caller,
): Promise<ToolResult> {
  try {
    const readOnly = name === 'wick_read'
    if (!readOnly && name !== 'wick_execute') return await describe(options, name, args, caller)
    return await (isBatch(args) ? executeBatch : execute)(options, args, caller, readOnly)
  } catch (error) {
    if (isCodedError(error)) return failure({ error: error.message })
    options.onError?.(error)
    return failure({
      error:
        'The server failed unexpectedly. Try once more, then tell the user: its log has the cause.',
    })
  }
}
