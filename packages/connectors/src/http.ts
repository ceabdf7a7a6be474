import { defaultTags } from '@keywick/tags'
import { z } from 'zod'
import { upstreamSettings } from './credentials/upstream-settings.js'
import { type Connector, defineConnector, type OperationContext } from './define.js'
import { ConnectorError } from './errors.js'
import { baseUrlSetting, confinedFetch, readBody, urlBelow } from './http/confined-request.js'

const config = z.object({
  baseUrl: baseUrlSetting,
  authHeader: z
    .string()
    .regex(
      /^[\w!#$%&'*+.^`|~-]+$/,
      'Give only the name of the header; its value goes in auth_value',
    )
    .default('Authorization')
    .describe('The name of the header that carries the credential.'),
  authValue: z
    .string()
    .regex(/^[\t\x20-\x7e\xa0-\xff]*$/, 'A header value is one line of plain characters')
    .optional()
    .meta({ secret: true })
    .describe('The whole value of that header, such as "Bearer abc123".'),
  description: z
    .string()
    .max(2000)
    .optional()
    .meta({ widget: 'textarea' })
    .describe('Tells an LLM what this API is and which paths it has.'),
  ...upstreamSettings,
})

const scalar = z.union([z.string(), z.number(), z.boolean()])
const readInput = z.object({
  path: z.string().max(8000).describe('Below the base URL, such as /users/42'),
  query: z
    .record(z.string(), z.union([scalar, z.array(scalar)]))
    .optional()
    .describe('Query parameters'),
})
const writeInput = readInput.extend({
  body: z
    .union([z.record(z.string(), z.unknown()), z.array(z.unknown())])
    .optional()
    .meta({ widget: 'json' })
    .describe('Sent as JSON'),
})

type Context = OperationContext<z.output<typeof writeInput>, z.output<typeof config>>

function urlOf(baseUrl: string, { path, query = {} }: Context['input']): URL {
  const url = urlBelow(baseUrl, path)
  const fixed = new URL(baseUrl).searchParams
  for (const [name, values] of Object.entries(query)) {
    if (fixed.has(name)) continue
    for (const value of [values].flat()) url.searchParams.append(name, String(value))
  }
  return url
}

const request =
  (method: string) =>
  async ({ input, config: settings, fetch }: Context) => {
    const url = urlOf(settings.baseUrl, input)
    // Many frameworks take it as the real method, which would get round that method's switch.
    if (url.searchParams.has('_method') || (input.body && '_method' in input.body)) {
      throw new ConnectorError(
        'invalid_input',
        'A call cannot set _method. Use the operation for that method.',
      )
    }
    const headers = new Headers({ accept: 'application/json, text/*;q=0.9, */*;q=0.5' })
    if (settings.authValue) headers.set(settings.authHeader, settings.authValue)
    if (input.body) headers.set('content-type', 'application/json')
    const body = input.body && JSON.stringify(input.body)
    const response = await confinedFetch(fetch, settings.baseUrl, url, { method, headers, body })
    return { status: response.status, body: await readBody(response) }
  }

/** Calls any HTTP API below a base URL, with a credential that the caller never sees. */
export const httpConnector: Connector = defineConnector({
  key: 'http',
  name: 'HTTP API',
  description: 'Sends requests to a REST API.',
  describeInstance: ({ description }) => description,
  icon: '🌐',
  config,
  defaultTags: [defaultTags.api],
  operations: (op) => {
    const writing = (method: string, description: string) =>
      op({ name: method, description, input: writeInput, destructive: true, run: request(method) })
    return {
      get: op({
        name: 'GET',
        description: 'Read a record or list records.',
        input: readInput,
        readOnly: true,
        run: request('GET'),
      }),
      post: writing('POST', 'Create a record or start an action.'),
      put: writing('PUT', 'Replace a record.'),
      patch: writing('PATCH', 'Update part of a record.'),
      delete: writing('DELETE', 'Delete a record.'),
    }
  },
})
