import { exactDigits } from '@keywick/support'
import { RE2JS } from 're2js'
import type { Budget } from './budget.js'
import { Unevaluable } from './faults.js'
import { type Arithmetic, calculate, numberOf, requireNumber } from './numbers.js'

const MISMATCH = new Unevaluable('a value is not of the kind that it expects')
/** At worst, each part of a pattern is tried at each character, which costs as much as reading this many. */
const PATTERN_WEIGHT = 8

const sign = <Value>(x: Value, y: Value) => (x < y ? -1 : x > y ? 1 : 0)

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value)) &&
  exactDigits(value) === undefined

function text(value: unknown): string {
  if (typeof value === 'string') return value
  throw MISMATCH
}

const isStructure = (value: unknown) => Array.isArray(value) || isMap(value)

/**
 * What a condition's operators do. CEL's own are strict about types, so `amount == 5000` would be
 * false of "5000", which the upstream takes for the same. These also pay for their work.
 */
export function operatorsOn(budget: Budget) {
  function equal(a: unknown, b: unknown): boolean {
    budget.spend(1)
    budget.spendOn(a)
    if (a === b) return true
    if (a === null || b === null || (typeof a === 'string' && typeof b === 'string')) return false
    if (Array.isArray(a) && Array.isArray(b))
      return a.length === b.length && a.every((item, index) => equal(item, b[index]))
    if (isMap(a) && isMap(b)) {
      const keys = keysOf(a)
      if (keys.length !== keysOf(b).length) return false
      return keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key]))
    }
    // Not false: many servers read `role=x&role=admin` as one of the two.
    if (isStructure(a) || isStructure(b)) throw MISMATCH
    budget.spendOn(b)
    if (typeof a === 'boolean' || typeof b === 'boolean') return truthOf(a) === truthOf(b)
    if (a instanceof Date || b instanceof Date) return order(a, b) === 0
    const [x, y] = [numberOf(a), numberOf(b)]
    return x !== undefined && y !== undefined && x <= y && x >= y
  }

  function order(a: unknown, b: unknown): number {
    budget.spendOn(a)
    budget.spendOn(b)
    if (a instanceof Date && b instanceof Date) return sign(+a, +b)
    const areTexts = typeof a === 'string' && typeof b === 'string'
    if (areTexts && numberOf(a) === undefined && numberOf(b) === undefined) return sign(a, b)
    return sign(requireNumber(a), requireNumber(b))
  }

  function keysOf(map: object): string[] {
    // Before, too: listing a huge map is the work that must not be repeated.
    budget.spend(1)
    const keys = Object.keys(map)
    budget.spend(keys.length)
    return keys
  }

  /** Some servers read `Amount` or `amount[]` as `amount`, so a rule cannot tell which of the two counts. */
  function hasKey(map: Record<string, unknown>, key: string): boolean {
    const folded = key.toLowerCase()
    budget.spendOn(key)
    for (const other of keysOf(map)) {
      if (other === key || (other.length !== key.length && other[key.length] !== '[')) continue
      budget.spendOn(key)
      if (other.slice(0, key.length).toUpperCase().toLowerCase() === folded)
        throw new Unevaluable('a field that it reads is given in another spelling')
    }
    return Object.hasOwn(map, key) && map[key] !== undefined
  }

  function lowerCase(value: unknown): unknown {
    budget.spendOn(value)
    if (Array.isArray(value)) return value.map(lowerCase)
    return typeof value === 'string' ? value.toLowerCase() : value
  }

  /** What is searched for, or joined with: at worst it is gone through at each place. */
  function paidForEach(holder: unknown, value: unknown): string {
    const part = text(value)
    budget.spendOn(holder, part ? 1 + part.length / 8 : 64)
    return part
  }

  const patterns = new Map<string, RE2JS>()

  return {
    equal,
    ordered(a: unknown, b: unknown, operator: '<' | '<=' | '>' | '>='): boolean {
      const side = order(a, b)
      return side === 0 ? operator.length === 2 : side < 0 === operator.startsWith('<')
    },
    truth(value: unknown): boolean {
      if (typeof value === 'boolean') return value
      throw MISMATCH
    },
    startsWith(whole: unknown, part: unknown): boolean {
      budget.spendOn(part)
      return text(whole).startsWith(text(part))
    },
    endsWith(whole: unknown, part: unknown): boolean {
      budget.spendOn(part)
      return text(whole).endsWith(text(part))
    },
    contains: (whole: unknown, part: unknown) => text(whole).includes(paidForEach(whole, part)),
    paidForEach,
    lowerCase,
    /** `name` is the field as the rule writes it. */
    field(holder: unknown, key: unknown, name: string): unknown {
      const isKey = typeof key === 'string' || numberOf(key) !== undefined
      if (isKey && isMap(holder) && hasKey(holder, String(key))) return holder[String(key)]
      const item = isKey && Array.isArray(holder) ? holder[Number(key)] : undefined
      if (item !== undefined) return item
      throw new Unevaluable(`the call has no ${name}`)
    },
    hasField(holder: unknown, key: string): boolean {
      if (isMap(holder)) return hasKey(holder, key)
      if (holder === null) return false
      throw MISMATCH
    },
    isIn(item: unknown, holder: unknown): boolean {
      if (Array.isArray(holder)) return holder.some((each) => equal(item, each))
      if (isMap(holder) && !isStructure(item)) return hasKey(holder, String(item))
      throw MISMATCH
    },
    calculate(operator: Arithmetic, a: unknown, b: unknown): unknown {
      budget.spendOn(a)
      budget.spendOn(b)
      if (operator === '+' && Array.isArray(a) && Array.isArray(b)) return a.concat(b)
      const areTexts = operator === '+' && typeof a === 'string' && typeof b === 'string'
      if (areTexts && (numberOf(a) === undefined || numberOf(b) === undefined)) return a + b
      return calculate(operator, a, b)
    },
    sizeOf(value: unknown): bigint {
      if (Array.isArray(value)) return BigInt(value.length)
      if (isMap(value)) return BigInt(keysOf(value).length)
      if (typeof value !== 'string') throw MISMATCH
      budget.spendOn(value)
      if (!/[\ud800-\udfff]/.test(value)) return BigInt(value.length)
      let characters = 0
      for (const _ of value) characters++
      return BigInt(characters)
    },
    /** The items of a loop, paid for in advance. */
    itemsOf(value: unknown, stepsForEach: bigint): unknown[] {
      const items = isMap(value) ? keysOf(value) : value
      if (!Array.isArray(items)) throw MISMATCH
      budget.spendOn(items, Number(stepsForEach))
      return items
    },
    /** An argument or result of one of CEL's own functions, which take no nested values. */
    paidFor(value: unknown): unknown {
      budget.spendOn(value)
      const parts = Array.isArray(value) ? value : [value]
      for (const part of parts) if (isStructure(part)) throw MISMATCH
      if (parts === value) for (const part of parts) budget.spendOn(part)
      return Number.isSafeInteger(value) ? BigInt(value as number) : value
    },
    matchesPattern(value: unknown, source: string): boolean {
      const pattern = patterns.get(source) ?? RE2JS.compile(source)
      patterns.set(source, pattern)
      budget.spendOn(value, pattern.programSize() * PATTERN_WEIGHT)
      return pattern.test(text(value))
    },
  }
}

function truthOf(value: unknown): unknown {
  const word = String(value).trim().toLowerCase()
  if (['true', '1', 'yes', 'on'].includes(word)) return true
  return ['false', '0', 'no', 'off'].includes(word) ? false : value
}
