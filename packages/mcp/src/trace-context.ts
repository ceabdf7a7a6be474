import type { HeaderReader } from './message.js'

/** A call's W3C Trace Context: from its `_meta` if that has one, and otherwise from the request's headers. */
export function traceField(
  name: 'traceparent' | 'tracestate',
  meta: Record<string, unknown> | undefined,
  headers: HeaderReader | undefined,
): string | undefined {
  // The state belongs to its parent, so the two never come from different places.
  const value = typeof meta?.traceparent === 'string' ? meta[name] : headers?.get(name)
  return typeof value === 'string' ? value : undefined
}
