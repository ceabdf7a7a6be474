import { type CallOrigin, ConnectorError, type Outcome } from '@keywick/connectors'
import type { McpOptions } from '../options.js'
import type { Request } from './request.js'

/** Who calls a tool. */
export interface Caller extends CallOrigin {
  /** The user as they are now. A batch asks before each call, since a token may be revoked meanwhile. */
  current?: (() => CallOrigin['user'] | undefined) | undefined
}

/** Sends one request down the connectors' one path. */
function start(
  { connectors }: McpOptions,
  request: Request,
  origin: CallOrigin,
  readOnly: boolean,
) {
  const { user, ip, userAgent, traceparent, tracestate, signal, onProgress } = origin
  return connectors.execute({
    connectorId: request.connectorId,
    operation: request.operation,
    input: request.input,
    source: 'mcp',
    readOnly,
    user,
    ip,
    userAgent,
    traceparent,
    tracestate,
    signal,
    onProgress,
  })
}

async function startTimed(
  options: McpOptions,
  request: Request,
  origin: CallOrigin,
  readOnly: boolean,
): Promise<Outcome> {
  const limit = new AbortController()
  const cancel = () => limit.abort()
  const late = `The call passed its timeout_ms of ${request.timeoutMs}.`
  const timer = setTimeout(
    () => limit.abort(new ConnectorError('timeout', late)),
    request.timeoutMs,
  )
  if (origin.signal?.aborted) cancel()
  origin.signal?.addEventListener('abort', cancel)
  try {
    return await start(options, request, { ...origin, signal: limit.signal }, readOnly)
  } finally {
    clearTimeout(timer)
    origin.signal?.removeEventListener('abort', cancel)
  }
}

/** Runs one request, alone or in a batch. With `readOnly`, an operation that is not is refused. */
export const callOnce: typeof start = (options, request, origin, readOnly) =>
  (request.timeoutMs ? startTimed : start)(options, request, origin, readOnly)
