const MAX_LENGTH = 200

const folded = (text: string) =>
  text
    .slice(0, MAX_LENGTH)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')

/** The edits between two texts. Swapping two neighbours is one. */
function distance(a: string, b: string): number {
  let before: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, column) => column)
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const isSwap = a[i] === b[j - 1] && a[i - 1] === b[j]
      const replaced = (above[j] ?? 0) + (a[i] === b[j] ? 0 : 1)
      const edited = Math.min(replaced, (above[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1)
      row.push(isSwap ? Math.min(edited, (before[j - 1] ?? 0) + 1) : edited)
    }
    before = above
    above = row
  }
  return above[b.length] ?? 0
}

/**
 * The candidate that a word is a near spelling of, whatever the letter case and punctuation:
 * one edit away from four letters on, and two from eight.
 */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = folded(word)
  let limit = Math.min(Math.floor(wanted.length / 4), 2)
  let found: string | undefined
  for (const candidate of candidates) {
    const other = folded(candidate)
    if (Math.abs(other.length - wanted.length) > limit) continue
    const edits = distance(wanted, other)
    if (edits > limit) continue
    found = candidate
    limit = edits - 1
  }
  return found
}
