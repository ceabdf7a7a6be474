/** Replaces control and direction characters, so that stored text cannot drive a terminal. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text
  return text.replace(/[\t\r\n]+/g, ' ').replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD')
}

/** Lines up rows in columns. The first row is the heading. There is no final newline. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable))
  const widths: number[] = []
  for (const row of cells) {
    for (const [column, cell] of row.entries()) {
      widths[column] = Math.max(widths[column] ?? 0, cell.length)
    }
  }
  const line = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0))
  return cells.map((row) => line(row).join('  ').trimEnd()).join('\n')
}
