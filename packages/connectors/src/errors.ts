import { CodedError } from '@keywick/support'

export type ConnectorErrorCode =
  | 'invalid_definition'
  | 'invalid_label'
  | 'invalid_retention'
  | 'not_found'
  | 'ambiguous'
  | 'locked'
  | 'disabled'
  | 'orphaned'
  | 'unknown_operation'
  | 'operation_off'
  | 'not_read_only'
  | 'read_only_token'
  | 'needs_setup'
  | 'not_connected'
  | 'credential_refused'
  | 'invalid_input'
  | 'invalid_result'
  | 'invalid_token'
  | 'not_retryable'
  | 'timeout'
  | 'cancelled'
  | 'too_large'
  | 'upstream_failed'
  | 'audit_failed'
  | 'not_started'
  | 'not_loaded'
  | 'invalid_limit'
  | 'invalid_state'
  | 'invalid_document'
  | 'rate_limited'
  | 'busy'
  | 'too_many_requests'
  | 'not_pending'
  | 'forbidden'
  | 'invalid_rules'
  | 'invalid_fields'
  | 'denied_by_rule'

/** A refused definition, change or call. */
export class ConnectorError extends CodedError<ConnectorErrorCode> {
  override name = 'ConnectorError'
}

/** A refusal that will pass. */
export class RetryLaterError extends ConnectorError {
  readonly retryAfterSeconds: number

  constructor(code: ConnectorErrorCode, message: string, retryAfterSeconds: number) {
    super(code, message)
    this.retryAfterSeconds = retryAfterSeconds
  }
}
