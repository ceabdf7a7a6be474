import { defaultTags } from '@keywick/tags'
import { z } from 'zod'
import type { Connector, Operation } from './connector.js'
import { dropFixedQuery } from './credentials/fixed.js'
import { HEADER_NAME, HEADER_VALUE } from './credentials/lines.js'
import { probe } from './credentials/probe.js'
import { routeOf } from './credentials/route.js'
import { upstreamSettings } from './credentials/upstream-settings.js'
import { defineConnector } from './define.js'
import {
  baseUrlSetting,
  CHECK_PATH_ADVICE,
  checkPathSetting,
  urlBelow,
} from './http/confined-request.js'
import { normaliseBody, readInput, writeInput } from './http/input.js'
import { outlineOf } from './http/outline.js'
import { ACCEPT, buildRequest, unsentParts, urlOf } from './http/request.js'
import { send } from './http/send.js'

const config = z.object({
  baseUrl: baseUrlSetting,
  authHeader: z
    .string()
    .regex(HEADER_NAME, 'Give only the name of the header; its value goes in auth_value')
    .default('Authorization')
    .describe('The name of the header that carries the credential.'),
  authValue: z
    .string()
    .regex(HEADER_VALUE, 'A header value is one line of plain characters')
    .optional()
    .meta({ secret: true })
    .describe('The whole value of that header, such as "Bearer abc123".'),
  description: z
    .string()
    .max(2000)
    .optional()
    .meta({ widget: 'textarea' })
    .describe('Tells an LLM what this API is and which paths it has.'),
  checkPath: checkPathSetting,
  ...upstreamSettings,
})

type Config = z.output<typeof config>
type Input = z.output<typeof writeInput>

const sending =
  (method: string) =>
  (context: { input: Input; config: Readonly<Config>; fetch: typeof fetch }) => {
    const { baseUrl, authHeader, authValue } = context.config
    const request = buildRequest(method, context.input, baseUrl)
    if (authValue) request.headers[authHeader.toLowerCase()] = authValue
    return send(request, { fetch: context.fetch, baseUrl })
  }

const connector = defineConnector({
  key: 'http',
  name: 'HTTP API',
  description: 'Sends requests to a REST API.',
  describeInstance: ({ description }) => description,
  icon: '🌐',
  config,
  defaultTags: [defaultTags.api],
  upstream: { keySetting: 'authValue', keyOptions: ['authHeader'] },
  check({ config: { baseUrl, checkPath = '', authHeader, authValue }, fetch }) {
    const headers = { accept: ACCEPT, ...(authValue && { [authHeader]: authValue }) }
    return probe(fetch, { url: urlBelow(baseUrl, checkPath), headers }, CHECK_PATH_ADVICE)
  },
  operations: (op) => {
    const writing = (method: string, description: string) =>
      op({ name: method, description, input: writeInput, destructive: true, run: sending(method) })
    return {
      get: op({
        name: 'GET',
        description: 'Read a record or list records.',
        input: readInput,
        readOnly: true,
        run: sending('GET'),
      }),
      post: writing('POST', 'Create a record or start an action.'),
      put: writing('PUT', 'Replace a record.'),
      patch: writing('PATCH', 'Update part of a record.'),
      delete: writing('DELETE', 'Delete a record.'),
    }
  },
})

for (const operation of connector.operations.values()) {
  const method = operation.name
  Object.assign(operation, {
    isTidy: true,
    request(input, settings) {
      const { baseUrl } = settings as Config
      const { body, content_type: mediaType } = input as Input
      const url = urlOf(input as Input, method, baseUrl)
      const fixed = routeOf(connector, settings).home?.fixed
      if (fixed) dropFixedQuery(fixed, url)
      return outlineOf({ method, url, body, mediaType }, baseUrl)
    },
    normalise(input, settings, notes) {
      const { baseUrl } = settings as Partial<Config>
      if (baseUrl)
        notes.push(...unsentParts(input, baseUrl, routeOf(connector, settings).home?.fixed))
      return normaliseBody(input)
    },
  } satisfies Partial<Operation>)
}

/** Calls any HTTP API below a base URL, with a credential that the caller never sees. */
export const httpConnector: Connector = connector
