import { isDeepStrictEqual } from 'node:util'
import { readBuildInfo } from '@keywick/desktop/stamp'
import { errorCode, errorMessage } from '@keywick/support'
import type { SettledOptions } from '../options.js'
import { CommandContext } from './context.js'
import { exitIfLingering, keepRunning } from './lingering.js'
import { defaultCommand, RUN_MODES, runComponents } from './modes.js'
import { notice } from './output.js'

/** In an executable, the name and version are those that it was built with. */
function asBuilt(options: SettledOptions): SettledOptions {
  const build = readBuildInfo()
  return build ? { ...options, name: build.name, version: build.version } : options
}

/** `keywick runs | head` closes the pipe early, which is no failure. */
function ignoreClosedPipe(error: Error): void {
  if (errorCode(error) !== 'EPIPE') throw error
}

async function dispatch(context: CommandContext, command: string, args: string[]): Promise<void> {
  const mode = RUN_MODES.get(command)
  // With nothing to parse, a server never holds the other commands in memory.
  if (mode && args.length === 0) return runComponents(context, mode.components)
  const { runProgram } = await import('./program.js')
  await runProgram(context, [command, ...args])
}

/** Runs one command and returns its exit code. A failure is a message on stderr, never a stack. */
export async function runCommandLine(
  options: SettledOptions,
  argv: readonly string[],
): Promise<number> {
  const [first = defaultCommand(), ...rest] = argv
  const context = new CommandContext(asBuilt(options))
  for (const stream of [process.stdout, process.stderr]) stream.on('error', ignoreClosedPipe)
  const extra =
    options.commands && Object.hasOwn(options.commands, first) && options.commands[first]
  // A program that passes arguments of its own may have more to do, unless it was told to stop.
  let isLastWork = !extra && isDeepStrictEqual(argv, process.argv.slice(2))
  keepRunning()
  try {
    if (extra) return await extra.run(rest)
    await dispatch(context, first, rest).finally(() => context.close())
    isLastWork ||= RUN_MODES.has(first) && rest.length === 0
    return context.exitCode
  } catch (error) {
    for (const line of `error: ${errorMessage(error)}`.split('\n', 20)) notice(line)
    return 1
  } finally {
    if (isLastWork) exitIfLingering()
  }
}
