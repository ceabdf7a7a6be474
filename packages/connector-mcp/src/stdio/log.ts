import { stripVTControlCharacters } from 'node:util'

const MAX_LENGTH = 16_000
const MAX_LINE = 2000

/**
 * The end of what a program has written to stderr. It keeps whole lines or none of them, because a
 * secret that was cut could no longer be found and redacted.
 */
export class Log {
  #lines: string[] = []
  #length = 0

  add(line: string): void {
    const kept = line.length > MAX_LINE ? '[a long line]' : stripVTControlCharacters(line).trimEnd()
    if (!kept) return
    this.#length += kept.length
    this.#lines.push(kept)
    while (this.#length > MAX_LENGTH) this.#length -= this.#lines.shift()?.length ?? 0
  }

  /** Takes one stream's text as it comes, so that no other's cuts into its lines. */
  writer(): (text: string) => void {
    let open = ''
    return (text) => {
      const lines = (open + text).split('\n')
      open = (lines.pop() ?? '').slice(0, MAX_LINE + 1)
      for (const line of lines) this.add(line)
    }
  }

  last(count: number): string {
    return this.#lines.slice(-count).join('\n')
  }
}
