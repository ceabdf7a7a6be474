import { setImmediate as nextTurn } from 'node:timers/promises'
import { isRecord } from '@keywick/support'
import type { Operation } from '../connector.js'
import { isTelling, stem, wordsOf } from './terms.js'

/** A description's first sentence says what an operation does; the rest is often the same for many. */
const WEIGHTS = { key: 2, name: 2, firstSentence: 1, rest: 0.5, inputs: 0.5 }
/** In "List alerts for a repository", what follows this matters half as much. */
const QUALIFIER = / (?:for|to|of|in|on|from|by|with) |$/i
const MAX_TEXT_LENGTH = 2000
/** One connector is seen in a few ways: whole, or only the operations that read. */
const MAX_VIEWS = 4
/** A few milliseconds of indexing, after which other calls get their turn. */
const OPERATIONS_PER_TURN = 50

/** The numbers in one posting. */
export const POSTING_SIZE = 3

/** The terms of one list of operations. */
export interface TermIndex {
  operations: readonly Operation[]
  lengths: number[]
  /**
   * Where each term occurs: an operation's position, the term's weighted count in it, and what part
   * of its name the term is. Flat, because a search reads a hundred thousand of these.
   */
  terms: Map<string, number[]>
  /** All terms between spaces, in which to look for a part of one. */
  spelt: string
}

function fieldsOf(operation: Operation): unknown {
  try {
    return operation.inputSchema.properties
  } catch {
    // One input that JSON Schema cannot describe must not end every search.
    return undefined
  }
}

function inputText(operation: Operation): string {
  const fields = fieldsOf(operation)
  return Object.entries(isRecord(fields) ? fields : {})
    .map(([name, field]) => `${name} ${(isRecord(field) && field.description) || ''}`)
    .join(' ')
}

function splitAt(text: string, pattern: RegExp): [string, string] {
  const at = text.search(pattern)
  return [text.slice(0, at), text.slice(at)]
}

function readOperation(operation: Operation, stemOf: (word: string) => string) {
  const counts = new Map<string, number>()
  const inName = new Map<string, number>()
  let length = 0
  function add(text: string, weight: number, share?: number): void {
    const count = (term: string) => counts.set(term, (counts.get(term) ?? 0) + weight)
    for (const { whole, parts } of wordsOf(text.slice(0, MAX_TEXT_LENGTH))) {
      if (parts.length > 0) count(stemOf(whole))
      for (const word of parts.length > 0 ? parts : [whole]) {
        const term = stemOf(word)
        count(term)
        if (!isTelling(word)) continue
        length += weight
        if (share && !inName.has(term)) inName.set(term, share)
      }
    }
  }
  const [subject, qualifier] = splitAt(operation.name, QUALIFIER)
  const [firstSentence, rest] = splitAt(operation.description, /[.!?]\s|。|\n\n|$/)
  add(operation.key, WEIGHTS.key)
  add(subject, WEIGHTS.name, 1)
  add(qualifier, WEIGHTS.name, 0.5)
  add(firstSentence, WEIGHTS.firstSentence)
  add(rest, WEIGHTS.rest)
  add(inputText(operation), WEIGHTS.inputs)
  return { counts, inName, length }
}

async function build(operations: readonly Operation[]): Promise<TermIndex> {
  const stems = new Map<string, string>()
  const stemOf = (word: string) => stems.get(word) ?? stems.set(word, stem(word)).get(word) ?? word
  const terms = new Map<string, number[]>()
  const lengths: number[] = []
  for (const [position, operation] of operations.entries()) {
    if (position % OPERATIONS_PER_TURN === 0) await nextTurn()
    const { counts, inName, length } = readOperation(operation, stemOf)
    const wholeName = [...inName.values()].reduce((sum, share) => sum + share, 0) || 1
    for (const [term, count] of counts) {
      const postings = terms.get(term) ?? []
      if (postings.length === 0) terms.set(term, postings)
      postings.push(position, count, (inName.get(term) ?? 0) / wholeName)
    }
    lengths.push(length)
  }
  return { operations, lengths, terms, spelt: ` ${[...terms.keys()].join(' ')} ` }
}

/** By a list's first operation, so that an index goes when its document does. */
const indexes = new WeakMap<
  Operation,
  { operations: readonly Operation[]; index: Promise<TermIndex> }[]
>()

/** The index of a list, built once for as long as the list stays the same. */
export function indexOf(operations: readonly Operation[]): Promise<TermIndex> {
  const [first] = operations
  const views = (first && indexes.get(first)) ?? []
  const known = views.find(
    (view) =>
      view.operations.length === operations.length &&
      operations.every((operation, position) => operation === view.operations[position]),
  )
  if (known) return known.index
  const index = build(operations)
  if (first) indexes.set(first, [{ operations, index }, ...views].slice(0, MAX_VIEWS))
  return index
}
