export { installInClient } from './client-install.js'
export { type ClientServer, readClientServers } from './client-servers.js'
export { type ClientName, clientSetups, type McpServerAddress } from './client-setups.js'
export { McpClientError } from './errors.js'
