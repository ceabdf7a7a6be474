import type { Dialect } from '../engine.js'

const quoted = (quote: string) => `${quote}[^${quote}]*${quote}`
const escaped = (quote: string) => String.raw`${quote}(?:[^${quote}\\]|\\[^])*${quote}`
const BLOCK_COMMENT = String.raw`/\*[^]*?\*/`
/** PostgreSQL's comments nest. */
const nestedComment = (depth: number): string =>
  String.raw`/\*(?:[^*/]|\*(?!/)|/(?!\*)${depth > 0 ? `|${nestedComment(depth - 1)}` : ''})*\*/`

/** Where a colon starts no parameter: texts, quoted names, comments and casts. */
const SKIPPED: Record<Dialect, string[]> = {
  postgres: [
    String.raw`\b[eE]${escaped("'")}`,
    quoted("'"),
    quoted('"'),
    String.raw`\$(?<tag>[A-Za-z_]\w*|)\$[^]*?\$\k<tag>\$`,
    '--.*',
    nestedComment(4),
    '::',
  ],
  mysql: [escaped("'"), escaped('"'), quoted('`'), String.raw`(?:--\s|#).*`],
  sqlite: [quoted("'"), quoted('"'), quoted('`'), '--.*'],
}

/**
 * Turns each `:name` into the engine's own placeholder. `names` says which value each one takes.
 * Values are always bound, so a text that is misread here fails, and injects nothing.
 */
export function bindByPosition(text: string, dialect: Dialect) {
  const names: string[] = []
  const parts = [...SKIPPED[dialect], BLOCK_COMMENT, String.raw`(?<![\w\]]):[A-Za-z_]\w*`]
  const sql = text.replace(new RegExp(parts.join('|'), 'g'), (found) => {
    if (!/^:\w/.test(found)) return found
    const name = found.slice(1)
    if (dialect !== 'postgres' || !names.includes(name)) names.push(name)
    return dialect === 'postgres' ? `$${names.indexOf(name) + 1}` : '?'
  })
  return { sql, names }
}
