import { defaultTags } from '@keywick/tags'
import type { Connector } from './connector.js'
import { defineConnector } from './define.js'
import type { Endpoint } from './openapi/endpoint.js'
import { type Settings, settings } from './openapi/settings.js'

/** Turns an OpenAPI 3.0 to 3.2 or Swagger 2.0 document into operations. Each instance has its own. */
export const openapiConnector: Connector = {
  ...defineConnector({
    key: 'openapi',
    name: 'OpenAPI',
    description: 'Calls an API that an OpenAPI document describes.',
    describeInstance: ({ description }) => description,
    icon: '📘',
    config: settings,
    defaultTags: [defaultTags.api],
    upstream: {
      keySetting: 'credential',
      keyOptions: ['auth', 'authName', 'authPrefix', 'username'],
    },
    check: async (context) => (await import('./openapi/check.js')).check(context),
    operations: () => ({}),
  }),
  documentReader: {
    async compile(text, source, options) {
      const { compile } = await import('./openapi/compile.js')
      return compile(text, source, options)
    },
    async operations(content) {
      const { toOperation } = await import('./openapi/operation.js')
      const { endpoints } = content as { endpoints: Endpoint[] }
      return endpoints.map((endpoint) => toOperation(endpoint, endpoints))
    },
    async authorize(request, config, operations) {
      const { addUsualCredential } = await import('./openapi/check.js')
      addUsualCredential(request, config as Settings, operations)
    },
    initialState({ change, config }) {
      const { newOperations } = config as Settings
      return change === 'added' && newOperations !== 'auto' ? newOperations : undefined
    },
  },
}
