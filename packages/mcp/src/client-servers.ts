import { homedir } from 'node:os'
import { dirname, resolve, sep } from 'node:path'
import { parseEnv } from 'node:util'
import { errorCode, errorMessage, isCodedError, isRecord, readTextFile } from '@keywick/support'
import { parse as parseToml, TomlError } from 'smol-toml'
import { readJson } from './client-files.js'
import { locate, MAX_BYTES } from './client-install.js'
import { CLIENTS, type ClientName, isToml } from './client-setups.js'
import { McpClientError } from './errors.js'

type Env = Readonly<Record<string, string | undefined>>

/** A server in a client's configuration file, with its variables filled in. */
export type ClientServer = { name: string } & (
  | { /** Why it cannot be used elsewhere. */ problem: string }
  | ({
      /** The client offers only some of its tools. */
      hidesTools: boolean
      /** The client's limit for a call, if it states one. */
      timeoutSeconds?: number | undefined
    } & (
      | { command: string; args: string[]; env: Record<string, string>; cwd?: string | undefined }
      | { url: string; headers: Record<string, string> }
    ))
)

const TOOL_FILTERS = [
  'enabled_tools',
  'disabled_tools',
  'includeTools',
  'excludeTools',
  'disabledTools',
]
const VARIABLE = /\$\{(?:env:)?([^{}]*?)(?::-([^{}]*))?\}|\$([A-Za-z_]\w*)/g

const entriesOf = (value: unknown) => Object.entries(isRecord(value) ? value : {})
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])

async function readEntry(entry: unknown, client: ClientName, path: string, env: Env) {
  if (!isRecord(entry)) throw new Error('Its entry is not an object.')
  if (entry.disabled === true || entry.enabled === false) throw new Error('It is disabled.')
  const known: Env = { ...env, userHome: homedir(), pathSeparator: sep }
  function variable(name: string, fallback?: string): string {
    const value = known[name] || fallback
    if (value !== undefined) return value
    throw new Error(`It needs \${${name}}, which is not set here. Set it, or write the value in.`)
  }
  function text(value: unknown): string {
    if (typeof value === 'object') throw new Error('It has an object or null where text belongs.')
    // These two take every text as it is.
    if (client === 'claude-desktop' || client === 'codex') return String(value)
    return String(value).replace(VARIABLE, (found, name, fallback, bare) =>
      bare && client !== 'gemini' ? found : variable(bare ?? name, fallback),
    )
  }
  const texts = (value: unknown, read = text) =>
    Object.fromEntries(entriesOf(value).map(([name, item]) => [name, read(item)]))

  const hidesTools = TOOL_FILTERS.some((key) => listOf(entry[key]).length > 0)
  const limit = client === 'gemini' ? Number(entry.timeout) / 1000 : Number(entry.tool_timeout_sec)
  const timeoutSeconds = limit > 0 ? limit : undefined
  const url = entry.httpUrl ?? entry.url ?? entry.serverUrl
  if (url) {
    const { bearer_token_env_var: bearer } = entry
    const headers = {
      ...texts(entry.headers ?? entry.http_headers),
      ...texts(entry.env_http_headers, (name) => variable(String(name))),
      ...(typeof bearer === 'string' && { Authorization: `Bearer ${variable(bearer)}` }),
    }
    return { hidesTools, timeoutSeconds, url: text(url), headers }
  }
  if (!entry.command) throw new Error('It has neither a command nor a URL.')
  if (entry.args && !Array.isArray(entry.args)) throw new Error('Its "args" is not a list.')
  const envFile = entry.envFile ? resolve(dirname(path), text(entry.envFile)) : undefined
  const passed = listOf(entry.env_vars).flatMap((name) =>
    env[`${name}`] ? [[name, env[`${name}`]]] : [],
  )
  return {
    hidesTools,
    timeoutSeconds,
    command: text(entry.command),
    args: listOf(entry.args).map(text),
    env: {
      ...Object.fromEntries(passed),
      ...(envFile && parseEnv(await readTextFile(envFile, { maxBytes: MAX_BYTES }))),
      ...texts(entry.env),
    },
    cwd: entry.cwd ? resolve(dirname(path), text(entry.cwd)) : undefined,
  }
}

async function readSection(clientName: ClientName, path: string): Promise<unknown> {
  const client = CLIENTS[clientName]
  try {
    const text = await readTextFile(path, { maxBytes: MAX_BYTES })
    const content = isToml(client) ? parseToml(text) : readJson(text, path)
    return isRecord(content) ? content[client.section] : undefined
  } catch (error) {
    const problem =
      error instanceof TomlError
        ? `${path} is not valid TOML at line ${error.line}.`
        : errorCode(error) === 'ENOENT'
          ? `There is no file ${path}.`
          : `${isCodedError(error) ? '' : `Cannot read ${path}: `}${errorMessage(error)}`
    throw new McpClientError('invalid_config', problem)
  }
}

/** Reads the servers in a client's configuration file. Variables in it are taken from `env`. */
export async function readClientServers(
  client: ClientName,
  options: { file?: string | undefined; env?: Env } = {},
): Promise<{ path: string; servers: ClientServer[] }> {
  const { file: path = locate(CLIENTS[client]), env = process.env } = options
  const servers = entriesOf(await readSection(client, path)).map(([name, entry]) =>
    readEntry(entry, client, path, env).then(
      (server) => ({ name, ...server }),
      (error) => ({ name, problem: errorMessage(error) }),
    ),
  )
  return { path, servers: await Promise.all(servers) }
}
