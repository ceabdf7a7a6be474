import type { ClientServer } from '@keywick/mcp/clients'
import { quote, split } from 'shlex'

type Local = Extract<ClientServer, { command: string }>
type Remote = Extract<ClientServer, { url: string }>

const MAX_TIMEOUT_SECONDS = 3600
const SECRET_NAME = /key|token|secret|pass|pwd|auth|credential|header|cookie|dsn|(^|[-_])pat$/i
const URL_WITH_SECRET = /^\w[\w+]*:\/\/([^/@]*:[^/]*@|.*\?)/
/** A field inside a connection string or JSON, as in `Password=x` or `"apiKey":"x"`. */
const INNER_FIELD = /(?:^|[;,&{\s"'])(\w[\w.-]{0,63})["']? ?[=:] ?(?=\S)(?!"?\$\{)/g
/** A long run of letters and digits, in a word that is no path and no package. */
const RANDOM_WORD = /^(?=[^/\\]*$)(?=.*\d)(?=.*[a-z]).*[a-z\d]{16}/i
/** As secrets, such values would be redacted from every result that happens to hold them. */
const isHarmless = (name: string, value: string) =>
  /^(NODE_ENV|(\w+_)?LOG_LEVEL|PATH|LANG|TZ)$/.test(name) ||
  (/^[A-Za-z_]\w*$/.test(name) && !SECRET_NAME.test(name) && /^(true|false|\d?)$/i.test(value))

const lines = (entries: [string, string][], separator: string) =>
  entries.map((entry) => entry.join(separator)).join('\n')

/** Some files hold a whole command line in `command`. A path with a space in it is not one. */
function wordsOf({ command, args }: Local): string[] {
  try {
    if (/^[\w.-]+\s[^\\]*$/.test(command)) return [...split(command), ...args]
  } catch {
    // With a stray quote, it can only be a name.
  }
  return [command, ...args]
}

function localSettings(server: Local) {
  const { env, cwd } = server
  const [command = '', ...args] = wordsOf(server)
  const variables = Object.entries(env)
  const secrets = variables.filter(([name, value]) => !isHarmless(name, value))
  const words = args.map((word, index) => {
    const [, name = '', value = word] = /^([\w-]+=)(.+)$/s.exec(word) ?? []
    const flag =
      name.slice(0, -1) || (/^-[^=]*$/.test(args[index - 1] ?? '') ? args[index - 1] : '')
    const isSecret =
      (SECRET_NAME.test(flag ?? '') && !/^-|\$\{/.test(value)) ||
      [...value.matchAll(INNER_FIELD)].some(([, field = '']) => SECRET_NAME.test(field)) ||
      URL_WITH_SECRET.test(value) ||
      RANDOM_WORD.test(value)
    if (!isSecret) return word
    secrets.push([`ARGUMENT_${index + 1}`, value])
    return `${name}\${ARGUMENT_${index + 1}}`
  })
  const assignments = variables.flatMap(([name, value]) =>
    isHarmless(name, value) ? `${name}=${quote(value)}` : [],
  )
  const stored = (value: string) =>
    /^["'\s]|\s$|[\r\n]/.test(value) ? JSON.stringify(value) : value
  return {
    command: [...assignments, ...[command, ...words].map((word) => quote(word))].join(' '),
    env: lines(
      secrets.map(([name, value]) => [name, stored(value)]),
      '=',
    ),
    directory: cwd ?? '',
  }
}

function remoteSettings(server: Remote) {
  const url = URL.parse(server.url)
  if (!url) return { url: server.url }
  const headers = Object.entries(server.headers)
  if (url.username) {
    const login = decodeURIComponent(`${url.username}:${url.password}`)
    headers.push(['Authorization', `Basic ${Buffer.from(login).toString('base64')}`])
  }
  return {
    url: url.origin + url.pathname,
    secret_headers: lines(headers, ': '),
    secret_query: lines([...url.searchParams], '='),
  }
}

/** The settings of an `mcp` instance, with whatever may be secret in those that are encrypted. */
export function settingsOf(server: Local | Remote): Record<string, string | undefined> {
  const own = 'url' in server ? remoteSettings(server) : localSettings(server)
  const { timeoutSeconds } = server
  if (!timeoutSeconds) return own
  return {
    ...own,
    timeout_seconds: String(Math.min(Math.ceil(timeoutSeconds), MAX_TIMEOUT_SECONDS)),
  }
}
