import type { Dialogue } from './dialogue.js'
import type { Flags } from './flags.js'

/** All that a command works with. */
export interface Invocation {
  program: string
  flags: Flags
  operands: string[]
  dialogue: Dialogue
}
