// A type, because the SDK's result has an index signature that an interface would not satisfy.
export type ToolResult = { content: { type: 'text'; text: string }[]; isError?: true }

/** The value stands in the first block, and anything else that the agent should know in a second. */
export function success(text: string, notes?: readonly string[]): ToolResult {
  const result: ToolResult = { content: [{ type: 'text', text }] }
  if (notes?.length) result.content.push({ type: 'text', text: notes.join('\n') })
  return result
}

export const failure = (body: object, notes?: readonly string[]): ToolResult => ({
  ...success(JSON.stringify(body), notes),
  isError: true,
})
