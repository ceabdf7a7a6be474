import { CodedError } from '@keywick/support'

/** A server that cannot be reached, or whose answer is of no use. */
export class McpServerError extends CodedError<
  'needs_setup' | 'upstream_failed' | 'timeout' | 'too_large' | 'operation_off' | 'invalid_document'
> {
  override name = 'McpServerError'
}

/** The server has not taken a request, so it is safe to send again in a new session. */
export class SessionForgotten extends McpServerError {}

/** Leaves room for the base64 of a result's files. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024

export const messageTooLarge = () =>
  new McpServerError(
    'too_large',
    'The MCP server sent a message of more than 16 MiB. Ask for less.',
  )

export const connectionEnded = () =>
  new McpServerError(
    'upstream_failed',
    'The connection to the MCP server ended before it answered.',
  )
