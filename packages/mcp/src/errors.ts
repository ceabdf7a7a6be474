import { CodedError } from '@keywick/support'

/** A client's configuration file that cannot be changed. */
export class McpClientError extends CodedError<'invalid_config' | 'unwritable'> {
  override name = 'McpClientError'
}

/** A tool's argument that cannot be used. The message says what to send instead. */
export class ArgumentError extends CodedError<'invalid_argument'> {
  override name = 'ArgumentError'

  constructor(message: string) {
    super('invalid_argument', message)
  }
}
