import type { TableFacts } from './engine.js'

/**
 * Builds a table's description from a catalog's rows.
 *
 * @param columns - Name, type, whether it is nullable, default, comment.
 * @param keys - In each key's order: its name, `p`, `u` or `f`, a column, the other table and column.
 */
export function tableFacts(
  [table, comment]: unknown[],
  columns: unknown[][],
  keys: unknown[][],
): TableFacts {
  const byKey = new Map<string, unknown[][]>()
  for (const row of keys) {
    const name = `${row[1]} ${row[0]}`
    byKey.set(name, [...(byKey.get(name) ?? []), row])
  }
  const ofKind = (kind: string) => [...byKey.values()].filter(([first]) => first?.[1] === kind)
  const columnsOf = (key: unknown[][]) => key.map((row) => row[2])
  return {
    table: String(table),
    comment: comment || undefined,
    columns: columns.map(([name, type, nullable, fallback, comment]) => ({
      name,
      type,
      nullable: Boolean(nullable),
      default: fallback ?? undefined,
      comment: comment || undefined,
    })),
    primary_key: ofKind('p').flatMap(columnsOf),
    unique: ofKind('u').map(columnsOf),
    foreign_keys: ofKind('f').map((key) => ({
      columns: columnsOf(key),
      table: key[0]?.[3],
      references: key.map((row) => row[4]),
    })),
  }
}
