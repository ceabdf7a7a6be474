import type { Concept } from './query.js'
import { POSTING_SIZE, type TermIndex } from './term-index.js'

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
      having += context.has(term)
        ? index.operations.length
        : (index.terms.get(term)?.length ?? 0) / POSTING_SIZE
    most = Math.max(most, having)
  }
  return Math.log(1 + (total - most + 0.5) / (most + 0.5))
}

/** A number for each operation of one shelf. */
function tallyOf({ lengths }: TermIndex, meanLength: number) {
  const zeros = () => new Float64Array(lengths.length)
  const norms = zeros()
  for (let at = 0; at < norms.length; at++)
    norms[at] = 1 - B + (B * (lengths[at] ?? 0)) / meanLength
  // Of a concept's terms only the best counts, so each operation's best so far is held apart.
  return { norms, scores: zeros(), shares: zeros(), best: zeros(), bestShare: zeros() }
}

function addTerm(
  tally: ReturnType<typeof tallyOf>,
  postings: number[],
  worth: number,
  rarity: number,
  base: number,
): void {
  const { norms, best, bestShare } = tally
  for (let entry = 0; entry < postings.length; entry += POSTING_SIZE) {
    const at = (postings[entry] ?? 0) | 0
    const count = base + (postings[entry + 1] ?? 0) / (norms[at] ?? 1)
    best[at] = Math.max(best[at] ?? 0, worth * rarity * saturated(count))
    bestShare[at] = Math.max(bestShare[at] ?? 0, worth * (postings[entry + 2] ?? 0))
  }
}

function closeConcept(
  { scores, shares, best, bestShare }: ReturnType<typeof tallyOf>,
  floor: number,
): void {
  for (let at = 0; at < scores.length; at++) {
    scores[at] = (scores[at] ?? 0) + Math.max(best[at] ?? 0, floor)
    shares[at] = (shares[at] ?? 0) + (bestShare[at] ?? 0)
  }
  best.fill(0)
  bestShare.fill(0)
}

/** The scores of each shelf's operations. Every statistic comes from these shelves alone. */
export function scoresOf(shelves: readonly Shelf[], concepts: readonly Concept[]): Float64Array[] {
  const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0)
  const total = sum(shelves.map(({ index }) => index.lengths.length))
  const meanLength = sum(shelves.map(({ index }) => sum(index.lengths))) / total || 1
  const weighed = concepts.map((terms) => ({ terms, rarity: rarityOf(terms, shelves, total) }))

  return shelves.map(({ index, context }) => {
    const tally = tallyOf(index, meanLength)
    for (const { terms, rarity } of weighed) {
      let floor = 0
      let isFound = false
      for (const [term, worth] of terms) {
        const base = context.has(term) ? CONTEXT_COUNT : 0
        const postings = index.terms.get(term)
        if (postings) addTerm(tally, postings, worth, rarity, base)
        floor = Math.max(floor, worth * rarity * saturated(base))
        isFound ||= postings !== undefined || base > 0
      }
      if (isFound) closeConcept(tally, floor)
    }
    const { scores, shares } = tally
    for (let at = 0; at < scores.length; at++)
      scores[at] = (scores[at] ?? 0) * (1 + NAME_BONUS * Math.min(shares[at] ?? 0, 1))
    return scores
  })
}
