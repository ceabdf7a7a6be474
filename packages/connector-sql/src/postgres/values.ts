import pg from 'pg'
import { exactInteger, exactJson, finiteOrText } from '../rows.js'

type Reader = (text: string) => unknown

const asText: Reader = (text) => text
const asFloat: Reader = (text) => finiteOrText(Number(text))
const splitArray = pg.types.getTypeParser(1009 as never) as (text: string) => unknown[]

/** A type's OID, its array's, and how to read it. Every other type stays as the server wrote it. */
const TYPES: [number, number, Reader][] = [
  [16, 1000, (text) => text === 't'],
  [20, 1016, exactInteger],
  [21, 1005, Number],
  [23, 1007, Number],
  [700, 1021, asFloat],
  [701, 1022, asFloat],
  [114, 199, exactJson],
  [3802, 3807, exactJson],
  [17, 1001, asText],
  [19, 1003, asText],
  [25, 1009, asText],
  [1042, 1014, asText],
  [1043, 1015, asText],
  [1082, 1182, asText],
  [1114, 1115, asText],
  [1184, 1185, asText],
  [1700, 1231, asText],
  [2950, 2951, asText],
]

function arrayOf(read: Reader): Reader {
  const each = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(each) : item === null ? null : read(item as string)
  return (text) => each(splitArray(text))
}

const READERS = new Map(
  TYPES.flatMap(([type, arrayType, read]): [number, Reader][] => [
    [type, read],
    [arrayType, arrayOf(read)],
  ]),
)

/** A result's columns, and how to read each. */
export interface Shape {
  columns: string[]
  readers: Reader[]
}

export const shapeOf = (fields: pg.FieldDef[]): Shape => ({
  columns: fields.map(({ name }) => name),
  readers: fields.map(({ dataTypeID }) => READERS.get(dataTypeID) ?? asText),
})

function arrayItem(item: unknown): string {
  if (item === null) return 'NULL'
  const text = toParameter(item) ?? ''
  return Array.isArray(item) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`
}

/** A list becomes an array, and an object JSON. */
export function toParameter(value: unknown): string | null {
  if (value === null || value === undefined) return null
  if (Array.isArray(value)) return `{${value.map(arrayItem).join(',')}}`
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
