import { INDIRECT, LONG_FORMS, OWN, synonymsOf } from './synonyms.js'
import { isTelling, stem, wordsOf } from './terms.js'

const MAX_RESEMBLING = 8

/** One thing that a query asks for: the terms that can answer it, each with its worth. */
export type Concept = Map<string, number>

/** The terms of all that is searched. */
export interface Vocabulary {
  has(term: string): boolean
  /** Whether the term describes a whole connector. */
  isContext(term: string): boolean
  containing(text: string): string[]
}

/** A word that occurs nowhere may be a part of one that does. */
function resembling(term: string, vocabulary: Vocabulary): string[] {
  if (term.length < 2 || vocabulary.has(term)) return []
  return vocabulary
    .containing(term)
    .filter((other) => term.length > 3 || other.startsWith(term))
    .sort((a, b) => a.length - b.length)
    .slice(0, MAX_RESEMBLING)
}

function conceptOf(term: string, worth: number, vocabulary: Vocabulary): Concept {
  const concept: Concept = new Map()
  for (const other of resembling(term, vocabulary)) concept.set(other, worth * INDIRECT)
  for (const [other, share] of synonymsOf(term)) concept.set(other, worth * share)
  return concept.set(term, worth)
}

/** What a query asks for, each thing once. */
export function conceptsOf(query: string, vocabulary: Vocabulary): Concept[] {
  const words = wordsOf(query)
  const hasTellingWord = words.some(({ whole }) => isTelling(whole))
  const concepts = new Map<string, Concept>()
  function ask(word: string, worth = 1): void {
    const term = stem(word)
    if ((concepts.get(term)?.get(term) ?? 0) < worth)
      concepts.set(term, conceptOf(term, worth, vocabulary))
  }
  for (const [position, { whole, parts }] of words.entries()) {
    // "pager duty" finds "pagerduty".
    const joined = whole + (words[position + 1]?.whole ?? ' ')
    if (vocabulary.has(stem(joined))) ask(joined, INDIRECT)
    if (whole === 'my') concepts.set(whole, new Map(OWN.map((word) => [stem(word), INDIRECT])))
    if (hasTellingWord && !isTelling(whole)) continue
    for (const word of [whole, ...(LONG_FORMS.get(whole) ?? [])]) ask(word)
    // "GitHub" asks for nothing about git.
    if (vocabulary.isContext(stem(whole))) continue
    const worth = vocabulary.has(stem(whole)) ? INDIRECT : 1
    for (const part of parts.filter(isTelling)) ask(part, worth)
  }
  return [...concepts.values()]
}
