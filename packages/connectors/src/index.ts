export type { HourlyStats } from './audit/run-stats.js'
export { RUN_STATUSES, type Run, type RunFilter, type RunStatus, type Runs } from './audit/runs.js'
export type { Call, CallOrigin, Outcome } from './call.js'
export { CONNECTOR_HEADER } from './calls/bound-fetch.js'
export type { CallObserver } from './calls/executor.js'
export { ConnectorService, type ConnectorServiceOptions } from './connector-service.js'
export {
  type Connector,
  type ConnectorSpec,
  type DocumentNote,
  type DocumentReader,
  defineConnector,
  type JsonSchema,
  type Operation,
  type OperationBuilder,
  type OperationContext,
  type OperationSpec,
} from './define.js'
export { ConnectorError } from './errors.js'
export type { Approval, Approvals } from './guards/approvals.js'
export { type DocumentSource, MAX_DOCUMENT_BYTES } from './instances/document-source.js'
export type { DocumentSummary } from './instances/documents.js'
export type { Instance, OperationState } from './instances/instance.js'
