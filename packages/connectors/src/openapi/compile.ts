import { printable } from '@keywick/support'
import type { DocumentNote } from '../define.js'
import type { Endpoint, Parameter } from './endpoint.js'
import { toInputSchema } from './input-schema.js'
import { invalid, parseDocument } from './parse.js'
import { needsSignIn, readAuth, schemesOf } from './read-auth.js'
import {
  type Described,
  declaredParameters,
  readBody,
  readParameter,
  swaggerBody,
} from './read-inputs.js'
import {
  listOf,
  type Node,
  type Note,
  proseOf,
  recordOf,
  textOf,
  Unsupported,
  unresolved,
} from './values.js'

const MAX_OPERATIONS = 10_000
const MAX_PARAMETERS = 500
const MAX_STORED_LENGTH = 32 * 1024 * 1024
const METHODS = /^(get|head|post|put|patch|delete|options|trace)$/i

/** One operation, where it stands in its document. */
interface Place {
  document: Node
  item: Node
  operation: Node
  method: string
  path: string
}

function unusedName(wanted: string, taken: Set<string>): string {
  let name = wanted
  for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`
  taken.add(name)
  return name
}

const asKey = (text: string, unfit: RegExp) =>
  text.replace(unfit, '_').replace(/^_|_$/g, '').slice(0, 120)
const idOf = ({ operation }: Place) =>
  asKey(textOf(operation.operationId).normalize('NFKC'), /[^\w./-]+/g)

function serverOf(node: Node): string | undefined {
  if (node.host)
    return `${textOf(listOf(node.schemes)[0]) || 'https'}://${textOf(node.host)}${textOf(node.basePath)}`
  const { url, variables } = recordOf(listOf(node.servers)[0])
  const fill = (whole: string, name: string) =>
    textOf(recordOf(recordOf(variables)[name]).default) || whole
  return textOf(url).replace(/\{([^{}]*)\}/g, fill) || undefined
}

function bodyOf({ document, operation, method }: Place, declared: Node[], note: Note) {
  const isSwagger = !document.openapi
  const node = isSwagger
    ? swaggerBody(declared, operation.consumes ?? document.consumes)
    : operation.requestBody
  if (!node) return undefined
  if (method !== 'GET' && method !== 'HEAD') return readBody(recordOf(node), isSwagger, note)
  const problem = `A ${method} request cannot have a body.`
  if (recordOf(node).required === true) throw new Unsupported(problem)
  note(problem)
  return undefined
}

function acceptOf({ document, operation }: Place): string | undefined {
  const answers = Object.entries(recordOf(operation.responses)).filter(([status]) =>
    status.startsWith('2'),
  )
  const types = [
    ...answers.flatMap(([, response]) => Object.keys(recordOf(recordOf(response).content))),
    ...listOf(operation.produces ?? document.produces).map((type) => textOf(type)),
  ].filter((type) => /^[\x20-\x7e]{3,200}$/.test(type))
  return (
    types.find((type) => type === 'application/json') ??
    types.find((type) => /json/i.test(type)) ??
    types[0]
  )
}

