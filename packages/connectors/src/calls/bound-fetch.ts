import { errorMessage } from '@keywick/support'
import { ConnectorError } from '../errors.js'

const TIME_LIMIT_MS = 30_000
export const MAX_RESPONSE_BYTES = 10 * 1024 * 1024

/**
 * On every request that an operation sends. A server refuses it wherever a person must act, so that
 * a connector pointed at its own app cannot approve a call, whatever credential it holds.
 */
export const CONNECTOR_HEADER = 'x-wick-connector'

const tooLarge = () =>
  new ConnectorError(
    'too_large',
    'The upstream response is larger than the limit of 10 MiB. Ask for less, with a filter or a page size.',
  )

/** The same response, with a body that fails once it passes the limit. */
function limited(
  response: Response,
  onEnd: () => void,
  onExcess: (error: Error) => void,
): Response {
  if (!response.body) {
    onEnd()
    return response
  }
  let received = 0
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      received += chunk.byteLength
      if (received <= MAX_RESPONSE_BYTES) return stream.enqueue(chunk)
      stream.error(tooLarge())
      onExcess(tooLarge())
    },
    flush: onEnd,
  })
  const { status, statusText, headers, url, redirected } = response
  // Servers send status lines that the constructor refuses.
  const copy = new Response(response.body.pipeThrough(counter), {
    status: Math.min(status, 599),
    headers,
  })
  return Object.defineProperties(copy, {
    status: { value: status },
    statusText: { value: statusText },
    url: { value: url },
    redirected: { value: redirected },
  })
}

/** `fetch` that ends with the call, after 30 s, or at 10 MiB, and says which. */
export async function boundFetch(
  base: typeof fetch,
  callSignal: AbortSignal,
  ...[resource, init]: Parameters<typeof fetch>
): Promise<Response> {
  const host = URL.parse(resource instanceof Request ? resource.url : String(resource))?.host
  const controller = new AbortController()
  const signals = [
    callSignal,
    init?.signal,
    resource instanceof Request && resource.signal,
  ].flatMap((signal) => signal || [])
  for (const signal of signals) signal.throwIfAborted()
  const abort = (reason: unknown) => {
    release()
    controller.abort(reason)
  }
  const follow = (event: Event) => abort((event.target as AbortSignal).reason)
  const timer = setTimeout(
    () => abort(new ConnectorError('timeout', `${host} did not answer in full within 30 s.`)),
    TIME_LIMIT_MS,
  )
  const release = () => {
    clearTimeout(timer)
    for (const signal of signals) signal.removeEventListener('abort', follow)
  }
  for (const signal of signals) signal.addEventListener('abort', follow)

  try {
    const headers = new Headers(
      init?.headers ?? (resource instanceof Request ? resource.headers : {}),
    )
    headers.set(CONNECTOR_HEADER, '1')
    const response = await base(resource, { ...init, headers, signal: controller.signal })
    return limited(response, release, abort)
  } catch (error) {
    release()
    if (controller.signal.aborted || !(error instanceof TypeError && error.cause)) throw error
    // "fetch failed" alone tells nobody what to do.
    const message = `Cannot reach ${host ?? 'that URL'}: ${errorMessage(error.cause)}.`
    throw new ConnectorError('upstream_failed', message, { cause: error.cause })
  }
}
