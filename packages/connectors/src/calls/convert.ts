// Clients send values in other forms than a schema names. These convert only what has one meaning.
import { DATE_ADVICE, exactDigits, isInexact, parseExactJson, readIsoDate } from '@keywick/support'
import { ConnectorError } from '../errors.js'
import { type Place, typesAt } from '../schema-nodes.js'
import type { Path } from './unknown-keys.js'

const ID_NAME = /(^|[_-])ids?$|(Id|ID)s?$/

/** Objects, numbers and flags that came as a string, where no string would do. */
export function fromString(text: string, place: Place, evenIfTextFits = false): unknown {
  // The usual case, without the slow flatMap.
  if (place[0]?.type === 'string') return text
  const types = typesAt(place)
  if (types.length === 0 || (types.includes('string') && !evenIfTextFits)) return text
  if (types.includes('boolean') && /^(true|false)$/i.test(text.trim())) return /true/i.test(text)
  // It would silently become a neighbouring number.
  if (isInexact(text.trim())) return text.trim()
  let value: unknown
  try {
    value = parseExactJson(text)
  } catch {
    return text
  }
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value
  return types.includes(type) || (type === 'number' && types.includes('integer')) ? value : text
}

const tooManyDigits = ({ path }: Site, fix: string) =>
  new ConnectorError(
    'invalid_input',
    `${path.join('.') || 'params'} has more digits than a number keeps. ${fix}`,
  )

/** Such a double was most likely written with other digits, which are lost by now. */
const isRounded = (value: number) =>
  Math.abs(value) > Number.MAX_SAFE_INTEGER && (Math.abs(value) < 1e21 || /\d{15}/.test(`${value}`))

const isOfType = ({ type }: Place[number], wanted: string) =>
  Array.isArray(type) ? type.includes(wanted) : type === wanted

const isDate = ({ format }: Place[number]) => format === 'date-time'

interface Site {
  path: Path
  /** Documents often call a string what their API gives as a number. */
  isFromDocument: boolean
}

const mayBeId = ({ path, isFromDocument }: Site) =>
  isFromDocument || ID_NAME.test(path.findLast((step) => typeof step === 'string') ?? '')

/** A long number becomes its digits, and so does an id where only a string would do. */
export function fromNumber(value: unknown, place: Place, site: Site): unknown {
  const digits = exactDigits(value)
  if (digits === undefined && typeof value !== 'number') return value
  const takes = (type: string) => place.some((node) => isOfType(node, type))
  const takesNumber = takes('integer') || takes('number')
  if (typeof value === 'number') {
    if (isRounded(value)) throw tooManyDigits(site, 'Give it as a string.')
    const wantsText = !takesNumber && takes('string')
    return wantsText && Number.isInteger(value) && mayBeId(site) ? `${value}` : value
  }
  if (takesNumber || takes('string')) return digits
  throw tooManyDigits(site, 'If the upstream takes it as a string, give it as one.')
}

const YEAR_LAST = /^\s*\d\d?[./-]\d\d?[./-]\d/
const ISO_DAY = /^\s*\d{4}-\d\d-\d\d/

/** `z.coerce.date()` would take 01.03.2026 for January, and 30 February for a day in March. */
export function refuseGuessedDate(text: string, place: Place, site: Site): void {
  if (site.isFromDocument || !place.some(isDate)) return
  const day = ISO_DAY.exec(text)?.[0]
  if (day ? readIsoDate(day) : !YEAR_LAST.test(text)) return
  if (place.some((node) => isOfType(node, 'string') && !isDate(node) && !node.const && !node.enum))
    return
  throw new ConnectorError(
    'invalid_input',
    `The input is not valid. ${site.path.join('.')}: ${DATE_ADVICE}.`,
  )
}
