import type { Tool } from '@modelcontextprotocol/server'

export const INSTRUCTIONS =
  'Find an operation with wick_search or wick_list, read its input schema with wick_get, and run it with wick_execute. A value that starts with wick_enc_ stands for a secret: pass it on unchanged.'

const readOnly = { readOnlyHint: true, openWorldHint: false }
const noArguments = { type: 'object', properties: {} } as const

/** Fixed, so that it costs a client the same few tokens however many connectors there are. */
export const TOOLS: Tool[] = [
  {
    name: 'wick_list',
    description:
      'List the connectors that you can use. One that is needs_setup waits for an admin.',
    inputSchema: noArguments,
    annotations: readOnly,
  },
  {
    name: 'wick_search',
    description: 'Find operations across all connectors by keywords, best match first.',
    inputSchema: {
      type: 'object',
      properties: { query: { type: 'string', description: 'Such as "create issue"' } },
      required: ['query'],
    },
    annotations: readOnly,
  },
  {
    name: 'wick_get',
    description:
      "Get a connector's operations, or one operation, with input schemas. Given a request_id, get the outcome of a call that waited for approval.",
    inputSchema: {
      type: 'object',
      properties: {
        id: { type: 'string', description: "A connector's id, a tool_id or a request_id" },
      },
      required: ['id'],
    },
    annotations: readOnly,
  },
  {
    name: 'wick_execute',
    description: 'Run an operation. Confirm with the user before running a destructive one.',
    inputSchema: {
      type: 'object',
      properties: {
        tool_id: { type: 'string', description: 'conn:<id>/<operation>' },
        params: { type: 'object', description: 'As the input_schema from wick_get describes' },
      },
      required: ['tool_id'],
    },
    annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
  },
  {
    name: 'wick_info',
    description: "Get this server's name and version.",
    inputSchema: noArguments,
    annotations: readOnly,
  },
  {
    name: 'wick_encrypt',
    description:
      'Get the page where the user turns a secret into a wick_enc_ token. Never ask for the secret itself.',
    inputSchema: noArguments,
    annotations: readOnly,
  },
  {
    name: 'wick_decrypt',
    description: 'Get the page where the user reads the secret behind a wick_enc_ token.',
    inputSchema: noArguments,
    annotations: readOnly,
  },
]

export const TOOL_NAMES: ReadonlySet<unknown> = new Set(TOOLS.map(({ name }) => name))
