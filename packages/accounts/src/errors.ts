import { CodedError } from '@keywick/support'

/** A refused change to a user, password or token. */
export class AccountError extends CodedError<
  | 'not_found'
  | 'invalid_email'
  | 'invalid_name'
  | 'invalid_expiry'
  | 'invalid_limits'
  | 'duplicate_email'
  | 'duplicate_identity'
  | 'weak_password'
  | 'last_admin'
  | 'inactive_user'
  | 'too_many_tokens'
  | 'not_started'
> {
  override name = 'AccountError'
}
