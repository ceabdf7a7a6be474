import { formatTable, printable } from '@keywick/support'

/** A command's result. */
export const print = (text: string): void => void process.stdout.write(`${text}\n`)

/** A remark for the person, which a pipe does not get. */
export const notice = (text: string): void => void process.stderr.write(`${printable(text)}\n`)

export const JSON_OPTION = ['--json', 'print JSON'] as const

/** JSON in which an absent value is `null`, so that every row has every field. */
export const toJson = (value: unknown, indent = 0): string =>
  JSON.stringify(value, (_, item) => item ?? null, indent)

export function cell(value: unknown): string {
  if (value instanceof Date) return `${value.toISOString().slice(0, 19)}Z`
  const text = Array.isArray(value) ? value.join(', ') : String(value ?? '')
  return text.length > 80 ? `${text.slice(0, 79)}…` : text || '-'
}

/** Prints rows whole as JSON, or some of their columns as a table. */
export function printList<Row extends object>(
  rows: readonly Row[],
  columns: readonly (keyof Row & string)[],
  { json }: { json?: boolean },
): void {
  if (json) print(toJson(rows, 2))
  else if (rows.length === 0) notice('There are none.')
  else {
    const heading = columns.map((column) => column.toUpperCase().replaceAll('_', ' '))
    print(formatTable([heading, ...rows.map((row) => columns.map((column) => cell(row[column])))]))
  }
}

/** For commands that must also work on a database that is read-only or has no tables yet. */
export const unrecorded = (): void => notice('This could not be added to Activity.')
