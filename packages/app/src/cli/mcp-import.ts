import type { ClientName, ClientServer, McpServerAddress } from '@keywick/mcp/clients'
import { errorMessage, isCodedError, plural, printable, typedPath } from '@keywick/support'
import { AppError } from '../errors.js'
import type { CommandContext } from './context.js'
import { notice, print } from './output.js'

export interface ImportFlags {
  file?: string
  write?: boolean
  tag?: string[]
}

const left = (problem: string) => new AppError('invalid_argument', problem)

/** Makes an instance, unless the same is there already. */
async function importServer(context: CommandContext, server: ClientServer, flags: ImportFlags) {
  if ('problem' in server) throw left(server.problem)
  const { connectors, configs } = await context.services()
  const settings = (await import('./mcp-import-settings.js')).settingsOf(server)
  const known = connectors
    .list()
    .find(({ key, label }) => key === 'mcp' && label === server.name.trim())
  if (known) {
    const isSame = Object.entries(settings).every(
      ([key, value]) => configs.get(known.owner, key) === value,
    )
    if (isSame) return notice(`"${known.label}" is here already, as ${known.id}.`)
    throw left(`The connector ${known.id} has that name, and other settings. Rename or remove it.`)
  }
  const { id, label } = await connectors.create('mcp', server.name, {
    settings,
    tags: flags.tag,
    closed: true,
  })
  await context.changed(`Imported the MCP server "${label}" as ${id}.`)
  if (!server.hidesTools) return
  await connectors.update(id, { disabled: true })
  notice(
    `  It is disabled, since the client hides some of its tools. Run "connector refresh ${id}", switch those off, and then "connector enable ${id}".`,
  )
}

export async function importServers(
  context: CommandContext,
  client: ClientName,
  address: Extract<McpServerAddress, { command: string }>,
  flags: ImportFlags,
): Promise<void> {
  const { name } = context.options
  if (!(await context.services()).connectors.connectors.has('mcp'))
    throw left('This app lacks the MCP connector. Add mcpConnector from @keywick/connector-mcp.')
  const { clientSetups, installInClient, readClientServers } = await import('@keywick/mcp/clients')
  const file = flags.file && typedPath(flags.file)
  const { path, servers } = await readClientServers(client, { file, env: context.env })
  const isOurs = (server: ClientServer) =>
    server.name === name ||
    ('args' in server && server.args.join(' ').includes(`${process.argv[1]} mcp serve`))
  const others = servers.filter((server) => !isOurs(server))
  if (others.length === 0) throw left(`${path} has no server to import.`)
  const replaces: string[] = []
  for (const server of others) {
    try {
      await importServer(context, server, flags)
      replaces.push(server.name)
    } catch (error) {
      if (!isCodedError(error)) throw error
      notice(printable(`Left out "${server.name}". ${errorMessage(error)}`))
    }
  }
  if (replaces.length === 0) throw left('Nothing was imported.')
  notice(
    `Their tools are read when the app starts, or by "connector refresh <id>". Only read-only ones start on${flags.tag ? '' : ', and only for admins'}.`,
  )
  print(clientSetups(name, address).find((setup) => setup.client === client)?.text ?? '')
  const them = plural(replaces.length, 'server')
  if (!flags.write)
    return notice(
      `That entry replaces ${them} in ${path}, which is unchanged. --write puts it there.`,
    )
  await installInClient(client, name, address, { file, replaces })
  notice(
    `That entry has replaced ${them} in ${path}. Restart the client, and then delete ${path}.bak, which still holds their secrets.`,
  )
}