function readEndpoint(place: Place, note: Note): Omit<Endpoint, 'key'> {
  const { document, item, operation, method, path } = place
  const missing = unresolved(operation)
  if (missing) throw new Unsupported(missing)
  if (method === 'TRACE') throw new Unsupported('TRACE would echo the credential.')
  if (!path.startsWith('/') || path.length > 2000)
    throw new Unsupported('A path starts with "/" and has at most 2,000 characters.')
  const server = serverOf(operation) ?? serverOf(item)
  if (server && server !== serverOf(document))
    note(`It names a server of its own, ${server}, but is sent to the base URL.`)
  if (operation.callbacks) note('Its callbacks are not received.')

  const auth = readAuth(document, operation, note)
  const isCredential = (node: Node) =>
    auth?.some(
      (way) =>
        'name' in way &&
        way.type === node.in &&
        way.name.toLowerCase() === textOf(node.name).toLowerCase(),
    )
  const declared = declaredParameters(item, operation, note)
  const placeholders = new Set([...path.matchAll(/\{([^{}]+)\}/g)].map(([, name]) => name))
  for (const name of placeholders) {
    if (!declared.some((node) => node.in === 'path' && node.name === name))
      declared.push({ name, in: 'path', type: 'string', schema: { type: 'string' } })
  }
  if (declared.length > MAX_PARAMETERS)
    throw new Unsupported(`It has more than ${MAX_PARAMETERS} parameters.`)

  const body = bodyOf(place, declared, note)
  const taken = new Set(['__proto__', 'constructor', ...(body ? ['body'] : [])])
  const inputs: [string, Described<unknown>][] = []
  const parameters: Parameter[] = []
  for (const node of declared) {
    if (node.in === 'body' || node.in === 'formData' || isCredential(node)) continue
    const described = readParameter(node, !document.openapi, note)
    if (!described) continue
    const { name, in: where } = described.part
    if (where === 'path' && !placeholders.has(name)) {
      note(`The path has no place for the parameter "${name}".`)
      continue
    }
    const property = unusedName(taken.has(name) ? `${where}_${name}` : name, taken)
    parameters.push({ ...described.part, property })
    inputs.push([property, described])
  }
  if (body) inputs.push(['body', body])

  const route = `${method} ${path}`
  const summary = textOf(operation.summary, 120)
  const description = proseOf(operation.description, 1000) || summary
  const root = {
    type: 'object',
    properties: Object.fromEntries(inputs.map(([property, { schema }]) => [property, schema])),
    required: inputs.flatMap(([property, { required }]) => (required ? property : [])),
    additionalProperties: false,
  }
  return {
    name: summary || textOf(operation.operationId, 120) || textOf(route, 120),
    description: `${operation.deprecated === true ? 'Deprecated. ' : ''}${route}${description && `: ${description}`}`,
    method,
    path,
    parameters,
    body: body?.part,
    accept: acceptOf(place),
    auth,
    inputSchema: toInputSchema(root, note),
  }
}

/** Boils a document down to its endpoints. Each operation becomes one, or is listed as left out. */
export async function compile(text: string, source: string) {
  const document = await parseDocument(text, source)
  const notes: DocumentNote[] = []
  const add = (where: string, problem: string, skipped: boolean) =>
    notes.push({ where: textOf(where, 300), problem, skipped })

  const places = Object.entries(recordOf(document.paths)).flatMap(([path, value]): Place[] => {
    if (path.startsWith('x-')) return []
    const item = recordOf(value)
    const missing = unresolved(item)
    if (missing) add(path, missing, true)
    return Object.keys(item)
      .filter((name) => METHODS.test(name))
      .map((name) => ({
        document,
        item,
        path,
        method: name.toUpperCase(),
        operation: recordOf(item[name]),
      }))
  })
  if (places.length > MAX_OPERATIONS)
    throw invalid(`${source} has more than ${MAX_OPERATIONS} operations.`)

  const keys = new Set<string>()
  const ids = new Set(places.map(idOf))
  const endpoints: Endpoint[] = []
  let length = 0
  for (const place of places) {
    const where = `${place.method} ${place.path}`
    const problems = new Set<string>()
    try {
      const endpoint = readEndpoint(place, (problem) => problems.add(problem))
      // A made-up key never takes one that the document gives to another operation.
      const key = idOf(place) || unusedName(asKey(where.toLowerCase(), /[^a-z\d]+/g), ids)
      endpoints.push({ key: unusedName(key, keys), ...endpoint })
      length += JSON.stringify(endpoint).length
      for (const problem of problems) add(where, problem, false)
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error
      add(where, error.message, true)
    }
    if (length > MAX_STORED_LENGTH)
      throw invalid(`The schemas of ${source} come to more than 32 MiB. Split the document.`)
  }

  for (const [name, scheme] of Object.entries(schemesOf(document))) {
    if (needsSignIn(scheme))
      add(
        `Security scheme ${name}`,
        'No sign-in flow is run. Set an access token as the credential.',
        false,
      )
  }
  const webhooks = Object.keys(recordOf(document.webhooks ?? document['x-webhooks'])).length
  if (webhooks > 0) add('Webhooks', `The API sends these ${webhooks}; they cannot be called.`, true)
  if (places.length === 0 && notes.length === 0)
    throw invalid(`${source} has no operations under "paths".`)

  const title = printable(textOf(recordOf(document.info).title)) || 'Untitled API'
  return { title, server: serverOf(document), notes, content: { endpoints } }
}
