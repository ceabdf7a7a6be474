import type { Rows } from './rows.js'

export type Dialect = 'postgres' | 'mysql' | 'sqlite'

/** The table by which a Keywick database is known. */
export const OWN_TABLE = 'wick_keys'
export const CONNECT_LIMIT_MS = 10_000

/** An operation's context. Its `signal` is read as late as can be. */
export interface Caller {
  readonly signal: AbortSignal
}

export interface Statement {
  sql: string
  params: readonly unknown[]
  /** Without it, the engine is told to refuse every change. */
  writes?: boolean
  /** Its text is ours or an admin's, and not a caller's, so the role's rights need no check. */
  isTrusted?: boolean
}

/** One connection. It runs one statement at a time, and nothing of a caller's is left for the next. */
export interface Session {
  readonly isUsable: boolean
  start(): Promise<void>
  /** Puts the result into `rows`. */
  run(statement: Statement, rows: Rows): Promise<void>
  /** Ends the connection, and on the server whatever it is running. It never fails. */
  end(): Promise<void>
}

export interface Limits {
  timeoutSeconds: number
  allowPrivilegedRole: boolean
}

/** Our own timer comes first. The server's is for when this process has gone. */
export const serverLimitMs = ({ timeoutSeconds }: Limits) => Math.ceil(timeoutSeconds * 1000) + 500

/** Gives the rows of a statement of our own. */
export type Read = (sql: string, ...params: unknown[]) => Promise<unknown[][]>

export interface TableFacts {
  table: string
  comment?: unknown
  columns: {
    name: unknown
    type: unknown
    nullable: boolean
    default?: unknown
    comment?: unknown
  }[]
  primary_key: unknown[]
  unique: unknown[][]
  foreign_keys: { columns: unknown[]; table: unknown; references: unknown[] }[]
}

/** What differs between databases. */
export interface Engine {
  maxConnections: number
  newSession(): Session
  /** Gives `table`, `type` and `comment`. */
  tablesSql: string
  describe(table: string, read: Read): Promise<TableFacts | undefined>
}
