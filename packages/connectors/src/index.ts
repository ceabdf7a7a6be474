export type { ConnectorServiceOptions } from './assemble.js'
export { RUN_STATUSES, type Run, type RunStatus, type RunSummary } from './audit/run.js'
export type { RunFilter } from './audit/run-filter.js'
export type { LogUsage, RunSpace } from './audit/run-space.js'
export type { HourlyStats } from './audit/run-stats.js'
export type { Runs } from './audit/runs.js'
export type { Call, CallOrigin, Outcome, ResultFile } from './call.js'
export type { CallObserver } from './calls/executor.js'
export type { DryRun, Rules, Trial } from './calls/rules.js'
export type {
  CheckContext,
  Connector,
  DocumentNote,
  DocumentReader,
  InstanceContext,
  JsonSchema,
  OpenContext,
  Operation,
  OperationChanges,
  OperationContext,
  OperationState,
  RequestOutline,
  ResourceState,
  UpstreamSpec,
} from './connector.js'
export { ConnectorService } from './connector-service.js'
export type { Connection, ConnectOffer, Credentials } from './credentials/credentials.js'
export { CONNECTOR_HEADER } from './credentials/fixed.js'
export type { CredentialFailure } from './credentials/health.js'
export { upstreamSettings } from './credentials/upstream-settings.js'
export type { DecidingRule } from './deciding-rule.js'
export {
  type ConnectorSpec,
  defineConnector,
  type OperationBuilder,
  type OperationRunContext,
  type OperationSpec,
  type TypedConnector,
} from './define.js'
export { ConnectorError } from './errors.js'
export type { Approval, Approvals } from './guards/approvals.js'
export type { CheckResult } from './instances/check.js'
export { type DocumentSource, MAX_DOCUMENT_BYTES } from './instances/document-source.js'
export type { DocumentSummary } from './instances/documents.js'
export type { Instance } from './instances/instance.js'
export type { NewInstance } from './instances/instance-store.js'
export type { Review } from './instances/reviews.js'
export type { FetchedDocument } from './instances/supply.js'
export { jsonSchemaInput } from './json-schema-input.js'
export type { KeptResults } from './results/kept-results.js'
export { containStrayError } from './stray-errors.js'
