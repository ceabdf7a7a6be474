import { printable } from '@keywick/support'
import type { DocumentNote, DocumentReader } from '../connector.js'
import type { Endpoint, Parameter } from './endpoint.js'
import { toInputSchema } from './input-schema.js'
import { Subtypes } from './merge-schemas.js'
import { invalid, parseDocument } from './parse.js'
import { passwordFieldsOf } from './password-fields.js'
import { type Place, picker, placesOf } from './places.js'
import { needsSignIn, preferredWay, readAuth, schemesOf } from './read-auth.js'
import { readBody, swaggerBody } from './read-body.js'
import { readFlows } from './read-flows.js'
import { type Described, declaredParameters, readParameter } from './read-inputs.js'
import { readResponses } from './read-responses.js'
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

type CompileOptions = Parameters<DocumentReader['compile']>[2]

const MAX_OPERATIONS = 10_000
const MAX_PARAMETERS = 500
const MAX_STORED_LENGTH = 32 * 1024 * 1024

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
    ? swaggerBody(declared, operation.consumes ?? document.consumes, method)
    : operation.requestBody
  if (!node) return undefined
  if (method !== 'GET' && method !== 'HEAD') return readBody(recordOf(node), isSwagger, note)
  const problem = `A ${method} request cannot have a body.`
  if (recordOf(node).required === true) throw new Unsupported(problem)
  note(problem)
  return undefined
}

/** An input that chooses a media type. */
const typeChoice = (description: string, types?: string[]): Described<undefined> => ({
  part: undefined,
  schema: { type: 'string', description, enum: types },
  required: false,
})

/** OpenAPI says to ignore a parameter for `Accept`, but documents put a needed version there. */
function demandedAccept(declared: Node[]): string | undefined {
  const node = declared.find((each) => each.in === 'header' && /^accept$/i.test(textOf(each.name)))
  const value = node?.required === true ? textOf(recordOf(node.schema ?? node).default) : ''
  return /^[\x20-\x7e]{3,}$/.test(value) ? value : undefined
}

function readEndpoint(place: Place, subtypes: Subtypes, note: Note): Omit<Endpoint, 'key'> {
  const { document, item, operation, method, path } = place
  const missing = unresolved(operation)
  if (missing) throw new Unsupported(missing)
  if (method === 'TRACE') throw new Unsupported('TRACE would echo the credential.')
  if (method === 'CONNECT' || !/^[A-Z-]{1,30}$/.test(method))
    throw new Unsupported('That method cannot be sent.')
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

  const responses = readResponses(document, operation)
  const [firstBody, ...otherBodies] = body?.part ?? []
  const choose = (name: string, choice: Described<undefined>) => {
    const property = unusedName(taken.has(name) ? `header_${name}` : name, taken)
    inputs.push([property, choice])
    return property
  }
  const bodyTypes = body?.takesOtherTypes ? undefined : body?.part.map(({ mediaType }) => mediaType)
  const choices = {
    accept:
      responses.types.length > 1
        ? choose('accept', typeChoice('The media type to ask for', responses.types))
        : undefined,
    contentType:
      otherBodies.length > 0 || body?.takesOtherTypes
        ? choose('content_type', typeChoice('How the body is sent. Default: as fits it', bodyTypes))
        : undefined,
  }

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
    body: firstBody,
    otherBodies: otherBodies.length > 0 ? otherBodies : undefined,
    accept: demandedAccept(declared) ?? responses.types[0],
    choices: choices.accept || choices.contentType ? choices : undefined,
    responseHeaders: responses.headers.length > 0 ? responses.headers : undefined,
    auth,
    inputSchema: toInputSchema(root, subtypes, note),
  }
}

/** Boils a document down to its endpoints. Each operation becomes one, or is listed as left out. */
export async function compile(text: string, source: string, options: CompileOptions = {}) {
  const document = await parseDocument(text, source, options.readNeighbour)
  const notes: DocumentNote[] = []
  const add = (where: string, problem: string, skipped: boolean) =>
    notes.push({ where: textOf(where, 300), problem, skipped })

  const everywhere = placesOf(document, (path, why) => add(path, why, true))
  const isPicked = picker(everywhere, options.only ?? [], source)
  if (everywhere.filter(isPicked).length > MAX_OPERATIONS) {
    throw invalid(
      `${source} has more than ${MAX_OPERATIONS} operations. Pick some tags or paths with --only.`,
    )
  }

  const subtypes = new Subtypes(document)
  const keys = new Set<string>()
  const ids = new Set(everywhere.map(idOf))
  const endpoints: Endpoint[] = []
  let length = 0
  for (const place of everywhere.filter(isPicked)) {
    const where = `${place.method} ${place.path}`
    const problems = new Set<string>()
    try {
      const endpoint = readEndpoint(place, subtypes, (problem) => problems.add(problem))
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
      throw invalid(
        `The schemas of ${source} come to more than 32 MiB. Pick some tags or paths with --only.`,
      )
  }

  const firstFault = notes.find(({ skipped }) => skipped)
  const oauthSettings = readFlows(document, everywhere.filter(isPicked), serverOf(document))
  for (const [name, scheme] of Object.entries(schemesOf(document))) {
    if (needsSignIn(scheme) && !oauthSettings)
      add(
        `Security scheme ${name}`,
        'None of its flows can be run. Set the OAuth settings yourself, or an access token as the credential.',
        false,
      )
  }
  const webhooks = Object.keys(recordOf(document.webhooks ?? document['x-webhooks'])).length
  if (webhooks > 0) add('Webhooks', `The API sends these ${webhooks}; they cannot be called.`, true)
  if (everywhere.length === 0 && notes.length === 0)
    throw invalid(`${source} has no operations under "paths".`)

  const title = printable(textOf(recordOf(document.info).title)) || 'Untitled API'
  const refusal =
    endpoints.length === 0 && firstFault
      ? `None of the operations in ${source} can be read. ${firstFault.where}: ${firstFault.problem} For a document in several files, import the main file by command.`
      : undefined
  const passwordFields = passwordFieldsOf(document)
  return {
    title,
    server: serverOf(document),
    notes,
    content: { endpoints },
    refusal,
    passwordFields,
    keyPlace: preferredWay(endpoints.find(({ auth }) => auth?.length)?.auth ?? [], false),
    oauthSettings,
  }
}
