import { DEFAULT_TIMEOUT_MS, type Operation } from '../connector.js'
import { outlineOf } from '../http/outline.js'
import { isFileValue } from '../http/request-body.js'
import { send } from '../http/send.js'
import { cautionFor } from './caution.js'
import { bodiesOf, Checks } from './checks.js'
import type { Endpoint, Schema } from './endpoint.js'
import { withoutFixed } from './fixed-inputs.js'
import { followsLinks, NEXT_URL, spreadLink } from './next-url.js'
import { buildRequest, fillPath, urlOf } from './request.js'
import { matchPath, narrowerThan } from './routes.js'
import type { Settings } from './settings.js'
import { listOf, recordOf } from './values.js'

/** The required parameters whose value the document gives, such as a version header. */
function presetsOf({ parameters, inputSchema }: Endpoint): Map<string, unknown> {
  const presets = new Map<string, unknown>()
  for (const { property } of parameters) {
    if (!listOf(inputSchema.required).includes(property)) continue
    const schema = recordOf(recordOf(inputSchema.properties)[property])
    const [only, another] = listOf(schema.enum)
    const value = schema.default ?? schema.const ?? (another === undefined ? only : undefined)
    if (value !== undefined && value !== null && value !== '') presets.set(property, value)
  }
  return presets
}

function withoutPresets(schema: Schema, presets: Map<string, unknown>): Schema {
  if (presets.size === 0) return schema
  const { required: all, ...rest } = schema
  const required = listOf(all).filter((name) => !presets.has(String(name)))
  return required.length > 0 ? { ...rest, required } : rest
}

const endpoints = new WeakMap<Operation, Endpoint>()

export const endpointOf = (operation: Operation) => endpoints.get(operation)

export function toOperation(endpoint: Endpoint, all: readonly Endpoint[]): Operation {
  const { key, name, description, method, path } = endpoint
  const readOnly = method === 'GET' || method === 'HEAD'
  const presets = presetsOf(endpoint)
  const inputSchema = withoutPresets(endpoint.inputSchema, presets)
  const checks = new Checks(endpoint, inputSchema)
  const shownHeaders = ['etag', ...(endpoint.responseHeaders ?? [])]
  const typeInput = endpoint.choices?.contentType
  const takesFile = bodiesOf(endpoint).every(({ kind }) => kind === 'binary' || kind === 'text')
  let twins: Endpoint[] | undefined
  const operation: Operation = {
    key,
    name,
    description,
    route: `${method} ${path}`,
    destructive: !readOnly,
    readOnly,
    timeoutMs: DEFAULT_TIMEOUT_MS,
    isTidy: true,
    inputSchema,
    get caution() {
      return method === 'GET' ? cautionFor(endpoint) : undefined
    },
    get input() {
      return checks.strict
    },
    checkerFor: (config) => ((config as Settings).checkInputs ? checks.strict : checks.lenient),
    normalise(given, config) {
      const { baseUrl } = config as Partial<Settings>
      const hasLink = given[NEXT_URL] != null && baseUrl && followsLinks(endpoint)
      let input = hasLink ? spreadLink(endpoint, given, baseUrl) : given
      const ownType = takesFile && isFileValue(input.body) && input.body.content_type
      if (ownType && typeInput) input = { [typeInput]: ownType, ...input }
      if (presets.size === 0) return input
      const unset = [...presets].filter(([property]) => input[property] == null)
      return { ...input, ...Object.fromEntries(unset) }
    },
    request(input, config) {
      const { baseUrl } = config as Settings
      const url = urlOf(endpoint, input, baseUrl)
      const mediaType = checks.bodyFor(input)?.mediaType
      const outline = outlineOf(
        { method, url, body: endpoint.body && input.body, mediaType },
        baseUrl,
      )
      const rest = input[NEXT_URL]
      if (typeof rest === 'string' && followsLinks(endpoint))
        outline.undeclared = Object.fromEntries(new URLSearchParams(rest))
      return outline
    },
    twinsFor(input) {
      twins ??= narrowerThan(endpoint, all)
      if (twins.length === 0) return undefined
      // Many servers route without regard to letter case.
      const filled = fillPath(endpoint, input).toLowerCase()
      return twins.flatMap((twin) => (matchPath(twin.path.toLowerCase(), filled) ? twin.key : []))
    },
    without(isFixed) {
      const narrower = withoutFixed(endpoint, isFixed)
      return narrower && toOperation(narrower, all)
    },
    run({ input, config, fetch }) {
      const settings = config as Settings
      const request = buildRequest(endpoint, input, checks.bodyFor(input), settings)
      return send(request, { fetch, baseUrl: settings.baseUrl, shownHeaders })
    },
  }
  endpoints.set(operation, endpoint)
  return operation
}
