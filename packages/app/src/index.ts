export type { ModuleState } from '@keywick/configs'
export type {
  CheckContext,
  Connector,
  OpenContext,
  OperationRunContext as OperationContext,
  TypedConnector,
} from '@keywick/connectors'
export { defineConnector, upstreamSettings } from '@keywick/connectors'
export { httpConnector } from '@keywick/connectors/http'
export { openapiConnector } from '@keywick/connectors/openapi'
export type { Job, JobRunContext as JobContext } from '@keywick/job'
export { currentJob, defineJob } from '@keywick/job'
export { defaultTags } from '@keywick/tags'
export type { Tool, ToolRequestContext as ToolContext } from '@keywick/tool'
export { defineTool } from '@keywick/tool'
export { defineView, html, raw } from '@keywick/webui'
export { type App, createApp, type MountableApp } from './create-app.js'
export { AppError } from './errors.js'
export { CallError } from './modules/call.js'
export type { NodeHandler } from './node-handler.js'
export type { AppOptions, ExtraCommand } from './options.js'
export type { Connection } from './routes.js'
