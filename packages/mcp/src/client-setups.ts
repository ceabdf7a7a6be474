import { stringify } from 'smol-toml'

/** How a client reaches a server: by starting a program, or over HTTP. */
export type McpServerAddress =
  { command: string; args: string[]; env?: Record<string, string> } | { url: string; token: string }

/** The clients whose configuration format is known. */
export type ClientName = 'claude-code' | 'claude-desktop' | 'cursor' | 'vscode' | 'gemini' | 'codex'

export interface Client {
  title: string
  /** `~` is the home folder, and `<settings>` the system's folder for programs' settings. */
  file: string
  /** The variable with which a user moves the client's folder, and the file's name in that one. */
  movedBy?: { variable: string; file: string }
  section: string
  /** Absent when the file can only name programs. */
  http?(url: string, headers: Record<string, string>): object
}

export const CLIENTS: Record<ClientName, Client> = {
  'claude-code': {
    title: 'Claude Code',
    file: '~/.claude.json',
    movedBy: { variable: 'CLAUDE_CONFIG_DIR', file: '.claude.json' },
    section: 'mcpServers',
    http: (url, headers) => ({ type: 'http', url, headers }),
  },
  'claude-desktop': {
    title: 'Claude Desktop',
    file: '<settings>/Claude/claude_desktop_config.json',
    section: 'mcpServers',
  },
  cursor: {
    title: 'Cursor',
    file: '~/.cursor/mcp.json',
    section: 'mcpServers',
    http: (url, headers) => ({ url, headers }),
  },
  vscode: {
    title: 'VS Code',
    file: '<settings>/Code/User/mcp.json',
    section: 'servers',
    http: (url, headers) => ({ type: 'http', url, headers }),
  },
  gemini: {
    title: 'Gemini CLI',
    file: '~/.gemini/settings.json',
    movedBy: { variable: 'GEMINI_CLI_HOME', file: '.gemini/settings.json' },
    section: 'mcpServers',
    http: (httpUrl, headers) => ({ httpUrl, headers }),
  },
  codex: {
    title: 'Codex',
    file: '~/.codex/config.toml',
    movedBy: { variable: 'CODEX_HOME', file: 'config.toml' },
    section: 'mcp_servers',
    http: (url, headers) => ({ url, http_headers: headers }),
  },
}

export const isToml = (client: Client) => client.file.endsWith('.toml')

/** The text to paste into each client's configuration file, for the clients that can use `address`. */
export function clientSetups(
  serverName: string,
  address: McpServerAddress,
): { client: ClientName; title: string; file: string; text: string }[] {
  return Object.entries(CLIENTS).flatMap(([name, client]) => {
    const entry =
      'url' in address
        ? client.http?.(address.url, { Authorization: `Bearer ${address.token}` })
        : address
    if (!entry) return []
    const config = { [client.section]: { [serverName]: entry } }
    const text = isToml(client) ? stringify(config).trim() : JSON.stringify(config, null, 2)
    return { client: name as ClientName, title: client.title, file: client.file, text }
  })
}
