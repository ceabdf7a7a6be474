// A type, because the SDK's result has an index signature that an interface would not satisfy.
export type ToolResult = { content: { type: 'text'; text: string }[]; isError?: true }

export const success = (text: string): ToolResult => ({ content: [{ type: 'text', text }] })
export const failure = (body: object): ToolResult => ({
  ...success(JSON.stringify(body)),
  isError: true,
})
