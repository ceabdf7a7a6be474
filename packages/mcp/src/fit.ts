import { isRecord } from '@keywick/support'
import { fits, roomOf, shrinkToFit } from './reading/room.js'

/** A large value is cut several times before it fits, and is measured only once. */
const sizes = new WeakMap<object, number>()

function sizeOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)?.length ?? 4
  const size = sizes.get(value) ?? JSON.stringify(value).length
  sizes.set(value, size)
  return size
}

export function cutString(text: string, budget: number): string {
  let length = Math.min(text.length - 1, budget - 3)
  // Escapes make the JSON longer than the text.
  while (length > 0 && sizeOf(text.slice(0, length)) > budget - 1) length = Math.floor(length * 0.9)
  // Half a character or half a token is of no use.
  return `${text.slice(0, Math.max(length, 0)).replace(/[\uD800-\uDBFF]$|wick_enc_[\w-]*$/, '')}…`
}

function cutArray(items: unknown[], budget: number): unknown[] {
  const kept: unknown[] = []
  let left = budget - 2
  for (const item of items) {
    const size = sizeOf(item) + 1
    if (size > left) return kept.length > 0 || left < 8 ? kept : [cut(item, left)]
    kept.push(item)
    left -= size
  }
  return kept
}

/** Small fields such as ids and totals stay whole; the large ones share what is left. */
function cutObject(record: Record<string, unknown>, budget: number): Record<string, unknown> {
  const fields = Object.entries(record).map(([key, value]) => ({ key, value, size: sizeOf(value) }))
  let left = budget - 2
  const kept = fields.filter(({ key, size }) => {
    left -= sizeOf(key) + 2 + Math.min(size, 64)
    return left >= 0
  })
  left = budget - 2 - kept.reduce((sum, { key }) => sum + sizeOf(key) + 2, 0)
  for (const [index, field] of kept.toSorted((a, b) => a.size - b.size).entries()) {
    const share = Math.floor(left / (kept.length - index))
    if (field.size > Math.max(share, 64)) field.value = cut(field.value, share)
    left -= sizeOf(field.value)
  }
  return Object.fromEntries(kept.map(({ key, value }) => [key, value]))
}

/** The start of a value, whose JSON has about `budget` characters. What stays whole is not copied. */
export function cut(value: unknown, budget: number): unknown {
  if (typeof value === 'string' && value.length > Math.max(budget, 0))
    return cutString(value, budget)
  if (sizeOf(value) <= budget || value === '') return value
  if (typeof value === 'string') return cutString(value, budget)
  if (Array.isArray(value)) return cutArray(value, budget)
  return isRecord(value) ? cutObject(value, budget) : null
}

/**
 * Cuts JSON to `limit` characters, and to the tokens that go with them. What is left is still JSON,
 * and says so and how to ask for less: beside the value's own fields if `keepShape`, and otherwise
 * around it.
 */
export function fitJson(json: string, limit: number, advice: string, keepShape = false): string {
  const room = roomOf(limit)
  if (fits(json, room)) return json
  const notice = {
    truncated: true,
    message: `The result had ${json.length} characters and was cut. ${advice}`,
  }
  const value: unknown = JSON.parse(json)
  const render = (characters: number) => {
    const result = cut(value, characters - sizeOf({ ...notice, result: 0 }))
    return JSON.stringify(
      keepShape && isRecord(result) ? { ...notice, ...result } : { ...notice, result },
    )
  }
  return shrinkToFit(room, render) ?? JSON.stringify(notice)
}
