import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { errorMessage, isCodedError, readTextFile } from '@keywick/support'
import { notice } from './cli/output.js'
import { VARIABLES } from './environment.js'
import { AppError } from './errors.js'
import type { Env } from './options.js'

const MAX_BYTES = 1024 * 1024

/** The `.env` file to load, if there is one. A folder of that name is often Python's. */
export function findEnvFile(env: Env): string | undefined {
  if (env.WICK_ENV_FILE) return resolve(env.WICK_ENV_FILE)
  const found = statSync('.env', { throwIfNoEntry: false })
  return found && !found.isDirectory() ? resolve('.env') : undefined
}

/** The text after `NAME=`, as it is written. Of several lines, the last counts. */
function written(text: string, name: string): string {
  const lines = new RegExp(
    `^\\s*(?:export\\s+)?${name.replaceAll('.', '\\.')}[ \\t]*=[ \\t]*(.*)`,
    'gm',
  )
  return [...text.matchAll(lines)].at(-1)?.[1] ?? ''
}

/** A shell would read such a line otherwise. The value may be a secret, so it is not quoted. */
function checkLine(path: string, name: string, raw: string, isOurs: boolean): void {
  if (isOurs && !raw.startsWith("'") && /^[^#]*\$\{\w+[^}]*\}/.test(raw)) {
    throw new AppError(
      'invalid_setting',
      `${name} in ${path} refers to another variable, which a .env file cannot. Write the value itself, in single quotes if the "$" belongs to it.`,
    )
  }
  if (/^(?:[^"'`#\s][^#]*)?#/.test(raw) && /^\S*#\S|^[^#]*\S#/.test(raw))
    notice(
      `warning: ${name} in ${path} is cut at its "#", which starts a comment. Put the value in quotes.`,
    )
}

/** Adds the file's variables to `env`, except those that are set already. */
export async function loadEnvFile(env: Env): Promise<void> {
  const path = findEnvFile(env)
  if (!path) return
  const text = await readTextFile(path, { maxBytes: MAX_BYTES }).catch((error) => {
    throw isCodedError(error)
      ? error
      : new AppError('invalid_setting', `Cannot read ${path}: ${errorMessage(error)}`)
  })
  const { parse } = await import('dotenv')
  for (const [name, value] of Object.entries(parse(text))) {
    const known = VARIABLES.find((variable) => variable === name.toUpperCase())
    if (env[known ?? name] !== undefined) continue
    checkLine(path, name, written(text, name), known !== undefined)
    env[known ?? name] = value
  }
}
