export {
  createMcpHandler,
  type McpHandler,
  type McpHandlerOptions,
  type NodeMcpHandler,
} from './http.js'
export type { McpOptions } from './options.js'
export { serveMcpStdio } from './stdio.js'
