// A document can hold anything anywhere. These read it without trusting its shape.
import { isRecord } from '@keywick/support'

/** Stands in for a `$ref` that is not followed. */
export const UNRESOLVED = 'x-wick-unresolved'

/** On a discriminator: the schemas that its mapping refers to, by their values. */
export const MAPPED = 'x-wick-mapped'

export type Node = Record<string, unknown>

/** Tells the admin what works only in part. */
export type Note = (problem: string) => void

/** Ends the reading of one operation, which is then listed as left out. */
export class Unsupported extends Error {}

export const recordOf = (value: unknown): Node => (isRecord(value) ? value : {})

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])

export function textOf(value: unknown, limit = 200): string {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : ''
  return text.length > limit ? `${text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text
}

/** A description without the targets of its Markdown links, which would crowd out the words. */
export const proseOf = (value: unknown, limit: number) =>
  textOf(textOf(value, 4 * limit).replace(/\[([^[\]]*)\]\([^()\s]*\)/g, '$1'), limit)

/** Why a node is missing, if it stands for a reference that was not followed. */
export function unresolved(node: Node): string | undefined {
  const reference = textOf(node[UNRESOLVED] ?? node.$ref)
  if (!reference) return undefined
  const fault = reference.startsWith('#')
    ? 'leads nowhere'
    : "was not followed, or leads nowhere: only a command's import reads other files, and only those that exist in or below the document's folder"
  return `The $ref ${reference} ${fault}.`
}
