import { CodedError } from '@keywick/support'

/** A refused definition, schedule or request, or the reason why a run's `signal` aborted. */
export class JobError extends CodedError<
  | 'invalid_definition'
  | 'invalid_cron'
  | 'invalid_time_zone'
  | 'not_found'
  | 'not_started'
  | 'needs_setup'
  | 'already_running'
  | 'cancelled'
  | 'timeout'
  | 'interrupted'
  | 'no_queue'
> {
  override name = 'JobError'
}
