import type { AccountService, OAuthServer } from '@keywick/accounts'
import type { ConfigService } from '@keywick/configs'
import type { ConnectorService } from '@keywick/connectors'
import type { JobService } from '@keywick/job'
import type { StateStore } from '@keywick/oidckit'
import type { TagService } from '@keywick/tags'
import type { ToolService } from '@keywick/tool'
import type { Workspaces } from '@keywick/workspace'
import type { Agents } from '@keywick/workspace/agents'
import type { ConsoleStore } from './store.js'

/** The workspaces and agent programs of the machine that the server runs on. */
export interface AgentHost {
  workspaces: Workspaces
  agents: Agents
  /** The path of the app's gate, if it has one. */
  findGate(): Promise<string | undefined>
}

/** What the unseal page needs of whatever collects the key's shares in this process. */
export interface Unsealer {
  /** Tells this process from others behind the same address. Visitors see it. */
  readonly node: string
  status(): Promise<{
    found: number
    needed: number
    expiresAt: Date | undefined
    /** Those who have something to type. `type` is `passphrase` or `recovery`. */
    holders: readonly { type: string; id: string; done: boolean }[]
  }>
  /** Tries a holder's secret. Visitors see `message`, and the message of a coded error. */
  submit(holder: string, secret: string): Promise<{ status: string; message?: string }>
}

/** The started services that the console shows, and what it must know of the app. */
export interface ConsoleOptions {
  store: ConsoleStore
  accounts: AccountService
  /** Checks and answers the requests that the consent page shows. */
  oauth: OAuthServer
  /** Keeps sign-ins that wait for their provider. Default: the database. */
  signInStore?: StateStore | undefined
  /** Reaches the sign-in providers. Default: the global one. */
  fetch?: typeof fetch
  configs: ConfigService
  tags: TagService
  tools: ToolService
  connectors: ConnectorService
  jobs: JobService
  /** Names the cookies, so that two apps on one host keep their sessions apart. */
  name: string
  version: string
  /** The public address, with any path prefix and no final slash. */
  url(): string
  /** The text to paste into MCP clients, given a token. */
  clientSetups(token: string): Promise<{ title: string; file: string; text: string }[]>
  /** Adds the Workspaces page. */
  agentHost?: AgentHost
  /** Lets key holders open a sealed app at `/unseal`. */
  unsealer?: Unsealer
  /** What an admin should mend in the install, for the dashboard. */
  warnings?: () => Promise<string[]>
  /** Hears unexpected failures. Visitors learn only that there was one. */
  onError(error: unknown): void
}
