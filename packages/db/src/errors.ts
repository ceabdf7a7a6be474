import { CodedError } from '@keywick/support'

/** A database that cannot be opened, copied, restored or cleaned, is locked, silent or damaged, or comes from a newer release. */
export class DatabaseError extends CodedError<
  | 'invalid_url'
  | 'cannot_open'
  | 'locked'
  | 'newer_release'
  | 'backup_failed'
  | 'copy_failed'
  | 'erase_failed'
  | 'restore_failed'
  | 'timeout'
  | 'corrupt'
  | 'wrong_encoding'
> {
  override name = 'DatabaseError'
}
