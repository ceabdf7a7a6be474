import type { Wire } from './exchange.js'
import type { Shape } from './values.js'

/** Runs within one lifetime that make a statement worth keeping on the server. */
const HOT_RUNS = 20
const LIFETIME_MS = 1000
const MAX_STATEMENTS = 200
/** In a text such as `'today'`, the server reads these once, when it prepares the statement. */
const TIME_LITERAL = /\b(now|today|tomorrow|yesterday)\b(?!\s*\()/i

export interface HotStatement {
  since: number
  runs: number
  /** While it is prepared. */
  name?: string | undefined
  /** Asked for once: the server refuses to run a prepared statement whose columns would differ. */
  shape?: Shape | undefined
}

/**
 * The statements that one connection keeps prepared. Such a statement keeps its parameters' types when a
 * column's type changes, and then gives wrong rows. So only busy ones are kept, and for a second.
 */
export class HotStatements {
  readonly #byText = new Map<string, HotStatement>()
  #names = 0

  has(text: string): boolean {
    return this.#byText.get(text)?.name !== undefined
  }

  /** Parses a text unless it is prepared. Gives nothing if it is now the unnamed statement. */
  prepare(wire: Wire, text: string): HotStatement | undefined {
    const now = performance.now()
    let statement = this.#byText.get(text)
    if (!statement || now - statement.since > LIFETIME_MS) {
      if (statement?.name) wire.close({ type: 'S', name: statement.name })
      const hasRoom = statement || this.#byText.size < MAX_STATEMENTS
      statement = { since: now, runs: 0 }
      if (hasRoom) this.#byText.set(text, statement)
    }
    if (statement.name) return statement
    if (++statement.runs === HOT_RUNS && !TIME_LITERAL.test(text))
      statement.name = `s${++this.#names}`
    wire.parse({ name: statement.name, text })
    return statement.name ? statement : undefined
  }

  /** The server has forgotten them. */
  clear(): void {
    this.#byText.clear()
  }
}
