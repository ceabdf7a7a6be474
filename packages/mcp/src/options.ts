import type { ConnectorService } from '@keywick/connectors'

const DEFAULT_MAX_RESULT_LENGTH = 60_000

/** What the MCP server offers, over any transport. Functions are asked on each call. */
export interface McpOptions {
  connectors: ConnectorService
  name: string
  version: string
  /** The app's public address, with any path prefix. */
  url(): string
  /** Longer results are cut. In characters, at least 1,000. Default 60,000. */
  maxResultLength?(): number
  /** Hears unexpected failures. */
  onError?(error: unknown): void
}

export const limitOf = (options: McpOptions) =>
  Math.max(options.maxResultLength?.() ?? DEFAULT_MAX_RESULT_LENGTH, 1000)
