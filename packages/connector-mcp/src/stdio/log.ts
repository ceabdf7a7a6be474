const MAX_LENGTH = 16_000
const MAX_LINE = 2000

/**
 * The end of what a program has written to stderr. It keeps whole lines or none of them, because a
 * secret that was cut could no longer be found and redacted.
 */
export class Log {
  #lines: string[] = []
  #length = 0
  #open = ''

  add(text: string): void {
    const lines = (this.#open + text).split('\n')
    this.#open = (lines.pop() ?? '').slice(0, MAX_LINE + 1)
    for (const line of lines) {
      const kept = line.length > MAX_LINE ? '[a long line]' : line.trimEnd()
      if (kept) this.#length += kept.length
      if (kept) this.#lines.push(kept)
      while (this.#length > MAX_LENGTH) this.#length -= this.#lines.shift()?.length ?? 0
    }
  }

  last(count: number): string {
    return this.#lines.slice(-count).join('\n')
  }
}
