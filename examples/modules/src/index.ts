import { type AppOptions, httpConnector, openapiConnector } from '@keywick/app'
import { mcpConnector } from '@keywick/connector-mcp'
import { sqlConnector } from '@keywick/connector-sql'
import { convertText } from './convert-text.js'
import { crudcrud } from './crudcrud.js'
import { mcpDocs } from './mcp-docs.js'
import { siteCheck } from './site-check.js'

/** What the example server, worker and command share, so that they use one database. */
export const exampleApp: AppOptions = {
  name: 'keywick',
  version: '0.1.0',
  title: 'Keywick',
  connectors: [httpConnector, crudcrud, openapiConnector, mcpConnector, sqlConnector],
  jobs: [siteCheck],
  tools: [convertText, mcpDocs],
}
