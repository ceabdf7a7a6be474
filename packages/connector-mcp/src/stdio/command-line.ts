import { split } from 'shlex'

const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s
const SHELL_OPERATOR = /^(\|\|?|&&?|;|[12]?>>?|<|2>&1)$/

/** Reads lines of `NAME=value`, also as a `.env` file has them. No message quotes a value. */
export function readVariables(text: string): Record<string, string> {
  const entries = text.split(/\r\n?|\n/).flatMap((raw, index) => {
    const line = raw.trim()
    if (!line || line.startsWith('#')) return []
    const [, name, value = ''] =
      /^(?:export\s+)?([A-Za-z_][\w.-]*)\s*=\s*([^\0]*)$/.exec(line) ?? []
    if (!name) throw new Error(`Line ${index + 1} is not NAME=value`)
    return [[name, unquoted(value)]]
  })
  return Object.fromEntries(entries)
}

/** In double quotes, `\n` is a line break, as in JSON. */
function unquoted(value: string): string {
  if (!/^(["']).*\1$/.test(value)) return value
  try {
    return JSON.parse(value)
  } catch {
    return value.slice(1, -1)
  }
}

/** Splits a command line as a POSIX shell would. Assignments before the program are variables. */
export function readCommand(text: string) {
  let words: string[]
  try {
    words = split(text.trim())
  } catch {
    throw new Error('A quote is not closed, or it ends in a backslash')
  }
  const start = words.findIndex((word) => !ASSIGNMENT.test(word))
  const [program, ...args] = start < 0 ? [] : words.slice(start)
  if (!program) throw new Error('Name a program')
  const outsideQuotes = text.replace(/'[^']*'|"(?:[^"\\]|\\.)*"|\\./g, 'x').split(/\s+/)
  const operator = outsideQuotes.find((word) => SHELL_OPERATOR.test(word))
  if (operator) throw new Error(`No shell reads it, so "${operator}" needs sh -c '…' around it all`)
  const assignments = words.slice(0, start).map((word) => ASSIGNMENT.exec(word)?.slice(1) ?? [])
  return { program, args, variables: Object.fromEntries(assignments) as Record<string, string> }
}

/** Puts in each `${NAME}` that `env` has, so that a secret argument need not be stored in the clear. */
export const withVariables = (word: string, env: Readonly<Record<string, string>>): string =>
  word.replace(/\$\{(\w+)\}/g, (found, name) => (Object.hasOwn(env, name) ? `${env[name]}` : found))
