import type { Call } from '../call.js'
import type { Operation } from '../connector.js'
import { ConnectorError } from '../errors.js'
import type { Instance } from '../instances/instance.js'
import { isReadOnly } from '../instances/read-only-marks.js'

/** Refuses an operation that may write, to a token or a call that may only read. */
export function checkReadOnly(
  { user, readOnly }: Call,
  instance: Instance,
  operation: Operation,
): void {
  const byToken = user.token?.readOnly
  if (!(byToken || readOnly) || isReadOnly(instance, operation)) return
  const refusal = `The operation "${operation.key}" is not read-only`
  throw byToken
    ? new ConnectorError(
        'read_only_token',
        `${refusal}, and this token may only read. It needs a token or a connection that may write.`,
      )
    : new ConnectorError('not_read_only', `${refusal}, so it did not run.`)
}
