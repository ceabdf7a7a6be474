// An input's keys that its schema does not have. A checker would drop most of them in silence.

import { isRecord, listed, nearest } from '@keywick/support'
import type { JsonSchema } from '../connector.js'
import { childPlace, fieldsAt, type Place } from '../schema-nodes.js'

const MAX_NAMED_KEYS = 30

export type Path = readonly (string | number)[]

/** A key that is not certain to be one of its object's. */
export interface Stray {
  /** Of the object. */
  path: Path
  place: Place
  key: string
  object: object
}

export const valueAt = (value: unknown, path: Path): unknown =>
  path.reduce(
    (at, step) => (typeof at === 'object' && at ? Reflect.get(at, step) : undefined),
    value,
  )

export const nameOf = ({ path, key }: Pick<Stray, 'path' | 'key'>): string =>
  `"${[...path, key].join('.').slice(0, 100)}"`

const folded = (key: string) => key.replace(/[\s_-]/g, '').toLowerCase()

export const isUndeclared = ({ place, key }: Stray): boolean => !fieldsAt(place).includes(key)

/** The field that differs only in letter case or separators, if the input does not have it too. */
export function sameSpelling({ place, key, object }: Stray): string | undefined {
  const unused = fieldsAt(place).filter((field) => !Object.hasOwn(object, field))
  return unused.find((field) => folded(field) === folded(key))
}

export function nearSpelling(stray: Stray): string | undefined {
  const { place, key, object } = stray
  const unused = fieldsAt(place).filter((field) => !Object.hasOwn(object, field))
  return sameSpelling(stray) ?? nearest(key, unused)
}

/** Whether the checker has dropped it. A transform may drop any key, so only an undeclared one counts then. */
export function wasDropped(stray: Stray, checked: unknown): boolean {
  const object = valueAt(checked, stray.path)
  if (isRecord(object) && Object.hasOwn(object, stray.key)) return false
  const fields = fieldsAt(stray.place)
  const isUntransformed =
    isRecord(object) && Object.keys(object).every((key) => fields.includes(key))
  return isUntransformed || isUndeclared(stray)
}

/** Names the key, where it belongs if that shows, and the real keys. */
export function explain(stray: Stray, schema: JsonSchema): string {
  const { place, key, path } = stray
  const fields = fieldsAt(place).filter((field) => field !== key)
  const near = nearSpelling(stray)
  const home = fields.find((field) => fieldsAt(childPlace(place, field, schema)).includes(key))
  const guess = near ? `Did you mean "${near}"? ` : home ? `It belongs inside "${home}". ` : ''
  const hasFreeBody = !guess && fields.includes('body') && path.length === 0
  const known = listed(fields, MAX_NAMED_KEYS)
  return [
    `The key ${nameOf(stray)} is unknown. ${guess}`,
    known ? `The keys are: ${known}.` : 'There are no keys here.',
    hasFreeBody ? ' A field of the body goes inside "body".' : '',
  ].join('')
}
