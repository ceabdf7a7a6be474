import type { ProviderRegistry } from '@keywick/provider'
import { print } from '@keywick/support'
import type { TerminalFrontend } from '../frontend.js'
import type { ProfileStore } from '../store.js'
import type { Flags } from './flags.js'

/** All that a command works with. */
export interface Invocation {
  /** What the command is called. */
  program: string
  /** The profile's name. */
  name: string
  flags: Flags
  /** What follows `--`. */
  child: string[]
  store: ProfileStore
  flow: {
    providers: ProviderRegistry
    frontend: TerminalFrontend
    timeoutMs?: number
    signal: AbortSignal
  }
}

export const printJson = (value: unknown) => print(`${JSON.stringify(value, null, 2)}\n`)
