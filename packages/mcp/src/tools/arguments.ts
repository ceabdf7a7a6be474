import { ArgumentError } from '../errors.js'

const MAX_ARGUMENT_LENGTH = 500

export type Arguments = Record<string, unknown>

/** A model in strict mode must send every argument, and sends those that it does not need empty. */
export const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== null && value !== ''

export function textArgument(value: unknown): string | undefined {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : ''
  return text && text.length <= MAX_ARGUMENT_LENGTH ? text : undefined
}

export const needs = (name: string) =>
  `"${name}" must be a string of 1 to ${MAX_ARGUMENT_LENGTH} characters.`

export function optionalText(args: Arguments, name: string): string | undefined {
  const value = args[name]
  if (!isGiven(value)) return undefined
  if (typeof value === 'string') return value.trim() || undefined
  throw new ArgumentError(`"${name}" must be a string. Correct it, or leave it out.`)
}

/** A whole number from 1, also in a string. More than `max` is taken as `max`. */
export function optionalCount(args: Arguments, name: string, max: number): number | undefined {
  const value = args[name]
  if (!isGiven(value) || value === 0) return undefined
  const count = typeof value === 'string' || typeof value === 'number' ? Number(value) : 0
  if (Number.isInteger(count) && count >= 1) return Math.min(count, max)
  throw new ArgumentError(
    `"${name}" must be a whole number from 1 to ${max}. Correct it, or leave it out.`,
  )
}
