import { type BodyKind, FILE_SCHEMA, kindOf, MEDIA_TYPE } from '../http/request-body.js'
import type { Encoding } from '../http/styles.js'
import type { Body } from './endpoint.js'
import { flatten } from './merge-schemas.js'
import { type Described, encodingOf, withProse } from './read-inputs.js'
import {
  listOf,
  type Node,
  type Note,
  recordOf,
  textOf,
  Unsupported,
  unresolved,
} from './values.js'

const FORM = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'
const BYTES = 'application/octet-stream'
const MAX_TYPES = 20
const PREFERENCE: BodyKind[] = ['json', 'form', 'multipart', 'text', 'binary']
/** Documents often give every type of patch one schema, which is never a JSON Patch's. */
const JSON_PATCH = {
  type: 'array',
  items: {
    type: 'object',
    properties: { op: { type: 'string' }, path: { type: 'string' }, value: {} },
    required: ['op', 'path'],
  },
}

const UNDESCRIBED_PARTS = {
  type: 'object',
  description: 'The parts by name. A file is { text or base64, filename }',
}

function isFile(value: unknown): boolean {
  const { type, format, contentMediaType, contentEncoding } = flatten(recordOf(value))
  const isRaw = Boolean(contentMediaType) && !contentEncoding && !/json/.test(`${contentMediaType}`)
  return type === 'file' || format === 'binary' || format === 'file' || isRaw
}

/** Swagger 2.0 spreads a body over parameters. This gathers them into what OpenAPI 3 has. */
export function swaggerBody(parameters: Node[], consumes: unknown, method: string) {
  const types = listOf(consumes).map((type) => textOf(type))
  const contentOf = (offered: string[], media: Node) =>
    Object.fromEntries(offered.map((type) => [type, media]))
  const body = parameters.find((node) => node.in === 'body')
  if (body) {
    const offered = types.length > 0 ? types : [isFile(body.schema) ? BYTES : 'application/json']
    return { ...body, content: contentOf(offered, { schema: body.schema }) }
  }
  const fields = parameters.filter((node) => node.in === 'formData')
  if (fields.length === 0) {
    const takesBytes = /^(POST|PUT)$/.test(method) && types.includes(BYTES)
    return takesBytes ? { content: { [BYTES]: {} } } : undefined
  }
  const properties = Object.fromEntries(fields.map((node) => [textOf(node.name), node]))
  const required = fields.filter((node) => node.required === true).map((node) => textOf(node.name))
  const isMultipart = fields.some(isFile) || (types.includes(MULTIPART) && !types.includes(FORM))
  const media = { schema: { type: 'object', properties, required }, encoding: properties }
  return { required: required.length > 0, content: { [isMultipart ? MULTIPART : FORM]: media } }
}

const fileSchema = (node: Node): Node => {
  const description = [textOf(node.description, 300), FILE_SCHEMA.description]
  // With "byte", the API wants the base64 text itself, and a string is sent as it is.
  const format = node.format === 'byte' ? node.format : undefined
  return { ...FILE_SCHEMA, format, description: description.filter(Boolean).join(' ') }
}

function withFiles(given: Node): { schema: Node; files: string[] } {
  const schema = flatten(given)
  const files: string[] = []
  const properties = Object.entries(recordOf(schema.properties)).map(([name, value]) => {
    const field = flatten(recordOf(value))
    const isList = field.type === 'array' && isFile(field.items)
    if (!isList && !isFile(field)) return [name, value]
    files.push(name)
    return [name, isList ? { type: 'array', items: fileSchema(field) } : fileSchema(field)]
  })
  if (properties.length === 0 && isFile(schema)) return { schema: UNDESCRIBED_PARTS, files }
  if (files.length === 0 && schema.type === 'object') return { schema: given, files }
  return {
    schema: { ...schema, type: 'object', properties: Object.fromEntries(properties) },
    files,
  }
}

function partEncoding(node: Node, isSwagger: boolean): Encoding {
  const mediaType = textOf(node.contentType)
  const encoding = encodingOf(node, 'query', isSwagger)
  return MEDIA_TYPE.test(mediaType) ? { ...encoding, mediaType } : encoding
}

/** What to send where a document takes a range of types. */
function concreteType(type: string, schema: Node): string {
  if (MEDIA_TYPE.test(type)) return type
  if (/^multipart\//i.test(type)) return MULTIPART
  if (/^text\//i.test(type)) return 'text/plain'
  return isFile(schema) || /^(image|audio|video)\//i.test(type) ? BYTES : 'application/json'
}

function readMedia(type: string, media: Node, isSwagger: boolean): { part: Body; schema: Node } {
  const declared = recordOf(media.schema)
  const mediaType = concreteType(textOf(type), declared)
  const kind = kindOf(mediaType)
  const part: Body = { kind, mediaType, encodings: {} }
  const shape = flatten(declared).type
  if (kind === 'binary') return { part, schema: fileSchema(declared) }
  if (kind === 'text') {
    const asText = { type: 'string', description: `The body, as ${mediaType}` }
    return { part, schema: shape === 'string' ? declared : asText }
  }
  if (kind === 'json') {
    const isPatch = /json-patch/i.test(mediaType) && shape !== 'array'
    return { part, schema: isPatch ? JSON_PATCH : declared }
  }
  const encodings = Object.entries(recordOf(media.encoding))
  part.encodings = Object.fromEntries(
    encodings.map(([name, node]) => [name, partEncoding(recordOf(node), isSwagger)]),
  )
  if (kind === 'form')
    return { part, schema: shape ? declared : { allOf: [declared], type: 'object' } }
  const { schema, files } = withFiles(declared)
  return { part: { ...part, files }, schema }
}

/** The types that a body can be sent as, the likeliest first, and one schema for them. */
export function readBody(
  node: Node,
  isSwagger: boolean,
  note: Note,
): (Described<Body[]> & { takesOtherTypes: boolean }) | undefined {
  const missing = unresolved(node)
  if (missing) throw new Unsupported(missing)
  const content = Object.entries(recordOf(node.content)).slice(0, MAX_TYPES)
  const rank = ({ kind, mediaType }: Body) =>
    2 * PREFERENCE.indexOf(kind) + (/^application\/json\b(?!-)/i.test(mediaType) ? 0 : 1)
  const offers = content
    .map(([type, media]) => ({ ...readMedia(type, recordOf(media), isSwagger), media }))
    .sort((a, b) => rank(a.part) - rank(b.part))
    .filter(({ part }, at, all) => all.findIndex((o) => o.part.mediaType === part.mediaType) === at)
  const [first] = offers
  if (!first) return undefined
  const isRaw = ({ kind }: Body) => kind === 'text' || kind === 'binary'
  if (first.part.kind === 'text' && first.schema !== recordOf(first.media).schema)
    note(`Its ${first.part.mediaType} body is taken as text, and is not checked.`)
  // Beside a structure, a schema for text would make any string pass for a body.
  const described = offers.filter(({ part }) => part === first.part || !isRaw(part))
  const schemas = [...new Set(described.map(({ schema }) => schema))]
  const parts = offers.map(({ part, schema }): Body => {
    if (part !== first.part && isRaw(part)) return { ...part, isUnchecked: true }
    return schemas.length > 1 ? { ...part, branch: schemas.indexOf(schema) } : part
  })
  const { example, examples } = recordOf(first.media)
  const schema = schemas.length > 1 ? { anyOf: schemas } : first.schema
  return {
    part: parts,
    schema: withProse(schema, { description: node.description, example, examples }),
    required: node.required === true,
    takesOtherTypes: content.some(([type]) => type.includes('*')) && isRaw(first.part),
  }
}
