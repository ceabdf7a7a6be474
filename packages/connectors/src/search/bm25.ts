import type { Concept } from './query.js'
import type { TermIndex } from './term-index.js'

/** BM25's saturation, and its correction for length. */
const K1 = 1.2
const B = 0.4
/** The most that a name gains by having no words but the query's. It keeps short queries right. */
const NAME_BONUS = 0.7
/** How many mentions it is worth that a term describes the whole connector. */
const CONTEXT_COUNT = 0.5

/** One connector's operations, and the terms that describe it. */
export interface Shelf {
  index: TermIndex
  context: ReadonlySet<string>
}

const saturated = (count: number) => (count * (K1 + 1)) / (count + K1)

/** Synonyms are as rare as the commonest of them, or an unusual word for "get" would decide. */
function rarityOf(concept: Concept, shelves: readonly Shelf[], total: number): number {
  let most = 0
  for (const term of concept.keys()) {
    let having = 0
    for (const { index, context } of shelves)
      having += (context.has(term) ? index.operations : index.terms.get(term))?.length ?? 0
    most = Math.max(most, having)
  }
  return Math.log(1 + (total - most + 0.5) / (most + 0.5))
}

/** The scores of each shelf's operations. Every statistic comes from these shelves alone. */
export function scoresOf(shelves: readonly Shelf[], concepts: readonly Concept[]): number[][] {
  const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0)
  const total = sum(shelves.map(({ index }) => index.lengths.length))
  const meanLength = sum(shelves.map(({ index }) => sum(index.lengths))) / total || 1
  const weighed = concepts.map((terms) => ({ terms, rarity: rarityOf(terms, shelves, total) }))

  return shelves.map(({ index, context }) => {
    const tallies = index.lengths.map((length) => ({
      norm: 1 - B + (B * length) / meanLength,
      score: 0,
      nameShare: 0,
      // Of a concept's terms, only the best counts.
      concept: undefined as Concept | undefined,
      best: 0,
      bestShare: 0,
    }))
    let fromContext = 0
    for (const { terms, rarity } of weighed) {
      let floor = 0
      for (const [term, worth] of terms)
        if (context.has(term)) floor = Math.max(floor, worth * rarity * saturated(CONTEXT_COUNT))
      fromContext += floor
      for (const [term, worth] of terms) {
        const base = context.has(term) ? CONTEXT_COUNT : 0
        for (const { position, count, nameShare } of index.terms.get(term) ?? []) {
          const tally = tallies[position]
          if (!tally) continue
          if (tally.concept !== terms) {
            tally.concept = terms
            tally.best = floor
            tally.bestShare = 0
          }
          const best = Math.max(tally.best, worth * rarity * saturated(base + count / tally.norm))
          const bestShare = Math.max(tally.bestShare, worth * nameShare)
          tally.score += best - tally.best
          tally.nameShare += bestShare - tally.bestShare
          tally.best = best
          tally.bestShare = bestShare
        }
      }
    }
    return tallies.map(
      ({ score, nameShare }) => (score + fromContext) * (1 + NAME_BONUS * Math.min(nameShare, 1)),
    )
  })
}
