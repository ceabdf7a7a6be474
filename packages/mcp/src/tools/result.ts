import type { ResultFile } from '@keywick/connectors'

type Block =
  | { type: 'text'; text: string }
  | { type: 'image' | 'audio'; data: string; mimeType: string }
  | { type: 'resource'; resource: { uri: string; mimeType: string; blob: string } }

/** What models take as an image. Another kind in an image block would make their API refuse the turn. */
const IMAGE = /^image\/(png|jpeg|gif|webp)$/

function blockOf({ name, type: mimeType, sha256, data: bytes }: ResultFile): Block {
  const data = bytes.toString('base64')
  if (IMAGE.test(mimeType)) return { type: 'image', data, mimeType }
  if (mimeType.startsWith('audio/')) return { type: 'audio', data, mimeType }
  const uri = `wick://files/${sha256}${name ? `/${encodeURIComponent(name)}` : ''}`
  return { type: 'resource', resource: { uri, mimeType, blob: data } }
}

// A type, because the SDK's result has an index signature that an interface would not satisfy.
export type ToolResult = { content: Block[]; isError?: true }

/** The value stands in the first block, and anything else that the agent should know in a second. Files follow. */
export function success(
  text: string,
  notes?: readonly string[],
  files?: readonly ResultFile[],
): ToolResult {
  const result: ToolResult = { content: [{ type: 'text', text }] }
  if (notes?.length) result.content.push({ type: 'text', text: notes.join('\n') })
  if (files) result.content.push(...files.map(blockOf))
  return result
}

export const failure = (body: object, notes?: readonly string[]): ToolResult => ({
  ...success(JSON.stringify(body), notes),
  isError: true,
})
