import type { Outcome, ResultFile } from '@keywick/connectors'
import type { Actor } from '@keywick/tags'
import { ArgumentError } from '../errors.js'
import type { McpOptions } from '../options.js'
import { cutResult } from '../reading/cut-result.js'
import type { Room } from '../reading/room.js'
import { shapeOf } from '../reading/shape.js'
import { adviceFor, UPSTREAM_ADVICE } from './advice.js'
import { pendingResult } from './approval-result.js'
import { Catalog } from './catalog.js'
import { listed, type Request } from './request.js'

const SHAPE_LENGTH = 400

/** What an agent is told of one call, before it is fitted into a reply. */
export type Answer =
  | {
      kind: 'value'
      json: string
      notes: readonly string[] | undefined
      files?: readonly ResultFile[] | undefined
    }
  | { kind: 'pending'; body: ReturnType<typeof pendingResult>; notes?: undefined }
  | {
      kind: 'error'
      body: { error: string; [field: string]: unknown }
      notes?: readonly string[]
      timedOut?: boolean
    }

/** What it takes to answer one request. */
export interface Asked {
  options: McpOptions
  request: Request
  user: Actor
}

/** Keeps what a reply has no room for. The operation has run, so a failure here must not hide that. */
async function keep({ options, request, user }: Asked, json: string): Promise<string | undefined> {
  try {
    return await options.connectors.keptResults.keep(user, request, json)
  } catch (error) {
    options.onError?.(error)
    return undefined
  }
}

/** The start of a value that does not fit, and the way to the rest. */
export async function cutAnswer(asked: Asked, json: string, room: Room): Promise<string> {
  // Kept first: parsed, a value that waits for the database takes several times the memory.
  const resultId = await keep(asked, json)
  try {
    return cutResult(JSON.parse(json), room, { resultId })
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    // It is nested too deeply to be walked, but the operation has run.
    return cutResult(json, room, { resultId: undefined })
  }
}

/** Says what there is, when an expression has found nothing in it. */
export function noteOnEmpty(json: string, value: unknown): string[] {
  return json === 'null' || json === '[]'
    ? [`"select" found nothing in a value of this shape: ${shapeOf(value, SHAPE_LENGTH)}`]
    : []
}

function selectedAnswer(
  asked: Asked,
  { output, files }: Extract<Outcome, { status: 'success' }>,
  notes: readonly string[] = [],
): Answer | Promise<Answer> {
  const value: unknown = JSON.parse(output)
  try {
    const json = JSON.stringify(asked.request.selection?.(value))
    const selected = files?.filter(({ sha256 }) => json.includes(sha256))
    return { kind: 'value', json, notes: [...notes, ...noteOnEmpty(json, value)], files: selected }
  } catch (fault) {
    if (!(fault instanceof ArgumentError)) throw fault
    const shape = shapeOf(value, SHAPE_LENGTH)
    return keep(asked, output).then((result_id) => {
      const next = result_id ? ' Call wick_get with the result_id as id and another select.' : ''
      const error = `The operation ran, so do not repeat it. ${fault.message}${next}`
      return { kind: 'error', body: { error, result_id, shape }, notes }
    })
  }
}

async function errorAnswer(
  { options, request, user }: Asked,
  outcome: Extract<Outcome, { status: 'error' }>,
): Promise<Answer> {
  const { code, retryAfterSeconds } = outcome
  const advice =
    code === 'unknown_operation'
      ? await new Catalog(options.connectors, user).suggest(request.connectorId, request.operation)
      : adviceFor(code)
  const error = advice ? `${outcome.error} ${advice}` : outcome.error
  // The words of an operation or its upstream stay as they are.
  const isForeign =
    (code === 'operation_failed' || code === 'upstream_failed') && !retryAfterSeconds
  return {
    kind: 'error',
    body: { error, retry_after_seconds: retryAfterSeconds, connect_url: outcome.connectUrl },
    notes: isForeign ? [UPSTREAM_ADVICE] : undefined,
    timedOut: code === 'timeout',
  }
}

/** An ordinary success is passed on as it is: neither parsed nor waited for. */
export function answerOf(asked: Asked, outcome: Outcome): Answer | Promise<Answer> {
  if (outcome.status === 'error') return errorAnswer(asked, outcome)
  if (outcome.status === 'pending')
    return {
      kind: 'pending',
      body: pendingResult(asked.options.url(), outcome.runId, outcome.expiresAt, outcome.reason),
    }
  const { strays, selection } = asked.request
  const notes = strays
    ? [
        ...(outcome.notes ?? []),
        `Ignored beside "tool_id": ${listed(strays)}. Inputs belong inside "params".`,
      ]
    : outcome.notes
  return selection
    ? selectedAnswer(asked, outcome, notes)
    : { kind: 'value', json: outcome.output, notes, files: outcome.files }
}
