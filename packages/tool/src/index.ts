export type { ToolContext, ToolHost, ToolPage, ToolRequestContext, ToolUser } from './context.js'
export {
  defineTool,
  type Tool,
  type ToolHandler,
  type ToolRouter,
  type ToolSpec,
} from './define.js'
export { ToolError } from './errors.js'
export type { ToolMeta, Visibility } from './meta.js'
export { containToolError } from './stray-errors.js'
export { ToolService, type ToolServiceOptions, type ToolState } from './tool-service.js'
