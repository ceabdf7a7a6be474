import { MAX_MESSAGE_BYTES, messageTooLarge } from './errors.js'

/** Cuts a stream's text into lines, of a length that has a limit. */
export class Lines {
  #start = ''

  /** The lines that this piece completes. */
  add(text: string): string[] {
    const lines = text.split('\n')
    lines[0] = this.#start + lines[0]
    const isTooLong = lines[0].length > MAX_MESSAGE_BYTES
    this.#start = isTooLong ? '' : (lines.pop() ?? '')
    if (isTooLong) throw messageTooLarge()
    return lines
  }

  /** What follows the last line break. */
  get rest(): string {
    return this.#start
  }
}
