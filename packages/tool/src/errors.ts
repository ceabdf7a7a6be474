import { CodedError } from '@keywick/support'

/** A refused definition or change, or a request that a tool cannot read. */
export class ToolError extends CodedError<
  'invalid_definition' | 'not_found' | 'bad_request' | 'not_started' | 'not_signed_in'
> {
  override name = 'ToolError'
}
