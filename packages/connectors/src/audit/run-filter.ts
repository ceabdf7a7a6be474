import { containsText, engineOf, sql } from '@keywick/db'
import { printable } from '@keywick/support'
import type { SelectQueryBuilder } from 'kysely'
import type { ConnectorTables, RunRow } from '../tables.js'
import { RUN_STATUSES, type RunStatus } from './run.js'
import { idPrefixAt } from './run-id.js'

const DECIDED: readonly string[] = ['approved', 'denied', 'expired']
const SEARCHED = ['operation', 'error', 'input', 'output']
const MAX_WORDS = 8

/** Narrows a listing. Empty fields are ignored. */
export interface RunFilter {
  connectorId?: string
  operation?: string
  source?: string
  status?: RunStatus
  userId?: string
  /** Any of these, for a name that deleted instances or users had too. */
  connectorIds?: readonly string[]
  userIds?: readonly string[]
  /** The id or the name of a token or connected app. */
  token?: string
  /** Words that must all be in the operation, the input, the result or the error. */
  text?: string
  /** Only runs that started at or after this. */
  since?: Date
  /** Only runs that started before this. */
  until?: Date
  /** Only runs older than the one with this id. Unlike an offset, it holds while calls arrive. */
  before?: string
}

export type RunQuery = SelectQueryBuilder<
  { wick_connector_runs: RunRow },
  'wick_connector_runs',
  object
>

/** The part of a filter that indexes answer. Literals stand where a bound value would not match a partial one. */
export function indexedRuns(db: ConnectorTables, filter: RunFilter): RunQuery {
  let query = db.selectFrom('wick_connector_runs') as RunQuery
  const status = RUN_STATUSES.find((each) => each === filter.status)
  if (filter.status) query = query.where('status', '=', sql.lit(status ?? ('' as RunStatus)))
  if (status && DECIDED.includes(status)) query = query.where('expires_at', 'is not', null)
  const isRareSource = Boolean(filter.source) && filter.source !== 'mcp'
  if (isRareSource) query = query.where('source', '<>', sql.lit('mcp'))

  // SQLite has no statistics, so it is left only the index that is likely to be the shortest.
  let hasIndex = status !== undefined && status !== 'success'
  for (const [column, wanted, isIndexed] of [
    ['source', filter.source, isRareSource],
    ['user_id', filter.userId, true],
    ['user_id', filter.userIds, true],
    ['connector_id', filter.connectorId, true],
    ['connector_id', filter.connectorIds, true],
    ['operation', filter.operation, true],
  ] as const) {
    const values = [wanted || []].flat().map(printable)
    if (values.length === 0) continue
    const hidden = hasIndex && engineOf(db) === 'sqlite'
    const left = hidden ? sql`+${sql.ref(column)}` : column
    query =
      values.length === 1 ? query.where(left, '=', values[0]) : query.where(left, 'in', values)
    hasIndex ||= isIndexed
  }
  if (filter.since) query = query.where('id', '>', idPrefixAt(filter.since.getTime()))
  if (filter.until) query = query.where('id', '<', idPrefixAt(filter.until.getTime()))
  return filter.before ? query.where('id', '<', printable(filter.before)) : query
}

/** Whether a filter has a part for which each run must be read. */
export const needsReading = ({ token, text }: RunFilter): boolean => Boolean(token || text?.trim())

export function matchingRuns(db: ConnectorTables, filter: RunFilter): RunQuery {
  let query = indexedRuns(db, filter)
  const token = printable(filter.token ?? '')
  if (token) query = query.where(sql<boolean>`(token_id = ${token} or token_name = ${token})`)
  for (const word of printable(filter.text ?? '')
    .split(' ')
    .filter(Boolean)
    .slice(0, MAX_WORDS)) {
    query = query.where(({ or }) =>
      or(SEARCHED.map((column) => containsText(db, sql.ref(column), word))),
    )
  }
  return query
}
