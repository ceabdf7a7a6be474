import { jsonSchemaInput, type Operation } from '@keywick/connectors'
import type { Tool } from '@modelcontextprotocol/client'
import type { Server } from '../server.js'
import type { StoredTool } from './list.js'
import { valueOfResult } from './result.js'

/** For a tool that keeps reporting progress. A silent one has `timeout_seconds`. */
const MAX_CALL_MS = 3_600_000

export function toOperation(stored: StoredTool): Operation {
  const { key, name, title, description, outputSchema, annotations } = stored
  const { $schema: _, ...inputSchema } = { type: 'object', ...stored.inputSchema, $schema: '' }
  const readOnly = annotations?.readOnlyHint === true
  const tool = { name, inputSchema } as Tool
  let made: ReturnType<typeof jsonSchemaInput> | undefined
  const reader = () => {
    made ??= jsonSchemaInput(inputSchema)
    return made
  }
  return {
    key,
    name: (title || String(annotations?.title ?? '') || name).slice(0, 200),
    description: description || title || name,
    destructive: !readOnly,
    readOnly,
    timeoutMs: MAX_CALL_MS,
    inputSchema,
    definition: { name, outputSchema, annotations },
    get input() {
      return reader().input
    },
    run(context) {
      const call = { key, tool, argumentsJson: reader().stringify(context.input) }
      return (context.resource as Server).callTool(call, context).then(valueOfResult)
    },
  }
}
