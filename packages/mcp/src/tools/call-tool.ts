import type { CallOrigin } from '@keywick/connectors'
import { isCodedError } from '@keywick/support'
import type { McpOptions } from '../options.js'
import { describe } from './describe.js'
import { execute } from './execute.js'
import { failure, type ToolResult } from './result.js'

/** Runs one of the fixed tools. Every failure is a result that an LLM can act on. */
export async function callTool(
  options: McpOptions,
  name: string,
  args: Record<string, unknown>,
  origin: CallOrigin,
): Promise<ToolResult> {
  try {
    return name === 'wick_execute'
      ? await execute(options, args, origin)
      : await describe(options, name, args, origin)
  } catch (error) {
    if (isCodedError(error)) return failure({ error: error.message })
    options.onError?.(error)
    return failure({ error: 'The server failed unexpectedly. Its log has the cause.' })
  }
}
