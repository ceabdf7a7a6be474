import type { Operation } from '../define.js'
import { type Shelf, scoresOf } from './bm25.js'
import { conceptsOf, type Vocabulary } from './query.js'
import { indexOf } from './term-index.js'
import { stem, wordsOf } from './terms.js'

const MAX_QUERY_LENGTH = 500
const MAX_CONTEXT_LENGTH = 500

/** The operations of one connector, for {@link rankOperations}. */
export interface SearchScope {
  /** What the connector is called, and what it is for. */
  context: string
  offers: readonly { operation: Operation }[]
}

const shelfOf = ({ context, offers }: SearchScope): Shelf => ({
  index: indexOf(offers.map(({ operation }) => operation)),
  context: new Set(
    wordsOf(context.slice(0, MAX_CONTEXT_LENGTH)).flatMap(({ whole, parts }) =>
      [whole, ...parts].map(stem),
    ),
  ),
})

function vocabularyOf(shelves: Shelf[]): Vocabulary {
  const contexts = new Set(shelves.flatMap(({ context }) => [...context]))
  const sources = [contexts, ...new Set(shelves.map(({ index }) => index.terms))]
  return {
    isContext: (term) => contexts.has(term),
    has: (term) => sources.some((terms) => terms.has(term)),
    containing(text) {
      const found = new Set<string>()
      for (const terms of sources)
        for (const term of terms.keys())
          if (term.length > text.length && term.includes(text)) found.add(term)
      return [...found]
    },
  }
}

/**
 * The operations that a query finds, best first. Nothing outside `scopes` affects the order. The
 * first search of a list of operations builds its index, and later ones use it.
 */
export function rankOperations<Scope extends SearchScope>(
  query: string,
  scopes: readonly Scope[],
): { scope: Scope; offer: Scope['offers'][number] }[] {
  const text = query.slice(0, MAX_QUERY_LENGTH).trim()
  const shelves = scopes.map(shelfOf)
  const scores = scoresOf(shelves, conceptsOf(text, vocabularyOf(shelves)))
  // A key of several words, typed exactly, is no guess.
  const key = /[_./-]|\p{Ll}\p{Lu}/u.test(text) ? text : undefined
  const matches = []
  for (const [shelf, scope] of scopes.entries()) {
    for (const [position, offer] of scope.offers.entries()) {
      const score = (scores[shelf]?.[position] ?? 0) + (offer.operation.key === key ? 1e6 : 0)
      if (score > 0) matches.push({ scope, offer, score })
    }
  }
  return matches.sort((a, b) => b.score - a.score)
}
