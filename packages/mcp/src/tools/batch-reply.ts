import { ArgumentError } from '../errors.js'
import { cutString } from '../fit.js'
import { fits, type Room, roomBeside, shrinkToFit } from '../reading/room.js'
import { estimateTokens } from '../reading/tokens.js'
import { type Answer, type Asked, cutAnswer } from './answer.js'

/** Enough for the id of a cut result or of a request for approval, and a few words. */
const LEAST: Room = { characters: 100, tokens: 70 }
const LONGEST_MS = 99_999_999

/** One call of a batch that has ended. */
export interface Entry {
  index: number
  toolId: string
  ms: number
  answer: Answer
  /** Absent if it was refused before it was made. */
  asked?: Asked
}

const fieldsOf = (record: object) => JSON.stringify(record).slice(1, -1)

/** An entry around its body. Values are JSON already, and are put in as they are. */
const frame = ({ index, toolId, ms }: Omit<Entry, 'answer'>, ok: boolean, body: string) =>
  `{${fieldsOf({ index, tool_id: toolId, ok })},${body},"duration_ms":${ms}}`

const whole = (results: string[], ok_count: number, error_count: number, timed_out_count: number) =>
  `{"results":[${results.join(',')}],${fieldsOf({ ok_count, error_count, timed_out_count })}}`

const divided = ({ characters, tokens }: Room, parts: number): Room => ({
  characters: Math.floor(characters / parts),
  tokens: tokens / parts,
})

/** What is left for the bodies, when every call has its frame. */
function roomForBodies(toolIds: string[], room: Room): Room {
  const frames = toolIds.map((toolId, index) => frame({ index, toolId, ms: LONGEST_MS }, false, ''))
  return roomBeside(whole(frames, 100, 100, 100), room)
}

/** The room that each call is sure of. A batch whose reply could not fit is refused before it runs. */
export function equalShare(toolIds: string[], room: Room): Room {
  const share = divided(roomForBodies(toolIds, room), toolIds.length)
  if (share.characters >= LEAST.characters && share.tokens >= LEAST.tokens) return share
  throw new ArgumentError(
    `Nothing ran: the reply to ${toolIds.length} calls would not fit this server's limit of ${room.characters} characters. Send fewer at a time.`,
  )
}

/** A call that waits for an admin has not succeeded. */
function failedFields(answer: Exclude<Answer, { kind: 'value' }>): {
  error: string
  [field: string]: unknown
} {
  if (answer.kind === 'error')
    return {
      ...answer.body,
      timed_out: answer.timedOut || undefined,
      notes: answer.notes?.length ? answer.notes : undefined,
    }
  const { message, ...request } = answer.body
  return { error: message, ...request }
}

const notesOf = ({ notes }: Answer) => (notes?.length ? `,${fieldsOf({ notes })}` : '')

const bodyOf = (answer: Answer) =>
  answer.kind === 'value'
    ? `"result":${answer.json}${notesOf(answer)}`
    : fieldsOf(failedFields(answer))

/** Cuts an entry's value to the room that it has. Its notes stay if they take less than half. */
export async function settle(entry: Entry, room: Room): Promise<Entry> {
  const { answer, asked } = entry
  if (answer.kind !== 'value' || !asked) return entry
  const notes = fits(notesOf(answer), divided(roomBeside('x'.repeat(LEAST.characters), room), 2))
    ? answer.notes
    : undefined
  const left = roomBeside(bodyOf({ kind: 'value', json: '', notes }), room)
  const json = fits(answer.json, left) ? answer.json : await cutAnswer(asked, answer.json, left)
  return { ...entry, answer: { kind: 'value', json, notes } }
}

async function bodyWithin(entry: Entry, room: Room): Promise<string> {
  const { answer } = entry
  const body = bodyOf(answer)
  if (fits(body, room)) return body
  if (answer.kind === 'value') return bodyOf((await settle(entry, room)).answer)
  const { error, request_id, result_id, retry_after_seconds, connect_url } = failedFields(answer)
  const shortened = (length: number) =>
    fieldsOf({
      error: error.length < length ? error : cutString(error, length),
      request_id,
      result_id,
      retry_after_seconds,
      connect_url,
    })
  return shrinkToFit(room, shortened) ?? shortened(0)
}

/** Small results stay whole, and the large ones share what is left. */
export async function batchReply(entries: Entry[], room: Room): Promise<string> {
  let left = roomForBodies(
    entries.map(({ toolId }) => toolId),
    room,
  )
  const weighed = entries.map((entry) => {
    const body = bodyOf(entry.answer)
    return {
      entry,
      weight: Math.max(body.length / room.characters, estimateTokens(body) / room.tokens),
    }
  })
  const results: string[] = []
  for (const [turn, { entry }] of weighed.sort((a, b) => a.weight - b.weight).entries()) {
    const body = await bodyWithin(entry, divided(left, entries.length - turn))
    left = roomBeside(body, left)
    results[entry.index] = frame(entry, entry.answer.kind === 'value', body)
  }
  const succeeded = entries.filter(({ answer }) => answer.kind === 'value').length
  const timedOut = entries.filter(({ answer }) => answer.kind === 'error' && answer.timedOut).length
  return whole(results, succeeded, entries.length - succeeded, timedOut)
}
