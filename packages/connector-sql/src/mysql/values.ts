import type { FieldPacket } from 'mysql2'
import { exactInteger, exactJson, hexOf } from '../rows.js'

const [FLOAT, BIGINT, BIT, JSON_TYPE] = [4, 8, 16, 245]

/** The shortest decimal of a 32-bit float: 0.1, and not 0.10000000149011612. */
function shortFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}

export function toValue(value: unknown, field: FieldPacket | undefined): unknown {
  if (value === null) return null
  const type = field?.columnType
  if (type === BIGINT) return exactInteger(String(value))
  if (type === FLOAT) return shortFloat(value as number)
  if (type === JSON_TYPE) return exactJson(String(value))
  if (!Buffer.isBuffer(value)) return value
  return type === BIT ? exactInteger(String(BigInt(`0x0${value.toString('hex')}`))) : hexOf(value)
}

/** mysql2 sends every number as a double, which MySQL refuses in `LIMIT`; text converts exactly. */
export function toParameter(value: unknown): string | number | boolean | null {
  if (value === null || value === undefined) return null
  if (typeof value === 'boolean') return value
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}
