import { errorCode, errorMessage, isCodedError } from '@keywick/support'
import { ProtocolError, SdkErrorCode, SdkHttpError } from '@modelcontextprotocol/client'
import { connectionEnded, McpServerError, SessionForgotten } from './errors.js'
import { ANSWER_LOST } from './remote/http-transport.js'

export const timedOut = (seconds: number) =>
  new McpServerError(
    'timeout',
    `The MCP server did not answer within ${seconds} s. An admin can raise timeout_seconds.`,
  )

/** The server did not take the request, since it no longer knows the session. Some say so by 400. */
function isForgotten(error: unknown): boolean {
  if (!(error instanceof SdkHttpError)) return false
  return error.status === 404 || (error.status === 400 && /session|initializ/i.test(error.message))
}

/** Whether only this request has failed, and the connection is as good as before. */
export function isOwnFailure(error: unknown): boolean {
  if (error instanceof ProtocolError) return error.code !== ANSWER_LOST
  if (error instanceof SdkHttpError) return !isForgotten(error)
  return errorCode(error) === SdkErrorCode.RequestTimeout
}

function codedCause(error: unknown): Error | undefined {
  if (isCodedError(error)) return error
  return error instanceof Error ? codedCause(error.cause) : undefined
}

/** Says what the SDK has thrown in words for a caller. */
export function explained(cause: unknown, timeoutSeconds: number): Error {
  const failed = (message: string) => new McpServerError('upstream_failed', message, { cause })
  if (errorCode(cause) === SdkErrorCode.RequestTimeout) return timedOut(timeoutSeconds)
  if (cause instanceof SdkHttpError) {
    const { status, data } = cause
    const text = typeof data.text === 'string' && !/^\s*</.test(data.text) ? data.text.trim() : ''
    const advice = [401, 403].includes(status) ? ' It does not take the credential.' : ''
    const message = `The MCP server answered HTTP ${status}.${advice} ${text}`.trim()
    return isForgotten(cause)
      ? new SessionForgotten('upstream_failed', message, { cause })
      : failed(message)
  }
  const isLost =
    errorCode(cause) === SdkErrorCode.ConnectionClosed ||
    (cause instanceof ProtocolError && cause.code === ANSWER_LOST)
  if (isLost) return connectionEnded()
  const ours = codedCause(cause)
  if (ours) return ours
  return cause instanceof ProtocolError
    ? failed(`The MCP server answered: ${cause.message}`)
    : failed(`The answer is not what an MCP server gives: ${errorMessage(cause)}`)
}
