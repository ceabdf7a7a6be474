import type { DocumentNote } from '@keywick/connectors'
import { isRecord, printable } from '@keywick/support'
import { z } from 'zod'

const MAX_TOOLS = 5000
const MAX_TOOL_LENGTH = 256 * 1024
const MAX_DEPTH = 64
const BOUND = /^(minimum|maximum|exclusiveM..imum|multipleOf|m(in|ax)(Length|Items|Properties))$/
/** Words of the schema itself, which must stay as they are even if a secret is spelt the same. */
const STRUCTURE = new Set(['name', 'type', 'required', '$ref', '$schema', 'format'])

const schema = z.record(z.string(), z.unknown())
const listed = z.object({
  name: z.string().min(1).max(128),
  title: z.string().nullish(),
  description: z.string().nullish(),
  inputSchema: schema.nullish(),
  outputSchema: schema.nullish(),
  annotations: schema.nullish(),
  execution: schema.nullish(),
})

export type StoredTool = z.output<typeof listed> & { key: string }

/** A tool as it is stored: without secrets, and the same whatever order its server likes today. */
export function tidied(
  value: unknown,
  redact: (text: string) => string,
  key = '',
  depth = 0,
): unknown {
  if (depth > MAX_DEPTH) return {}
  if (typeof value === 'string') {
    // Quoted on the way here, as every long number is.
    if (BOUND.test(key) && Number.isFinite(Number(value))) return Number(value)
    return STRUCTURE.has(key) ? value : redact(value)
  }
  if (Array.isArray(value)) {
    const items = value.map((item) => tidied(item, redact, key, depth + 1))
    return key === 'required' ? items.sort() : items
  }
  if (!isRecord(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, tidied(item, redact, name, depth + 1)]),
  )
}

function problemOf(tool: StoredTool, known: ReadonlyMap<string, StoredTool>): string | undefined {
  if (known.has(tool.key)) return `Another tool has the name "${tool.key}".`
  if (known.size >= MAX_TOOLS) return `A server can have up to ${MAX_TOOLS} tools.`
  if (JSON.stringify(tool).length > MAX_TOOL_LENGTH) return 'It is described in more than 256 KiB.'
  if (tool.execution?.taskSupport === 'required') return 'It runs only as a task.'
  return undefined
}

/** Keeps the tools that can be called, and says why the others cannot. */
export function readTools(given: readonly unknown[]) {
  const tools = new Map<string, StoredTool>()
  const notes: DocumentNote[] = []
  for (const item of given) {
    const { data } = listed.safeParse(item)
    const tool = data && { ...data, key: data.name.replace(/[^\w.-]/g, '_') }
    // A cursor that repeats gives a page twice.
    if (tool && tools.get(tool.key)?.name === tool.name) continue
    const problem = tool ? problemOf(tool, tools) : 'It is not described as the protocol asks.'
    if (tool && !problem) tools.set(tool.key, tool)
    const where = printable(String(isRecord(item) ? item.name : 'A tool').slice(0, 128))
    if (problem && notes.length < MAX_TOOLS) notes.push({ where, problem, skipped: true })
  }
  return { tools: [...tools.values()], notes }
}
