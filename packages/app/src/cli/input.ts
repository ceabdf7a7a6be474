import { decodeText, matchesPattern, readUpTo } from '@keywick/support'
import { InvalidArgumentError } from 'commander'
import { AppError } from '../errors.js'

const MAX_STDIN_BYTES = 4 * 1024 * 1024

export async function readStdin(): Promise<string> {
  const bytes = await readUpTo(process.stdin, MAX_STDIN_BYTES)
  if (!bytes) throw new AppError('invalid_argument', 'Standard input is over 4 MiB.')
  return decodeText(bytes, 'Standard input').replace(/\n$/, '')
}

async function prompt(labels: readonly string[]): Promise<(string | undefined)[]> {
  const { TerminalWriter } = await import('@keywick/progress/terminal')
  const terminal = new TerminalWriter()
  try {
    const answers: (string | undefined)[] = []
    for (const label of labels) answers.push(await terminal.promptPassword({ label }))
    return answers
  } finally {
    terminal.close()
  }
}

/** Values that stay off the command line: from masked prompts, or from stdin, a line each if several. */
export async function readSecrets(labels: readonly string[]): Promise<string[]> {
  if (labels.length === 0) return []
  let answers: (string | undefined)[]
  if (process.stdin.isTTY) answers = await prompt(labels)
  else answers = labels.length === 1 ? [await readStdin()] : (await readStdin()).split('\n')
  return labels.map((label, index) => {
    const answer = answers[index]
    if (answer) return answer
    throw new AppError('invalid_argument', `No value was given for ${label}. Nothing was changed.`)
  })
}

/** Parses `name=value` arguments. A value of `-` is read with {@link readSecrets}. */
export async function readAssignments(args: readonly string[]): Promise<Record<string, string>> {
  const pairs = args.map((arg, index): [string, string] => {
    const equals = arg.indexOf('=')
    if (equals > 0) return [arg.slice(0, equals), arg.slice(equals + 1)]
    // It is not quoted, because it may be a secret that lost its name.
    throw new AppError(
      'invalid_argument',
      `Setting number ${index + 1} has no "=". Write name=value.`,
    )
  })
  const secrets = await readSecrets(
    pairs.filter(([, value]) => value === '-').map(([name]) => name),
  )
  return Object.fromEntries(
    pairs.map(([name, value]) => [name, value === '-' ? (secrets.shift() ?? '') : value]),
  )
}

/** A commander parser for a whole number from 1 to `max`. */
export const countUpTo = (max: number) => (text: string) => {
  if (/^\d+$/.test(text.trim()) && Number(text) >= 1 && Number(text) <= max) return Number(text)
  throw new InvalidArgumentError(`Use a whole number from 1 to ${max}.`)
}

/** A commander parser for an option that repeats. */
export const collect = (value: string, earlier: string[] = []) => [...earlier, value]

/** The keys that a pattern names, in which `*` stands for any text. */
export function matchingKeys(keys: readonly string[], pattern: string): string[] {
  return keys.filter((key) => matchesPattern(pattern, key))
}
