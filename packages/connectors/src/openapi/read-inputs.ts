import { HEADER_NAME } from '../credentials/lines.js'
import type { Encoding } from '../http/styles.js'
import type { Parameter } from './endpoint.js'
import {
  listOf,
  type Node,
  type Note,
  recordOf,
  textOf,
  Unsupported,
  unresolved,
} from './values.js'

/** The first is the default. */
const STYLES: Record<Parameter['in'], string[]> = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  header: ['simple'],
  cookie: ['form', 'cookie'],
}
const COLLECTION_STYLES: Record<string, string> = {
  ssv: 'spaceDelimited',
  pipes: 'pipeDelimited',
  tsv: 'tabDelimited',
}
/** OpenAPI says to ignore parameters of these names. */
const IGNORED_HEADERS = /^(accept|content-type|authorization)$/i
/** They would frame the request, or send it to another operation than the one that is switched on. */
const REFUSED_HEADERS =
  /^(host|cookie|connection|keep-alive|content-length|transfer-encoding|te|trailer|upgrade|expect|proxy-.*|x-(http-)?method(-override)?|x-(original|rewrite)-url)$/i

/** A parameter or a body, with what the input's schema needs to know of it. */
export interface Described<Part> {
  part: Part
  schema: Node
  required: boolean
}

/** A schema with the description and the example that stand beside it. */
export function withProse(schema: unknown, { description, example, examples }: Node): Node {
  const [named] = Object.values(recordOf(examples)).map(recordOf)
  const sample = example ?? named?.value ?? named?.dataValue
  if (!description && sample === undefined) return recordOf(schema)
  const prose = {
    ...(description ? { description } : {}),
    ...(sample !== undefined && { example: sample }),
  }
  return { allOf: [schema], ...prose }
}

export function encodingOf(node: Node, place: Parameter['in'], isSwagger: boolean): Encoding {
  const [usual = 'form'] = STYLES[place]
  if (isSwagger) {
    const format = textOf(node.collectionFormat)
    const style = Object.hasOwn(COLLECTION_STYLES, format) ? COLLECTION_STYLES[format] : undefined
    return { style: style ?? usual, explode: format === 'multi' }
  }
  if (
    [...Object.keys(recordOf(node.content)), textOf(node.contentType)].some((type) =>
      /json/i.test(type),
    )
  )
    return { style: 'json', explode: false }
  const style = textOf(node.style) || usual
  if (!STYLES[place].includes(style))
    throw new Unsupported(`A ${place} parameter cannot have the style "${style}".`)
  const explode = typeof node.explode === 'boolean' ? node.explode : /^(form|cookie)$/.test(style)
  return { style, explode, ...(node.allowReserved === true && { allowReserved: true }) }
}

/** A path's parameters with the operation's own, which override them. */
export function declaredParameters(item: Node, operation: Node, note: Note): Node[] {
  const byPlace = new Map<string, Node>()
  for (const node of [...listOf(item.parameters), ...listOf(operation.parameters)].map(recordOf)) {
    const missing = unresolved(node)
    if (missing) note(`${missing} That parameter cannot be set.`)
    else byPlace.set(`${textOf(node.in)} ${textOf(node.name)}`, node)
  }
  return [...byPlace.values()]
}

/** OpenAPI 3.2 can describe a whole query as one value. */
function readWholeQuery(node: Node): Described<Omit<Parameter, 'property'>> {
  const [[type = '', media] = []] = Object.entries(recordOf(node.content))
  const style = /urlencoded/i.test(type) ? 'form' : 'whole'
  return {
    part: { name: textOf(node.name) || 'query', in: 'query', style, explode: true },
    schema: withProse(recordOf(media).schema, node),
    required: node.required === true,
  }
}

export function readParameter(
  node: Node,
  isSwagger: boolean,
  note: Note,
): Described<Omit<Parameter, 'property'>> | undefined {
  if (node.in === 'querystring') return readWholeQuery(node)
  const name = textOf(node.name)
  const place = textOf(node.in) as Parameter['in']
  const required = node.required === true || place === 'path'
  if (place === 'header' && IGNORED_HEADERS.test(name)) return undefined
  const isRefused = place === 'header' && (REFUSED_HEADERS.test(name) || !HEADER_NAME.test(name))
  if (!name || !Object.hasOwn(STYLES, place) || isRefused) {
    note(`The ${place} parameter "${name}" cannot be set.`)
    return undefined
  }
  const [content] = Object.values(recordOf(node.content))
  const schema = isSwagger ? node : withProse(node.schema ?? recordOf(content).schema, node)
  return { part: { name, in: place, ...encodingOf(node, place, isSwagger) }, schema, required }
}
