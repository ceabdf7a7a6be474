import type { Connector } from '@keywick/connectors'
import type { Job } from '@keywick/job'
import type { Logger } from '@keywick/processctl'
import type { Tool } from '@keywick/tool'

export type Env = Record<string, string | undefined>

/** A command that an app adds to its command line. It parses its own arguments. */
export interface ExtraCommand {
  description: string
  /** Returns the exit code. */
  run(argv: string[]): Promise<number>
}

/** What an app is made of. */
export interface AppOptions {
  /** Names the data folder, `~/.<name>`, the command and the MCP server. */
  name: string
  /** Default `0.0.0`. */
  version?: string
  /** The heading of the console, until an admin sets another. Default: the name. */
  title?: string
  description?: string
  connectors?: readonly Connector[]
  jobs?: readonly Job[]
  tools?: readonly Tool[]
  /** More commands, by name. */
  commands?: Readonly<Record<string, ExtraCommand>>
  /** Read instead of `process.env` and `.env`: `DATABASE_URL`, `APP_URL` and the rest. */
  env?: Env
  /** Default: lines of JSON, to stderr. A pino logger fits. */
  logger?: Logger
}

/** {@link AppOptions}, with the defaults that several places need. */
export type SettledOptions = AppOptions & { version: string; fetch?: typeof fetch }
