import { isRecord } from '@keywick/support'
import { fieldName } from './shape.js'

/** A list, a text or an object of which only the start is shown. */
export interface Gap {
  /** The expression that gives what is missing. */
  select: string
  shown: number
  total: number
  unit: 'items' | 'characters' | 'fields'
}

/** JMESPath slices a text by code points. */
const lengthOf = (text: string) =>
  text.length - (text.match(/[\uD800-\uDBFF][\uDC00-\uDFFF]/g)?.length ?? 0)

const PLAIN_PATH = /^(?:\w+|"[^"\\]*"|\.|\[\d+\])*$/

/** Goes on from `base`, an expression whose value was cut. */
const after = (base: string, path: string) => (!base || !path ? base + path : `${base} | ${path}`)

/** `body[39:]` goes on as `body[78:]`, so that reading page after page does not grow the expression. */
function sliceFrom(base: string, path: string, shown: number): string {
  const [, list = '', start = '', end = ''] = (!path && /^(.*)\[(\d*):(\d*)\]$/.exec(base)) || []
  const isSlice =
    !path && /\[\d*:\d*\]$/.test(base) && PLAIN_PATH.test(list.split(' | ').at(-1) ?? '')
  return isSlice ? `${list}[${Number(start) + shown}:${end}]` : after(base, `${path}[${shown}:]`)
}

/** Where `part` has less than `whole`, which `base` gave. */
export function gapsOf(whole: unknown, part: unknown, base: string, path = ''): Gap[] {
  if (whole === part) return []
  const gap = (unit: Gap['unit'], shown: number, total: number, from = path): Gap[] =>
    shown < total ? [{ select: sliceFrom(base, from, shown), shown, total, unit }] : []
  if (typeof whole === 'string' && typeof part === 'string')
    return gap('characters', lengthOf(part) - 1, lengthOf(whole))
  if (Array.isArray(whole) && Array.isArray(part)) {
    const inside = part.length === 1 ? gapsOf(whole[0], part[0], base, `${path}[0]`) : []
    return [...gap('items', part.length, whole.length), ...inside]
  }
  if (!isRecord(whole) || !isRecord(part)) return []
  const kept = Object.keys(part)
  return [
    ...gap('fields', kept.length, Object.keys(whole).length, `items(${path || '@'})`),
    ...kept.flatMap((key) =>
      gapsOf(whole[key], part[key], base, `${path}${path && '.'}${fieldName(key)}`),
    ),
  ]
}
