import { resolve } from 'node:path'
import type { ClientName } from '@keywick/mcp/clients'
import { Argument, type Command } from 'commander'
import { findEnvFile, loadEnvFile } from '../env-file.js'
import { AppError } from '../errors.js'
import type { Env } from '../options.js'
import { containingStrayErrors } from '../stray-errors.js'
import { actingUser, USER_OPTION } from './acting-user.js'
import type { CommandContext } from './context.js'
import { collect } from './input.js'
import { type ImportFlags, importServers } from './mcp-import.js'
import { notice, print } from './output.js'

const CLIENTS: ClientName[] = [
  'claude-code',
  'claude-desktop',
  'cursor',
  'vscode',
  'gemini',
  'codex',
]
/** What the links that an agent hands to its user are made of. */
const LINK_VARIABLES = ['APP_URL', 'HOST', 'PORT']
/** Whom the client acts as. A token is named by its id: its limits hold, and its secret is not copied. */
async function identityArguments(
  context: CommandContext,
  email: string | undefined,
  token: string | undefined,
) {
  if (email) return ['--user', email]
  if (!token) return []
  const { accounts } = await context.services()
  const id = accounts.authenticate(token)?.token?.id
  if (id && accounts.tokens.holderOf(id)) return ['--token-id', id]
  throw new AppError(
    'invalid_setting',
    'WICK_TOKEN is not a valid access token. Make one with "token create", or unset it.',
  )
}

/** How a client starts this program, from any folder. Secrets stay where they are. */
async function stdioAddress(context: CommandContext, email: string | undefined) {
  const { database, masterKey, token } = await context.environment()
  const envFile = findEnvFile(context.env)
  const isFile = !/^\w{2,}:/.test(database)
  if (!envFile && (masterKey || !isFile)) {
    notice(
      'The client also needs your DATABASE_URL and WICK_ENC_KEY. Put them in a .env file here and run this again.',
    )
  }
  // The client's program reads the file again, but inherits nothing from this shell.
  const inFile: Env = { WICK_ENV_FILE: envFile }
  await loadEnvFile(inFile)
  const isFromShell = (name: string) =>
    context.env[name]?.trim() && context.env[name] !== inFile[name]
  const carried = LINK_VARIABLES.filter(isFromShell).map((name) => [name, context.env[name]])
  const identity = await identityArguments(
    context,
    email,
    isFromShell('WICK_TOKEN') ? token : undefined,
  )
  const script = process.argv[1] && process.argv[1] !== process.execPath ? [process.argv[1]] : []
  return {
    command: process.execPath,
    args: [...process.execArgv, ...script, 'mcp', 'serve', ...identity],
    env: {
      ...Object.fromEntries(carried),
      ...(isFile && { DATABASE_URL: resolve(database) }),
      ...(envFile && { WICK_ENV_FILE: envFile }),
    },
  }
}

export function addMcpCommands(program: Command, context: CommandContext): void {
  const mcp = program.command('mcp').description('serve MCP over stdio, and set up clients')

  mcp
    .command('serve')
    .description('speak MCP on stdin and stdout')
    .option(...USER_OPTION)
    .option('--token-id <id>', 'act as this access token, with its limits; see "token list"')
    .action(async (flags: { user?: string; tokenId?: string }) => {
      const services = await context.services()
      const user = actingUser(services, flags)
      if (!user())
        throw new AppError(
          'invalid_setting',
          `${flags.tokenId ? 'The token' : 'WICK_TOKEN'} is not valid, or the user is not active.`,
        )
      services.connectors.discoverInBackground()
      const stop = new AbortController()
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort())
      const { serveMcpStdio } = await import('@keywick/mcp')
      await containingStrayErrors(
        () => serveMcpStdio({ ...services.mcpOptions, user, signal: stop.signal }),
        () => services,
      )
    })

  mcp
    .command('config')
    .description("print the entry for a client's configuration file")
    .addArgument(new Argument('[client]').choices(CLIENTS).default('claude-code'))
    .option('--http', 'connect to the running server instead of starting this program')
    .option(...USER_OPTION)
    .action(async (client: ClientName, flags: { http?: boolean; user?: string }) => {
      const { clientSetups } = await import('@keywick/mcp/clients')
      const address = flags.http
        ? { url: `${(await context.services()).url()}/mcp`, token: '<token>' }
        : await stdioAddress(context, flags.user)
      const setup = clientSetups(context.options.name, address).find(
        (each) => each.client === client,
      )
      if (!setup)
        throw new AppError(
          'invalid_argument',
          `The file of ${client} cannot hold a URL. Leave out --http.`,
        )
      print(setup.text)
    })

  mcp
    .command('install')
    .description("add this program to a client's configuration file")
    .addArgument(new Argument('<client>').choices(CLIENTS))
    .option(...USER_OPTION)
    .action(async (client: ClientName, flags: { user?: string }) => {
      const { installInClient } = await import('@keywick/mcp/clients')
      const path = await installInClient(
        client,
        context.options.name,
        await stdioAddress(context, flags.user),
      )
      notice(`Updated ${path}. Restart the client.`)
    })

  mcp
    .command('import')
    .description(
      "make connectors of the servers in a client's file, and print the entry that replaces them",
    )
    .addArgument(new Argument('<client>').choices(CLIENTS))
    .option('--file <path>', "read this file, such as a project's, and not the client's usual one")
    .option('--write', 'also put that entry into the file, in place of the imported ones')
    .option('--tag <name>', 'who may use them; repeats; default: admins only', collect)
    .option(...USER_OPTION)
    .action(async (client: ClientName, flags: ImportFlags & { user?: string }) =>
      importServers(context, client, await stdioAddress(context, flags.user), flags),
    )
}
