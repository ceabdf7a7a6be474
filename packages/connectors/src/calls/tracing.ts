import type { Context } from '@opentelemetry/api'
import type { Call, Outcome } from '../call.js'
import type { CallState } from './call-state.js'

type Api = typeof import('@opentelemetry/api')

/** Where every copy of the API keeps the SDK. Without one, the API is never even loaded. */
const REGISTRY = Symbol.for('opentelemetry.js.api.1')
const TRACEPARENT =
  /^(?:00|(?!00|ff)[\da-f]{2})-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})(-.*)?$/
const TRACESTATE = /^[\x20-\x7e]{1,512}$/

const hasSdk = () => Boolean((globalThis as { [REGISTRY]?: { trace?: unknown } })[REGISTRY]?.trace)

export const isTraced = (call: Call): boolean => call.traceparent !== undefined || hasSdk()

interface Trace {
  traceId: string
  spanId: string
  traceFlags: number
  state: string | undefined
}

/** The caller's W3C Trace Context. A malformed one is ignored, as the standard asks. */
function callersTrace({ traceparent = '', tracestate = '' }: Call): Trace | undefined {
  const [, traceId, spanId, flags = '', more] = TRACEPARENT.exec(traceparent.trim()) ?? []
  if (!traceId || !spanId || (more && traceparent.trim().startsWith('00'))) return undefined
  const state = TRACESTATE.test(tracestate) ? tracestate : undefined
  return { traceId, spanId, traceFlags: Number.parseInt(flags, 16) & 3, state }
}

const headersOf = ({ traceId, spanId, traceFlags, state }: Trace): Record<string, string> => ({
  traceparent: `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}`,
  ...(state && { tracestate: state }),
})

function parentOf({ context, trace, createTraceState }: Api, remote: Trace | undefined): Context {
  const active = context.active()
  // The host's HTTP instrumentation may have continued the caller's trace already.
  if (!remote || trace.getSpanContext(active)?.traceId === remote.traceId) return active
  const { state, ...ids } = remote
  return trace.setSpanContext(active, {
    ...ids,
    isRemote: true,
    traceState: createTraceState(state),
  })
}

/** Runs a call in a span, which holds neither its input nor its result, and passes the trace on. */
export async function traced(state: CallState, work: () => Promise<Outcome>): Promise<Outcome> {
  const { call, row } = state
  const remote = callersTrace(call)
  if (!hasSdk()) {
    state.traceHeaders = remote && headersOf(remote)
    return work()
  }
  const api = await import('@opentelemetry/api')
  const parent = parentOf(api, remote)
  const isNested = api.trace.getSpanContext(parent) && !api.trace.getSpanContext(parent)?.isRemote
  const kind = isNested ? api.SpanKind.INTERNAL : api.SpanKind.SERVER
  const span = api.trace.getTracer('@keywick/connectors').startSpan('call', { kind }, parent)
  const own = span.spanContext()
  if (api.isSpanContextValid(own))
    state.traceHeaders = headersOf({ ...own, state: own.traceState?.serialize() })
  try {
    const outcome = await api.context.with(api.trace.setSpan(parent, span), work)
    const { instance, operation } = state.target ?? {}
    // Only names that exist: a caller's own would make endless kinds of span.
    if (instance) span.updateName(`call ${instance.key}/${operation?.key}`)
    span.setAttributes({
      'keywick.run.id': row.id,
      'keywick.run.status': outcome.status,
      'keywick.run.source': row.source,
      'keywick.connector.id': instance?.id,
      'keywick.connector.label': instance?.label,
      'keywick.operation': operation?.key,
      'keywick.token.id': call.user.token?.id,
      'user.id': call.user.id,
      'http.response.status_code': row.http_status ?? undefined,
    })
    if (outcome.status === 'error')
      span.setAttribute('error.type', outcome.code).setStatus({ code: api.SpanStatusCode.ERROR })
    return outcome
  } finally {
    span.end()
  }
}
