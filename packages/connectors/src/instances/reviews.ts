import type { Operation } from '../connector.js'
import type { ConnectorTables } from '../tables.js'
import { appearance, type Comparison, type Successor } from './operation-changes.js'

const CONTEXT_LINES = 3
/** Finding the shortest difference takes quadratic time. Past this, both versions are shown whole. */
const MAX_EDITS = 500

/** An operation that is held back since it appeared or changed. */
export interface Review {
  operation: string
  change: 'added' | 'changed'
  /** Its definition against what an admin last saw. Each line starts with `+`, `-` or a space. */
  difference: string[]
}

/** After several changes, the difference is still from what an admin last saw. */
export async function openReviews(
  db: ConnectorTables,
  id: string,
  { successors, gone }: Comparison,
  isHeld: (successor: Successor) => boolean,
): Promise<void> {
  for (const { key } of gone) await closeReviews(db, id, key)
  for (const { operation, before } of successors.filter(isHeld)) {
    const seen = before ? JSON.stringify(appearance(before)) : null
    await db
      .insertInto('wick_connector_reviews')
      .values({ connector_id: id, operation: operation.key, seen })
      .onConflict((row) => row.doNothing())
      .execute()
  }
}

export async function closeReviews(db: ConnectorTables, id: string, operation?: string) {
  const all = db.deleteFrom('wick_connector_reviews').where('connector_id', '=', id)
  await (operation === undefined ? all : all.where('operation', '=', operation)).execute()
}

/** Instructions for a model can hide in characters that a person does not see. */
const withHiddenShown = (line: string) =>
  line.replace(
    /[\p{Cc}\p{Cf}\p{Co}\p{DI}]/gu,
    (hidden) => `\\u{${hidden.codePointAt(0)?.toString(16)}}`,
  )

export async function readReviews(
  db: ConnectorTables,
  id: string,
  operations: ReadonlyMap<string, Operation>,
): Promise<Review[]> {
  const all = db.selectFrom('wick_connector_reviews').selectAll().where('connector_id', '=', id)
  const rows = await all.orderBy('operation').execute()
  if (rows.length === 0) return []
  const [{ structuredPatch }, { stringify }] = await Promise.all([import('diff'), import('yaml')])
  const asText = (json: string) =>
    stringify(JSON.parse(json), { sortMapEntries: true, lineWidth: 0 })
  const marked = (mark: string, text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => mark + line)
  return rows.flatMap(({ operation: key, seen }) => {
    const operation = operations.get(key)
    if (!operation) return []
    const [before, now] = [seen ? asText(seen) : '', asText(JSON.stringify(appearance(operation)))]
    const options = { context: CONTEXT_LINES, maxEditLength: MAX_EDITS }
    const patch = structuredPatch('', '', before, now, '', '', options)
    const lines = patch
      ? patch.hunks.flatMap((hunk, index) => (index > 0 ? [' …', ...hunk.lines] : hunk.lines))
      : [...(before ? marked('-', before) : []), ...marked('+', now)]
    return {
      operation: key,
      change: seen ? 'changed' : 'added',
      difference: lines.map(withHiddenShown),
    }
  })
}
