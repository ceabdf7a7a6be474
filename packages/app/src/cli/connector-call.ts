import { isRecord, parseExactJson, parseJson } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import { describeAdmins, ensureFirstAdmins } from '../first-admin.js'
import { succeeded } from '../modules/call.js'
import type { Services } from '../services.js'
import { containingStrayErrors } from '../stray-errors.js'
import { actingUser, USER_OPTION } from './acting-user.js'
import type { CommandContext } from './context.js'
import { readStdin } from './input.js'
import { notice, print } from './output.js'

const SIGNALS = ['SIGINT', 'SIGTERM'] as const

async function callerOf(services: Services, email: string | undefined) {
  if (email === undefined) process.stderr.write(describeAdmins(await ensureFirstAdmins(services)))
  const user = actingUser(services, { user: email })()
  if (user) return user
  const problem = email ? `${email} is not an active user.` : 'WICK_TOKEN is not a valid token.'
  throw new AppError('invalid_argument', problem)
}

/** JSON may hold these as they are, and a terminal would obey them. */
const escapeControls = (json: string) =>
  json.replace(/[\u007f-\u009f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)

export function addCallCommand(connector: Command, context: CommandContext): void {
  connector
    .command('call <id> <operation> [json]')
    .description(
      'make one call, with every check, and print its value; "-" reads the JSON from stdin',
    )
    .option(...USER_OPTION)
    .action(async (id: string, operation: string, json = '{}', flags: { user?: string }) => {
      const text = json === '-' ? await readStdin() : json
      const isObject = isRecord(parseJson(text, 'The input'))
      if (!isObject)
        throw new AppError(
          'invalid_argument',
          'The input must be a JSON object, such as \'{"id": 1}\'.',
        )
      const services = await context.services()
      const connectorId = services.connectors.get(id).id
      const user = await callerOf(services, flags.user)
      const interrupt = new AbortController()
      const abort = () => interrupt.abort()
      for (const name of SIGNALS) process.once(name, abort)
      const input = parseExactJson(text)
      const call = {
        user,
        connectorId,
        operation,
        input,
        source: 'command',
        signal: interrupt.signal,
      }
      const outcome = await containingStrayErrors(
        () => services.connectors.execute(call),
        () => services,
      )
      for (const name of SIGNALS) process.off(name, abort)
      const { output, notes = [] } = succeeded(outcome)
      print(escapeControls(output))
      for (const note of notes) notice(note)
    })
}
