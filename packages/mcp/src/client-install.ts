import { mkdir, readFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import {
  errorCode,
  errorMessage,
  isCodedError,
  readTextFile,
  writeFileAtomic,
} from '@keywick/support'
import { TomlError } from 'smol-toml'
import { withJsonEntry, withTomlEntry } from './client-files.js'
import {
  CLIENTS,
  type Client,
  type ClientName,
  isToml,
  type McpServerAddress,
} from './client-setups.js'
import { McpClientError } from './errors.js'

export const MAX_BYTES = 64 * 1024 * 1024

export function locate({ file, movedBy }: Client): string {
  const moved = movedBy && process.env[movedBy.variable]?.trim()
  if (moved) return resolve(moved.replace(/^~(?=[/\\]|$)/, homedir), movedBy.file)
  const { APPDATA, XDG_CONFIG_HOME } = process.env
  const settings: Partial<Record<string, string>> = {
    darwin: join(homedir(), 'Library', 'Application Support'),
    win32: APPDATA || join(homedir(), 'AppData', 'Roaming'),
  }
  const [root, ...rest] = file.split('/')
  const folder = settings[process.platform] ?? (XDG_CONFIG_HOME || join(homedir(), '.config'))
  return join(root === '~' ? homedir() : folder, ...rest)
}

/**
 * Adds a server to a client's configuration file, keeping its other settings, its comments and a `.bak` copy.
 * Returns the file's path.
 */
export async function installInClient(
  clientName: ClientName,
  serverName: string,
  address: Extract<McpServerAddress, { command: string }>,
  options: {
    /** Another file than the client's usual one, such as a project's. */
    file?: string | undefined
    /** The names of entries to take out. */
    replaces?: readonly string[]
  } = {},
): Promise<string> {
  const client = CLIENTS[clientName]
  const { file: path = locate(client), replaces = [] } = options
  try {
    const text = await readTextFile(path, { maxBytes: MAX_BYTES }).catch((error) => {
      if (errorCode(error) === 'ENOENT') return ''
      throw error
    })
    const placement = { path, section: client.section, name: serverName, entry: address, replaces }
    const next = isToml(client)
      ? withTomlEntry(text, placement)
      : // A file whose entries have been read is taken as it was read.
        withJsonEntry(text, placement, clientName === 'vscode' || replaces.length > 0)
    if (next === text) return path
    await mkdir(dirname(path), { recursive: true })
    if (text) await writeFileAtomic(`${path}.bak`, await readFile(path))
    await writeFileAtomic(path, next)
    return path
  } catch (error) {
    const byHand = 'Nothing was changed. "mcp config" prints the entry to add by hand.'
    if (error instanceof TomlError) {
      throw new McpClientError(
        'invalid_config',
        `${path} is not valid TOML at line ${error.line}. ${byHand}`,
      )
    }
    if (isCodedError(error))
      throw new McpClientError('invalid_config', `${error.message} ${byHand}`)
    throw new McpClientError('unwritable', `Cannot update ${path}: ${errorMessage(error)}`)
  }
}
