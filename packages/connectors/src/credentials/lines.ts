import { z } from 'zod'

export const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/
export const HEADER_VALUE = /^[\t\x20-\x7e\xa0-\xff]*$/
const MAX_LINES = 50
/** The connection sets these, and a wrong one would break or misdirect the request. */
const RESERVED_HEADER =
  /^(host|connection|keep-alive|upgrade|expect|content-length|transfer-encoding|x-wick-connector)$/

interface Form {
  separator: string
  example: string
  fold(name: string): string
  problemWith(name: string, value: string): string | undefined
}

/** A setting of one pair a line. Its messages quote nothing, because a line may be a secret. */
const lines = ({ separator, example, fold, problemWith }: Form) =>
  z
    .string()
    .max(16_384)
    .transform((text, context): Readonly<Record<string, string>> => {
      const pairs = new Map<string, string>()
      for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
        if (line.trim() === '') continue
        const at = line.indexOf(separator)
        const name = fold(line.slice(0, Math.max(at, 0)).trim())
        const value = line.slice(at + 1).trim()
        const problem =
          (name === '' && `is not of the form "${example}"`) ||
          (pairs.has(name) && 'repeats the name of an earlier line') ||
          (pairs.size === MAX_LINES && `is past the limit of ${MAX_LINES} lines`) ||
          problemWith(name, value)
        if (problem) context.addIssue({ code: 'custom', message: `Line ${index + 1} ${problem}` })
        pairs.set(name, value)
      }
      return Object.fromEntries(pairs)
    })

/** Lines of `Name: value`, read into an object whose names are in lower case. */
export const headerLines = () =>
  lines({
    separator: ':',
    example: 'Name: value',
    fold: (name) => name.toLowerCase(),
    problemWith(name, value) {
      if (!HEADER_NAME.test(name)) return 'has a space or a sign that no header name can have'
      if (RESERVED_HEADER.test(name)) return 'names a header that the connection sets itself'
      return HEADER_VALUE.test(value) ? undefined : 'has a character that a header cannot carry'
    },
  })

/** Lines of `name=value`. Both are taken literally, and encoded when they are sent. */
export const queryLines = () =>
  lines({
    separator: '=',
    example: 'name=value',
    fold: (name) => name.replace(/^[?&]/, ''),
    problemWith: (name, value) =>
      /[\p{Cc}\p{Cs}]/u.test(name + value) ? 'has a control character' : undefined,
  })
