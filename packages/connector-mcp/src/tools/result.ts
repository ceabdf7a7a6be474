import { isDeepStrictEqual } from 'node:util'
import { isRecord, quoteInexact } from '@keywick/support'
import type { CallToolResult, ContentBlock } from '@modelcontextprotocol/client'

/** A text that is a JSON object or list becomes that, so that `select` and field removal reach it. */
function fromText(text: string): unknown {
  if (!/^\s*[[{]/.test(text)) return text
  try {
    return JSON.parse(quoteInexact(text))
  } catch {
    return text
  }
}

const fileOf = (base64: string, type = 'application/octet-stream', name = '') =>
  new File([Buffer.from(base64, 'base64')], name, { type })

function fromBlock(block: ContentBlock): unknown {
  if (block.type === 'text') return fromText(block.text)
  if (block.type === 'image' || block.type === 'audio') return fileOf(block.data, block.mimeType)
  if (block.type !== 'resource') return block
  const { resource } = block
  return 'blob' in resource ? fileOf(resource.blob, resource.mimeType, resource.uri) : resource
}

/** Servers repeat their structured result as text, whole or field by field, for older clients. */
function repeats(block: ContentBlock, structured: unknown): boolean {
  if (block.type !== 'text') return false
  const said = [block.text, fromText(block.text)]
  const known = [structured, ...(isRecord(structured) ? Object.values(structured) : [])]
  return known.some((value) => said.some((form) => isDeepStrictEqual(form, value)))
}

/** Some repeat an image in it too, whose base64 would then fill the log and a model's context. */
function withoutData(value: unknown, data: ReadonlySet<unknown>): unknown {
  if (data.has(value)) return '[attached]'
  if (Array.isArray(value)) return value.map((item) => withoutData(item, data))
  if (!isRecord(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withoutData(item, data)]),
  )
}

const dataOf = (block: ContentBlock): string[] =>
  'data' in block
    ? [block.data]
    : 'resource' in block && 'blob' in block.resource
      ? [block.resource.blob]
      : []

/** A tool's result as an operation's value. One that says `isError` is thrown. */
export function valueOfResult({
  content = [],
  structuredContent,
  isError,
}: CallToolResult): unknown {
  const hasStructure = structuredContent !== undefined && structuredContent !== null
  const blocks = hasStructure
    ? content.filter((block) => !repeats(block, structuredContent))
    : content
  if (isError) {
    const texts = content.map((block) => (block.type === 'text' ? block.text : `[${block.type}]`))
    if (hasStructure && blocks.length === content.length)
      texts.push(JSON.stringify(structuredContent))
    throw new Error(texts.join('\n'))
  }
  const parts = blocks.map(fromBlock)
  if (!hasStructure) return parts.length > 1 ? parts : parts[0]
  if (parts.length === 0) return structuredContent
  const data = new Set(blocks.flatMap(dataOf).filter(Boolean))
  return { structuredContent: withoutData(structuredContent, data), content: parts }
}
