import type { Provider } from '@keywick/provider'
import { errorMessage, print } from '@keywick/support'
import { parseCommandLine } from './commands/command-line.js'
import { type TerminalFrontend, terminalFrontend } from './frontend.js'
import { defaultProviders } from './providers.js'
import { ProfileStore } from './store.js'

const INTERRUPTED = 130

/** How the command line is embedded in another program. */
export interface CliOptions {
  /** The name in help texts, such as `keywick cryptkey`. */
  name?: string
  /** Further providers, or replacements for the built-in ones. */
  providers?: Iterable<Provider>
}

/** Runs the `cryptkey` command line on the arguments after the program's name. Returns the exit code. */
export async function runCli(argv: readonly string[], options: CliOptions = {}): Promise<number> {
  const { name: program = 'cryptkey' } = options
  const providers = defaultProviders(options.providers)
  let frontend: TerminalFrontend | undefined
  // Ctrl+C goes through the signal, so that a provider can release its device.
  const stop = new AbortController()
  const interrupt = () => stop.abort()
  process.on('SIGINT', interrupt)
  try {
    const { command, flags, name, child } = parseCommandLine(argv, program)
    if (!command || flags.help || flags.version) {
      const { helpText, versionText } = await import('./commands/help.js')
      await print(flags.version ? versionText() : helpText(program, command, providers.types()))
      return 0
    }
    frontend = terminalFrontend({ plain: flags['no-tui'], quiet: flags.quiet })
    const flow = { providers, frontend, timeoutMs: flags.timeout || undefined, signal: stop.signal }
    const store = new ProfileStore(flags['config-dir'])
    return (await command.run({ program, name, flags, child, store, flow })) ?? 0
  } catch (error) {
    frontend ??= terminalFrontend()
    frontend.writer.fatal(stop.signal.aborted ? 'Interrupted.' : errorMessage(error))
    return stop.signal.aborted ? INTERRUPTED : 1
  } finally {
    frontend?.close()
    process.off('SIGINT', interrupt)
  }
}
