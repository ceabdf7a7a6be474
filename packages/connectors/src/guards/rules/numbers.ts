import { exactDigits } from '@keywick/support'
import { Unevaluable } from './faults.js'

type Numeric = number | bigint

const MAX_NUMBER_LENGTH = 100
const MAX_EXACT = 10n ** 40n
const NOT_A_NUMBER = new Unevaluable('a value is not a number')
const NO_RESULT = new Unevaluable('a calculation has no result')

/** A value as a number, also one that is written as text, as in a query or a long id. */
export function numberOf(value: unknown): Numeric | undefined {
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : value
  if (typeof value === 'bigint') return value
  const text = typeof value === 'string' ? value.trim() : exactDigits(value)
  if (!text || !/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return undefined
  const whole = text.length <= MAX_NUMBER_LENGTH && /^([+-]?\d+)(\.0*)?$/.exec(text)?.[1]
  return whole ? BigInt(whole) : Number(text)
}

export function requireNumber(value: unknown): Numeric {
  const number = numberOf(value)
  if (number === undefined) throw NOT_A_NUMBER
  return number
}

const isWhole = (number: Numeric) => typeof number === 'bigint' || Number.isSafeInteger(number)

// Typed for numbers; JavaScript's operators do the same for two bigints.
const OPERATIONS = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  '%': (a: number, b: number) => a % b,
}

export type Arithmetic = keyof typeof OPERATIONS

/** Arithmetic as on paper: whole numbers are exact, 3 / 2 is 1.5, and 0.1 + 0.2 is 0.3. */
export function calculate(operator: Arithmetic, left: unknown, right: unknown): Numeric {
  const [a, b] = [requireNumber(left), requireNumber(right)]
  const operate = OPERATIONS[operator]
  if ((operator === '/' || operator === '%') && Number(b) === 0) throw NO_RESULT
  if (isWhole(a) && isWhole(b) && (operator !== '/' || BigInt(a) % BigInt(b) === 0n)) {
    const exact: Numeric = operate(BigInt(a) as never, BigInt(b) as never)
    if (exact < MAX_EXACT && exact > -MAX_EXACT) return exact
  }
  const result = Number(operate(Number(a), Number(b)).toPrecision(15))
  if (Number.isFinite(result)) return result
  throw NO_RESULT
}
