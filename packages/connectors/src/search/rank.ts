import type { Operation } from '../connector.js'
import { type Shelf, scoresOf } from './bm25.js'
import { conceptsOf, type Vocabulary } from './query.js'
import { indexOf } from './term-index.js'
import { stem, wordsOf } from './terms.js'

const MAX_QUERY_LENGTH = 500
const MAX_CONTEXT_LENGTH = 500
/** Above all that words can reach. */
const EXACT_SCORE = 5000
/** For the operations of a connector that the query names. */
const NAMED_FACTOR = 2

/** The operations of one connector, for {@link rankOperations}. */
export interface SearchScope {
  /** What the connector is called, and what it is for. */
  context: string
  /** Its name alone. */
  label?: string
  offers: readonly { operation: Operation }[]
}

const shelfOf = async ({ context, offers }: SearchScope): Promise<Shelf> => ({
  index: await indexOf(offers.map(({ operation }) => operation)),
  context: new Set(
    wordsOf(context.slice(0, MAX_CONTEXT_LENGTH)).flatMap(({ whole, parts }) =>
      [whole, ...parts].map(stem),
    ),
  ),
})

const phraseOf = (text: string) => wordsOf(text).map(({ whole }) => whole)

/** Only a name of several words counts, since one word may be there by chance. */
function isNamed({ label = '' }: SearchScope, query: string): boolean {
  const words = phraseOf(label)
  return words.length > 1 && ` ${phraseOf(query).join(' ')} `.includes(` ${words.join(' ')} `)
}

function vocabularyOf(shelves: Shelf[]): Vocabulary {
  const contexts = new Set(shelves.flatMap(({ context }) => [...context]))
  const indexes = [...new Set(shelves.map(({ index }) => index))]
  const lists = [` ${[...contexts].join(' ')} `, ...indexes.map(({ spelt }) => spelt)]
  return {
    isContext: (term) => contexts.has(term),
    has: (term) => contexts.has(term) || indexes.some(({ terms }) => terms.has(term)),
    containing(text) {
      const found = new Set<string>()
      for (const list of lists) {
        for (let at = list.indexOf(text); at >= 0; at = list.indexOf(text, at + 1))
          found.add(list.slice(list.lastIndexOf(' ', at) + 1, list.indexOf(' ', at)))
      }
      return [...found]
    },
  }
}

/** Positions by falling score. Each pair is one number, because a typed array sorts far sooner. */
function orderOf(scores: number[]): number[] {
  const { length } = scores
  const packed = new Float64Array(length)
  for (let at = 0; at < length; at++)
    packed[at] = Math.ceil((scores[at] ?? 0) * 1e6) * length + (length - 1 - at)
  const order: number[] = []
  for (const each of packed.sort().reverse()) order.push(length - 1 - (each % length))
  return order
}

/**
 * The operations that a query finds, best first. Nothing outside `scopes` affects the order. The
 * first search of a list of operations builds its index, in steps between which other work goes on.
 */
export async function rankOperations<Scope extends SearchScope>(
  query: string,
  scopes: readonly Scope[],
): Promise<{ scope: Scope; offer: Scope['offers'][number] }[]> {
  const text = query.slice(0, MAX_QUERY_LENGTH).trim()
  const shelves: Shelf[] = []
  for (const scope of scopes) shelves.push(await shelfOf(scope))
  const scores = scoresOf(shelves, conceptsOf(text, vocabularyOf(shelves)))
  // A key of several words, typed exactly, is no guess.
  const key = /[_./-]|\p{Ll}\p{Lu}/u.test(text) ? text : undefined
  const matches: { scope: Scope; offer: Scope['offers'][number] }[] = []
  const found: number[] = []
  scopes.forEach((scope, shelf) => {
    const factor = isNamed(scope, text) ? NAMED_FACTOR : 1
    scope.offers.forEach((offer, position) => {
      const score =
        key && offer.operation.key === key ? EXACT_SCORE : factor * (scores[shelf]?.[position] ?? 0)
      if (score === 0) return
      matches.push({ scope, offer })
      found.push(score)
    })
  })
  return orderOf(found)
    .map((at) => matches[at])
    .filter((match) => match !== undefined)
}
