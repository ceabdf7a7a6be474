import type { CallOrigin, ConnectorService, Outcome, ResultFile } from '@keywick/connectors'
import { type CallConnector, CodedError, isRecord, listed, quoteInexact } from '@keywick/support'

/**
 * A `call` that gave no value. Its `code` is a connector's, such as `denied_by_rule`;
 * `operation_failed` for what the operation threw; or `approval_pending`.
 */
export class CallError extends CodedError {
  override name = 'CallError'
  /** Its entry in the audit log. */
  readonly runId: string | undefined
  /** When to try again, after `rate_limited`, `busy` or an upstream's `Retry-After`. */
  readonly retryAfterSeconds: number | undefined
  /** Where the user connects an account, after `not_connected`. */
  readonly connectUrl: string | undefined

  constructor(
    code: string,
    message: string,
    details: { runId?: string; retryAfterSeconds?: number; connectUrl?: string } = {},
  ) {
    super(code, message)
    this.runId = details.runId
    this.retryAfterSeconds = details.retryAfterSeconds
    this.connectUrl = details.connectUrl
  }
}

type Caller = CallOrigin & { source: string }
type Success = Extract<Outcome, { status: 'success' }>

/** The outcome of a call that ran. Any other is thrown. */
export function succeeded(outcome: Outcome): Success {
  if (outcome.status === 'success') return outcome
  if (outcome.status === 'error') throw new CallError(outcome.code, outcome.error, outcome)
  const why = outcome.reason ? ` ${outcome.reason}` : ''
  throw new CallError(
    'approval_pending',
    `The call waits for an admin, as request ${outcome.runId}, and runs when one approves it.${why}`,
    outcome,
  )
}

function targetOf(first: string | { key: string }, second: unknown, third: unknown) {
  if (typeof first !== 'string') return { id: first.key, operation: String(second), params: third }
  const [, id, operation] = /^(?:conn:)?([^/]+)\/(.+)$/.exec(first.trim()) ?? []
  if (id && operation) return { id, operation, params: second }
  throw new CallError('not_found', `"${first}" is not a tool id. Write conn:<id>/<operation>.`)
}

/** As it would come over MCP, so that what is logged is what runs. */
function asJson(params: unknown): unknown {
  const plain = (_: string, value: unknown) => {
    const isLost =
      value instanceof Map ||
      value instanceof Set ||
      (typeof value === 'number' && !Number.isFinite(value))
    if (isLost) throw new CallError('invalid_input', `JSON cannot hold the ${value} in params.`)
    return typeof value === 'bigint' ? String(value) : value
  }
  return JSON.parse(JSON.stringify(params ?? {}, plain))
}

const withFiles = (files: readonly ResultFile[]) => (_: string, value: unknown) => {
  const file = isRecord(value) && files.find(({ sha256 }) => sha256 === value.sha256)
  return file ? new File([new Uint8Array(file.data)], file.name ?? '', { type: file.type }) : value
}

/** The path says "no such connector" to everyone. A module's author can be told more. */
function explainAbsence(connectors: ConnectorService, { user }: Caller, id: string) {
  const usable = connectors.list(user).filter(({ key }) => key === id)
  if (usable.length > 0) {
    const ids = listed(
      usable.map((each) => `conn:${each.id}/… (${each.label})`),
      10,
    )
    return { code: 'ambiguous', error: `"${id}" has several instances. Name one: ${ids}.` }
  }
  const key = connectors.find(id)?.key ?? id
  if (!user.uses || user.uses.includes(key)) return undefined
  return { error: `${user.id} may not call "${key}". Add that connector to its "uses".` }
}

/** A module's `call`. `onNote` hears what of an input was not used. */
export function callFor(
  connectors: ConnectorService,
  caller: Caller,
  onNote: (note: string) => void,
): CallConnector {
  const call = async (first: string | { key: string }, second?: unknown, third?: unknown) => {
    const { id, operation, params } = targetOf(first, second, third)
    const input = asJson(params)
    const outcome = await connectors.execute({ ...caller, connectorId: id, operation, input })
    if (
      outcome.status === 'error' &&
      outcome.code === 'not_found' &&
      !connectors.find(id, caller.user)
    )
      Object.assign(outcome, explainAbsence(connectors, caller, id))
    const { output, files, notes = [] } = succeeded(outcome)
    for (const note of notes) onNote(note)
    return JSON.parse(quoteInexact(output), files && withFiles(files))
  }
  return call as CallConnector
}
