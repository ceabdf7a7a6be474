import { sql } from '@keywick/db'
import { ConnectorError } from '../errors.js'
import type { ConnectorTables, RunRow } from '../tables.js'

const MAX_PENDING_PER_USER = 100

/** A literal, because a bound value would not match the partial index. */
export const isPending = sql<boolean>`status = 'pending'`

/** Stores a request, unless its user has too many waiting. Returns whether it did. */
export async function storeRequest(db: ConnectorTables, row: RunRow): Promise<boolean> {
  const { waiting } = await db
    .selectFrom('wick_connector_runs')
    .select(({ fn }) => fn.countAll().as('waiting'))
    .where(isPending)
    .where('expires_at', '>', Date.now())
    .where('user_id', '=', row.user_id)
    .executeTakeFirstOrThrow()
  if (Number(waiting) >= MAX_PENDING_PER_USER) return false
  await db.insertInto('wick_connector_runs').values(row).execute()
  return true
}

export const tooManyRequests = () =>
  new ConnectorError(
    'too_many_requests',
    `You have ${MAX_PENDING_PER_USER} requests waiting. Ask an admin to decide on those first.`,
  )

/** An approval must not run a route other than the one that was asked for. */
export async function denyOutdatedRequests(
  db: ConnectorTables,
  connectorId: string,
  unchanged: ReadonlySet<string>,
): Promise<void> {
  const waiting = db.selectFrom('wick_connector_runs').select(['id', 'operation']).where(isPending)
  const error = 'A new document has changed this operation. Look it up, and ask again.'
  for (const { id, operation } of await waiting.where('connector_id', '=', connectorId).execute()) {
    if (unchanged.has(operation)) continue
    await db
      .updateTable('wick_connector_runs')
      .set({ status: 'denied', error, decided_at: Date.now() })
      .where('id', '=', id)
      .where(isPending)
      .execute()
  }
}

export async function expireRequests(db: ConnectorTables): Promise<void> {
  const overdue = db
    .selectFrom('wick_connector_runs')
    .select('id')
    .where(isPending)
    .where('expires_at', '<=', Date.now())
  // A read first, so that an idle process never takes the write lock.
  if (!(await overdue.limit(1).executeTakeFirst())) return
  await db
    .updateTable('wick_connector_runs')
    .set({ status: 'expired' })
    .where(isPending)
    .where('id', 'in', overdue)
    .execute()
}
