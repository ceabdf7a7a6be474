import { errorMessage, isRecord, parseJson } from '@keywick/support'
import { dereference } from '@readme/openapi-parser'
import { ConnectorError } from '../errors.js'
import { asWritten, bundle, referMapping } from './bundle.js'
import { type Node, recordOf, UNRESOLVED } from './values.js'

const MAX_DEPTH = 200
const MAX_NODES = 3_000_000
const TIME_LIMIT_MS = 20_000

export const invalid = (message: string) => new ConnectorError('invalid_document', message)

/** YAML may start with a brace too, but JSON's first key has quotes. */
const isFlowYaml = (text: string, source: string) =>
  /\.ya?ml$/i.test(source) && /^[\s{[]+[^\s{["]/.test(text)

async function parseText(text: string, source: string): Promise<unknown> {
  if (/^\s*```/.test(text))
    throw invalid(`${source} is wrapped in a Markdown fence. Remove the lines with backticks.`)
  // With a comment ahead of it, too, so that the error is about JSON.
  if (/^\s*([{[]|\/[/*])/.test(text) && !isFlowYaml(text, source))
    return parseJson(text.trimEnd(), source)
  if (/^\s*</.test(text))
    throw invalid(`${source} is a web page. Use the JSON or YAML file that the page links to.`)
  const { CORE_SCHEMA, load, mergeTag } = await import('js-yaml')
  try {
    return load(text, { schema: CORE_SCHEMA.withTags(mergeTag), maxDepth: MAX_DEPTH })
  } catch (error) {
    // Not the message, which quotes the text.
    const { reason = 'it cannot be read', mark } = error as {
      reason?: string
      mark?: { line: number }
    }
    throw invalid(
      `${source} is not valid YAML${mark ? ` at line ${mark.line + 1}` : ''}: ${reason}.`,
    )
  }
}

function pointee(root: unknown, reference: string, hops = 0): unknown {
  if (!reference.startsWith('#/') || hops > 8) return undefined
  let node = root
  for (const step of reference.slice(2).split('/')) {
    let key = step
    try {
      key = decodeURIComponent(step)
    } catch {
      // A bare "%" stands for itself.
    }
    key = key.replaceAll('~1', '/').replaceAll('~0', '~')
    if (isRecord(node) && typeof node.$ref === 'string' && !Object.hasOwn(node, key))
      node = pointee(root, node.$ref, hops + 1)
    if (typeof node !== 'object' || node === null || !Object.hasOwn(node, key)) return undefined
    node = (node as Record<string, unknown>)[key]
  }
  return node
}

/** Visits each object of one or more files, within limits that they share. */
function walker(source: string) {
  let nodes = 0
  const walk = (node: unknown, visit: (node: Node) => void, depth = 0): void => {
    // YAML aliases can make a small file endless.
    if (++nodes > MAX_NODES || depth > MAX_DEPTH)
      throw invalid(`${source} has more than ${MAX_NODES} values or ${MAX_DEPTH} levels.`)
    if (typeof node !== 'object' || node === null) return
    if (isRecord(node)) visit(node)
    for (const child of Object.values(node)) walk(child, visit, depth + 1)
  }
  return walk
}

/** Marks each `$ref` that leads outside or nowhere. The parser never sees it, and the rest still works. */
function confineReferences(root: object, source: string): void {
  walker(source)(root, (node) => {
    if (typeof node.$id === 'string') delete node.$id
    if (typeof node.$ref !== 'string' || pointee(root, node.$ref) !== undefined) return
    node[UNRESOLVED] = asWritten.get(node) ?? node.$ref
    delete node.$ref
  })
}

type ReadNeighbour = (path: string) => Promise<string | undefined>

async function bundleNeighbours(root: Node, source: string, read: ReadNeighbour): Promise<void> {
  const walk = walker(source)
  let hasOutsiders = false
  walk(root, (node) => {
    referMapping(node)
    const { $ref } = node
    hasOutsiders ||= typeof $ref === 'string' && !$ref.startsWith('#')
  })
  if (!hasOutsiders) return
  await bundle(root, source, async (path) => {
    const text = await read(path)
    const content = text?.trim() ? await parseText(text, path) : undefined
    walk(content, referMapping)
    return content
  })
}

/** The document with its references resolved, so it may hold cycles. */
export async function parseDocument(
  text: string,
  source: string,
  readNeighbour?: ReadNeighbour,
): Promise<Record<string, unknown>> {
  if (text.trim() === '') throw invalid(`${source} is empty.`)
  const document = recordOf(await parseText(text, source))
  // Unquoted in YAML, "2.0" and "3.0" are numbers.
  const version = String(document.openapi ?? document.swagger ?? '')
    .trim()
    .slice(0, 20)
  if (!(document.openapi ? /^3(\.[0-2](\.|$)|$)/ : /^2(\.0)?$/).test(version)) {
    const found = version ? `is of version ${version}` : 'has no "openapi" or "swagger" field'
    throw invalid(`${source} ${found}. Use OpenAPI 3.0 to 3.2, or Swagger 2.0.`)
  }
  // The parser knows no 3.2, whose references are those of 3.1.
  if (version.startsWith('3.2')) document.openapi = '3.1.0'
  if (readNeighbour) await bundleNeighbours(document, source, readNeighbour)
  confineReferences(document, source)
  try {
    const options = { resolve: { external: false, file: false }, timeoutMs: TIME_LIMIT_MS }
    return recordOf(await dereference(document as never, options))
  } catch (error) {
    throw invalid(
      `The references in ${source} cannot be resolved: ${errorMessage(error).slice(0, 300)}`,
    )
  }
}
