import type { Shape } from './values.js'

/** Runs within one lifetime that make a statement worth keeping on the server. */
const HOT_RUNS = 20
const LIFETIME_MS = 1000
const MAX_STATEMENTS = 200
/** In a text such as `'today'`, the server reads these once, when it prepares the statement. */
const TIME_LITERAL = /\b(now|today|tomorrow|yesterday)\b(?!\s*\()/i

/** What is known of a statement. One that is not prepared has no name, and is described each time. */
export interface Kept {
  name?: string
  /** Asked for once: the server refuses to run a prepared statement whose columns would differ. */
  shape?: Shape
}

/**
 * The statements that one connection keeps prepared. Such a statement keeps its parameters' types when a
 * column's type changes, and then gives wrong rows. So only busy ones are kept, and for a second.
 */
export class HotStatements {
  readonly #byText = new Map<string, { since: number; runs: number; kept?: Kept }>()
  #names = 0

  has(text: string): boolean {
    return this.#byText.get(text)?.kept !== undefined
  }

  /** Counts a run. `stale` names a prepared statement that the caller must close. */
  use(text: string): { kept: Kept; isParsed: boolean; stale?: string | undefined } {
    const now = performance.now()
    const known = this.#byText.get(text)
    if (!known || now - known.since > LIFETIME_MS) {
      if (known || this.#byText.size < MAX_STATEMENTS)
        this.#byText.set(text, { since: now, runs: 1 })
      return { kept: {}, isParsed: false, stale: known?.kept?.name }
    }
    if (known.kept) return { kept: known.kept, isParsed: true }
    if (++known.runs === HOT_RUNS && !TIME_LITERAL.test(text))
      known.kept = { name: `s${++this.#names}` }
    return { kept: known.kept ?? {}, isParsed: false }
  }

  /** The server has forgotten them. */
  clear(): void {
    this.#byText.clear()
  }
}
