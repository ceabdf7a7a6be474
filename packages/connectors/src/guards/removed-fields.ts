import { isRecord, parseExactJson, stringifyExact } from '@keywick/support'
import { ConnectorError } from '../errors.js'

const MAX_FIELDS = 100
const WITHHELD = '[withheld: this text holds a field that an admin has removed]'

/** The names as they are stored. Nothing, for none. */
export function checkedFields(names: readonly string[]): string | null {
  const given = [...new Set(names.map((name) => name.trim()).filter(Boolean))]
  const bad = given.find(
    (name) => !/^[\p{L}\p{M}\p{N}_$@:#-][\p{L}\p{M}\p{N}_$@:# -]{0,99}$/u.test(name),
  )
  if (bad === undefined && given.length <= MAX_FIELDS)
    return given.length > 0 ? JSON.stringify(given) : null
  throw new ConnectorError(
    'invalid_fields',
    bad === undefined
      ? `An instance can remove up to ${MAX_FIELDS} fields.`
      : `"${bad.slice(0, 100)}" is not a field's name. Give the name alone, such as ssn: it is removed at every depth.`,
  )
}

const compiled = new WeakMap<readonly string[], RemovedFields>()

/** Takes fields out of results, by name, at any depth and in any letter case. */
export class RemovedFields {
  readonly #names: ReadonlySet<string>
  readonly #mention: RegExp
  /** A name as broken JSON, XML, a form, YAML or a table's first line would give it. */
  readonly #inOtherFormat: RegExp
  /** A name and its value in a query, a form, JSON or XML. */
  readonly #withValue: RegExp

  static of(names: readonly string[]): RemovedFields {
    const fields = compiled.get(names) ?? new RemovedFields(names)
    compiled.set(names, fields)
    return fields
  }

  private constructor(names: readonly string[]) {
    this.#names = new Set(names.map((name) => name.toLowerCase()))
    const any = `(?:${names.join('|').replaceAll('$', '\\$')})`
    // An escape could spell a name.
    this.#mention = new RegExp(`${any}|\\\\u`, 'i')
    this.#withValue = new RegExp(
      `((?<![^\\s&?])${any}=|"${any}" ?: ?"|<${any}>)((?<==)[^\\s&]*|(?<=")(?:[^"\\\\]|\\\\.){0,1000}|(?<=>)[^<]*)`,
      'gi',
    )
    this.#inOtherFormat = new RegExp(
      [
        `["']${any}\\\\?["'] ?:`,
        `<(?:\\w{1,20}:)?${any}[\\s>]`,
        `(?:^|[\\s&?])${any}=`,
        `(?:^|\\n)[ -]{0,40}${any}: `,
        `^(?=[^\\n]*\\n)(?:[^\\n]*[,;\\t|])? ?"?${any}"? ?[,;\\t|\\r\\n]`,
      ].join('|'),
      'i',
    )
  }

  fromJson(json: string): string {
    return this.#mention.test(json) ? stringifyExact(this.#from(parseExactJson(json))) : json
  }

  /** A text may end in JSON, as an error does. One that has a field in another format is withheld. */
  fromText(text: string): string {
    if (!this.#mention.test(text)) return text
    const start = text.search(/[[{]/)
    if (start >= 0 && !this.#inOtherFormat.test(text.slice(0, start))) {
      try {
        const value = parseExactJson(text.slice(start))
        const kept = stringifyExact(this.#from(value))
        return kept === stringifyExact(value) ? text : text.slice(0, start) + kept
      } catch {
        // It is not JSON, or too deep to walk.
      }
    }
    return this.#inOtherFormat.test(text) ? WITHHELD : text
  }

  /** The log's copy of an input, with each such field's values as `hide` gives them. */
  hiddenIn(json: string, hide: (value: unknown) => unknown): string {
    // Only the value, so that a field cannot hide the rest of a path or a body from an approver.
    const hideWithin = (text: string) =>
      this.#inOtherFormat.test(text.replace(this.#withValue, ' '))
        ? '[redacted]'
        : text.replace(this.#withValue, (_, name, value) => name + (value && hide(value)))
    const visit = (value: unknown, isHidden: boolean): unknown => {
      if (Array.isArray(value)) return value.map((item) => visit(item, isHidden))
      if (isRecord(value)) {
        const entries = Object.entries(value)
        return Object.fromEntries(
          entries.map(([key, item]) => [key, visit(item, isHidden || this.#has(key))]),
        )
      }
      if (isHidden) return value === null || value === '' ? value : hide(value)
      return typeof value === 'string' ? hideWithin(value) : value
    }
    return this.#mention.test(json) ? JSON.stringify(visit(JSON.parse(json), false)) : json
  }

  #has(name: unknown): boolean {
    return typeof name === 'string' && this.#names.has(name.toLowerCase())
  }

  #from(value: unknown): unknown {
    if (typeof value === 'string') return this.fromText(value)
    if (Array.isArray(value)) return value.map((item) => this.#from(item))
    if (!isRecord(value)) return value
    const kept = Object.entries(this.#withoutColumns(value)).filter(([key]) => !this.#has(key))
    return Object.fromEntries(kept.map(([key, item]) => [key, this.#from(item)]))
  }

  /** A table names its fields once, in `columns`. */
  #withoutColumns(table: Record<string, unknown>): Record<string, unknown> {
    const { columns, rows } = table
    if (!Array.isArray(columns) || !Array.isArray(rows)) return table
    const isKept = (_: unknown, index: number) => {
      const column: unknown = columns[index]
      return !this.#has(isRecord(column) ? column.name : column)
    }
    return {
      ...table,
      columns: columns.filter(isKept),
      rows: rows.map((row) => (Array.isArray(row) ? row.filter(isKept) : row)),
    }
  }
}
