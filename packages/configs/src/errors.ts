import { CodedError } from '@keywick/support'

type Code =
  | 'invalid_schema'
  | 'invalid_value'
  | 'unknown_key'
  | 'cannot_regenerate'
  | 'invalid_key'
  | 'wrong_key'
  | 'locked'
  | 'not_started'
  | 'state_limit'

/** A refused setting, schema or encryption key. */
export class ConfigError extends CodedError<Code> {
  override name = 'ConfigError'
  /** For `invalid_value`: what is wrong with each field, by key. */
  readonly problems: Readonly<Record<string, string>>

  constructor(code: Code, message: string, problems: Record<string, string> = {}) {
    super(code, message)
    this.problems = problems
  }
}
