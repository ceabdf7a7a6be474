import { Command, CommanderError } from 'commander'
import { addAgentCommands } from './agent.js'
import { addConfigCommands } from './config.js'
import { addConnectorCommands } from './connector.js'
import type { CommandContext } from './context.js'
import { addCopyCommand } from './copy.js'
import { addDatabaseCommands } from './database.js'
import { addDesktopCommands } from './desktop.js'
import { addDoctorCommand } from './doctor.js'
import { addJobCommands } from './job.js'
import { addKeyCommands } from './key.js'
import { addMcpCommands } from './mcp.js'
import { defaultCommand, RUN_MODES, runComponents } from './modes.js'
import { addRunsCommand } from './runs.js'
import { addTokenCommands } from './token.js'
import { addUserCommands } from './user.js'
import { addWorkspaceCommands } from './workspace.js'

function defineProgram(context: CommandContext): Command {
  const { name, version, description = '', commands = {} } = context.options
  const program = new Command(name).description(description).version(version).exitOverride()
  for (const [mode, { components, description: text }] of RUN_MODES) {
    program
      .command(mode)
      .description(mode === defaultCommand() ? `${text} (the default)` : text)
      .action(() => runComponents(context, components))
  }
  for (const add of [
    addMcpCommands,
    addUserCommands,
    addTokenCommands,
    addConnectorCommands,
    addRunsCommand,
    addJobCommands,
    addConfigCommands,
    addKeyCommands,
    addDatabaseCommands,
    addCopyCommand,
    addDoctorCommand,
    addWorkspaceCommands,
    addAgentCommands,
    addDesktopCommands,
  ]) {
    add(program, context)
  }
  for (const [extra, command] of Object.entries(commands)) {
    // An app's own command wins over a built-in one of its name.
    const builtIn = program.commands.findIndex((each) => each.name() === extra)
    if (builtIn >= 0) (program.commands as Command[]).splice(builtIn, 1)
    program.command(extra).description(command.description)
  }
  return program
}

/** Parses a command line and runs it. */
export async function runProgram(context: CommandContext, argv: readonly string[]): Promise<void> {
  try {
    await defineProgram(context).parseAsync(argv, { from: 'user' })
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error
    context.exitCode = error.exitCode
  }
}
