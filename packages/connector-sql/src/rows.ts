import { quoteInexact } from '@keywick/support'

export const MAX_BYTES = 4 * 1024 * 1024
/** A driver holds a row whole before it hands it over, so a larger one ends its connection. */
export const MAX_ROW_BYTES = 2 * MAX_BYTES

/** Collects a result, up to its caps. */
export class Rows {
  readonly maxRows: number
  columns: string[] = []
  readonly values: unknown[][] = []
  truncated = false
  /** How many rows a write changed. */
  affected = 0
  /** The statement has ended well, although its connection may still be being cleaned. */
  isFinal = false
  #bytes = 0

  constructor(maxRows: number) {
    this.maxRows = maxRows
  }

  /** Says whether there was room. */
  add(row: unknown[], bytes: number): boolean {
    this.#bytes += bytes
    this.truncated ||= this.values.length >= this.maxRows || this.#bytes > MAX_BYTES
    if (!this.truncated) this.values.push(row)
    return !this.truncated
  }
}

/** About what a row takes as JSON. */
export function sizeOf(row: readonly unknown[]): number {
  let bytes = 0
  for (const value of row) {
    if (typeof value === 'string') bytes += Buffer.byteLength(value) + 3
    else bytes += value instanceof Uint8Array ? 2 * value.length : 8
  }
  return bytes
}

/** A number where that is exact, and its digits where not. */
export function exactInteger(digits: string): number | string {
  const number = Number(digits)
  return Number.isSafeInteger(number) ? number : digits
}

export const exactJson = (json: string): unknown => JSON.parse(quoteInexact(json))

/** JSON has no NaN and no infinity. */
export const finiteOrText = (number: number) => (Number.isFinite(number) ? number : String(number))

/** As PostgreSQL writes bytes, for every engine. */
export const hexOf = (bytes: Uint8Array) => `\\x${Buffer.from(bytes).toString('hex')}`
