import { AccountError } from './errors.js'

const MAX_CONNECTORS = 200

/** How a token or a connected app is narrower than its user. It is fixed when that is made. */
export interface TokenLimits {
  /** It may call only operations that read. */
  readonly readOnly: boolean
  /** The ids of the only connector instances that it may use. Without them, all that its user may. */
  readonly connectors: readonly string[] | undefined
}

/** For a `limits` column, which is empty for a token that has none. */
export function storedLimits({ readOnly = false, connectors }: Partial<TokenLimits> = {}) {
  const ids = connectors && [...new Set(connectors)]
  if (ids && (ids.length === 0 || ids.length > MAX_CONNECTORS)) {
    throw new AccountError(
      'invalid_limits',
      `Choose from 1 to ${MAX_CONNECTORS} connectors, or allow them all.`,
    )
  }
  return readOnly || ids ? JSON.stringify({ readOnly, connectors: ids }) : null
}

export function readLimits(stored: string | null): TokenLimits {
  const { readOnly = false, connectors } = JSON.parse(stored ?? '{}')
  return { readOnly, connectors: Object.freeze(connectors) }
}
