import { CodedError } from '@keywick/support'

type SqlErrorCode =
  | 'invalid_input'
  | 'invalid_document'
  | 'forbidden'
  | 'not_found'
  | 'timeout'
  | 'too_large'
  | 'upstream_failed'

/** A statement, a document or a database that is refused. */
export class SqlError extends CodedError<SqlErrorCode> {
  override name = 'SqlError'
}

export const notAQuery = () =>
  new SqlError(
    'forbidden',
    'This operation is read-only, and takes one statement that returns rows. Changes go through "execute".',
  )

export const ownDatabase = () =>
  new SqlError(
    'forbidden',
    "This is a Keywick database, which holds keys and everyone's calls. An admin must set another url.",
  )

export const privilegedRole = (power: string) =>
  new SqlError(
    'forbidden',
    `The database role ${power}, which a read-only transaction does not restrain. An admin must give the url of a role with fewer rights, or accept the risk by setting allow_privileged_role=true.`,
  )

export function timedOut(seconds: number, { writes }: { writes?: boolean }): SqlError {
  const warning = writes ? ' It may have committed just then: check before you repeat it.' : ''
  return new SqlError(
    'timeout',
    `The statement passed its time limit of ${seconds} s, and was stopped.${warning}`,
  )
}
