import { cut } from '../fit.js'
import { type Gap, gapsOf } from './gaps.js'
import { type Room, shrinkToFit } from './room.js'
import { shapeOf } from './shape.js'

const MAX_GAPS = 5
const MAX_SHAPE_LENGTH = 2000

/** Where the whole of a cut value can be read. */
export interface Source {
  /** Absent if it could not be kept. */
  resultId: string | undefined
  /** The expression that gave the value from what is kept there. */
  select?: string | undefined
}

const NARROW = 'Narrow the call with "select", a filter or a smaller page.'

function messageOf(gap: Gap | undefined, { resultId }: Source): string {
  if (!resultId) return `The result was cut, and the rest could not be kept. ${NARROW}`
  const read = 'call wick_get with the result_id as id and'
  if (!gap) return `The result was cut. For a part of it, ${read} a select. ${NARROW}`
  const { shown, total, unit, select } = gap
  const paging = unit === 'items' ? ' A next-page link or cursor in it skips them.' : ''
  return `Cut to ${shown} of ${total} ${unit}. For the other ${total - shown}, ${read} the select ${select} within an hour.${paging} ${NARROW}`
}

/**
 * The start of a value as JSON, with the shape of the whole and the way to the rest. Where even that
 * does not fit, the id alone. `fields` stand beside those.
 */
export function cutResult(value: unknown, room: Room, source: Source, fields: object = {}): string {
  const heading = { truncated: true, ...fields, result_id: source.resultId }
  const shape = shapeOf(value, Math.min(room.characters / 5, MAX_SHAPE_LENGTH))
  const render = (characters: number) => {
    const result = cut(value, characters)
    const gaps = gapsOf(value, result, source.select ?? '')
    // Lists first, since a missing item is easier to overlook than a text that breaks off.
    gaps.sort((a, b) => +(b.unit === 'items') - +(a.unit === 'items') || b.total - a.total)
    const rest = source.resultId && gaps.slice(0, Math.min(MAX_GAPS, room.characters / 1000))
    return JSON.stringify({ ...heading, message: messageOf(gaps[0], source), shape, rest, result })
  }
  return (
    shrinkToFit(room, render) ??
    shrinkToFit(room, (characters) =>
      JSON.stringify({ ...heading, shape: shapeOf(value, characters) }),
    ) ??
    JSON.stringify(heading)
  )
}
