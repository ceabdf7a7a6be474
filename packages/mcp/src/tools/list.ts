import type { Tool } from '@modelcontextprotocol/server'

const INSTRUCTIONS =
  'Find an operation with wick_search, and read its input schema with wick_get. Run it with wick_read if it is read_only, and otherwise with wick_execute. Ask only for the fields that you need, with select. A value that starts with wick_enc_ stands for a secret: pass it on unchanged.'

const readOnly = { readOnlyHint: true, openWorldHint: false }
const noArguments = { type: 'object', properties: {} } as const

const call = {
  tool_id: { type: 'string' },
  params: { type: 'object', additionalProperties: true },
  params_json: { type: 'string' },
  select: { type: 'string' },
}

const runSchema: Tool['inputSchema'] = {
  type: 'object',
  properties: {
    tool_id: { ...call.tool_id, description: 'conn:<id>/<operation>' },
    params: { ...call.params, description: 'As the input_schema from wick_get describes' },
    params_json: {
      ...call.params_json,
      description: 'Instead of params: the same as a JSON string',
    },
    select: {
      ...call.select,
      description: 'JMESPath on the result, such as body[].{id:id,name:name}',
    },
    calls: {
      type: 'array',
      description: 'Instead of tool_id: up to 100 independent calls',
      items: { type: 'object', properties: call, required: ['tool_id'] },
    },
    timeout_ms: { type: 'integer', description: 'For each call' },
  },
}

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
    description: 'Find operations across all connectors by keywords, best match first by rank.',
    inputSchema: {
      type: 'object',
      properties: {
        query: { type: 'string', description: 'Such as "create issue"' },
        limit: { type: 'integer', description: 'Default 10, at most 50' },
        connector: { type: 'string', description: 'Only this connector: its id' },
      },
      required: ['query'],
    },
    annotations: readOnly,
  },
  {
    name: 'wick_get',
    description:
      "Get a connector's operations, or one operation, with input schemas. Given a request_id, get the outcome of a call that waited for approval. Given a result_id, get more of a cut result.",
    inputSchema: {
      type: 'object',
      properties: {
        id: {
          type: 'string',
          description: "A connector's id, a tool_id, a request_id or a result_id",
        },
        select: { type: 'string', description: 'JMESPath on a result, such as body[500:1000]' },
        group: { type: 'string', description: "One of a large connector's groups" },
      },
      required: ['id'],
    },
    annotations: readOnly,
  },
  {
    name: 'wick_read',
    description:
      'Run an operation that is read_only. Any other is refused. Prefer it to wick_execute.',
    inputSchema: runSchema,
    annotations: { readOnlyHint: true, destructiveHint: false, openWorldHint: true },
  },
  {
    name: 'wick_execute',
    description: 'Run an operation. Confirm with the user before running a destructive one.',
    inputSchema: runSchema,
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

/** What the server says of itself to a client that connects. */
export const OFFER = { capabilities: { tools: {} }, instructions: INSTRUCTIONS }

export const TOOL_NAMES: ReadonlySet<unknown> = new Set(TOOLS.map(({ name }) => name))
