import { errorMessage, isCodedError, isRecord } from '@keywick/support'
import type { Outcome } from '../call.js'
import { findNotConnected } from '../credentials/not-connected.js'
import { RetryLaterError } from '../errors.js'
import { RemovedFields } from '../guards/removed-fields.js'
import type { Admitted, CallState } from './call-state.js'
import type { Scrubber } from './scrubber.js'
import { toJson } from './to-json.js'

const MAX_ERROR_LENGTH = 4000

/** Operations throw anything: some clients reject with a plain object, or put one in `message`. */
export function messageOf(error: unknown, scrubber: Scrubber | undefined): string {
  try {
    if (error instanceof Response) return `HTTP ${error.status}`
    const isPlain = isRecord(error) && !(error instanceof Error)
    const message: unknown = isPlain ? (error.message ?? error) : errorMessage(error)
    return typeof message === 'string' ? message : toJson(message, { scrubber })
  } catch {
    return ''
  }
}

export interface FaultParts {
  /** Hears of a fault in a connector's own code. `error` is scrubbed, and has the stack. */
  onModuleError(report: { connector: string; operation?: string; error: string }): void
}

type Site = Pick<Admitted, 'instance' | 'operation' | 'scrubber'>

export function scrubbedFor({ instance, scrubber }: Site, text: string): string {
  const secretless = scrubber.text(text)
  const removed = instance.removedFields && RemovedFields.of(instance.removedFields)
  return removed?.fromText(secretless) ?? secretless
}

export function reportFault({ onModuleError }: FaultParts, site: Site, error: unknown): void {
  const text = (error instanceof Error && error.stack) || messageOf(error, site.scrubber)
  const { instance, operation } = site
  onModuleError({
    connector: instance.key,
    operation: operation.key,
    error: scrubbedFor(site, text),
  })
}

/** Puts an error into a call's row, without its secrets, and gives what the caller is told. */
export function failure(
  { row, scrubber, removed }: CallState,
  thrown: unknown,
  latencyMs: number,
): Extract<Outcome, { status: 'error' }> {
  const unconnected = findNotConnected(thrown)
  const error = unconnected ?? thrown
  const message = messageOf(error, scrubber) || 'The operation failed without a message.'
  const secretless = scrubber?.text(message) ?? message
  const scrubbed = removed?.fromText(secretless) ?? secretless
  row.status = 'error'
  row.latency_ms = latencyMs
  row.error = scrubbed.slice(0, MAX_ERROR_LENGTH).replaceAll('\0', '\uFFFD')
  return {
    status: 'error',
    runId: row.id,
    latencyMs,
    error: row.error,
    code: isCodedError(error) ? error.code : 'operation_failed',
    ...(error instanceof RetryLaterError && { retryAfterSeconds: error.retryAfterSeconds }),
    ...(unconnected && { connectUrl: unconnected.connectUrl }),
  }
}
