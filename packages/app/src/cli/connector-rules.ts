import type { DryRun, Instance } from '@keywick/connectors'
import { errorCode, plural, readTextFile } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import type { Services } from '../services.js'
import type { CommandContext } from './context.js'
import { readStdin } from './input.js'
import { JSON_OPTION, notice, print, printList, toJson } from './output.js'

const MAX_FILE_BYTES = 1024 * 1024
const UNREADABLE: Record<string, string> = {
  ENOENT: 'There is no file',
  EISDIR: 'A folder is at',
  EACCES: 'You may not read',
}

function readRules(file: string): Promise<string> {
  if (file === '-') return readStdin()
  return readTextFile(file, { maxBytes: MAX_FILE_BYTES }).catch((error) => {
    const problem = UNREADABLE[errorCode(error) ?? '']
    throw problem
      ? new AppError('invalid_argument', `${problem} ${file}. Give a YAML file, or - for stdin.`)
      : error
  })
}

function printDryRun({ accounts }: Services, { changes, ...totals }: DryRun, json = false): void {
  const rows = changes.map(({ run, was, effect, rule }) => ({
    id: run.id,
    started_at: run.startedAt,
    operation: run.operation,
    user: accounts.users.emailOf(run.userId) ?? run.userId,
    was,
    now: effect,
    rule: rule?.number,
    reason: rule?.fault ? `It cannot be evaluated: ${rule.fault}.` : rule?.reason,
  }))
  if (json) return void print(toJson({ ...totals, changes: rows }, 2))
  print(totals.summary)
  if (rows.length > 0)
    printList(rows, ['id', 'started_at', 'operation', 'user', 'was', 'now', 'rule', 'reason'], {})
  notice('Nothing was saved.')
}

/** Names the fields that a document marks as passwords, and that are not removed yet. */
export function proposeFields({ id, document, removedFields = [] }: Instance): void {
  const proposed = document?.passwordFields?.filter((name) => !removedFields.includes(name)) ?? []
  if (proposed.length === 0) return
  notice(`The document marks these fields of its responses as passwords: ${proposed.join(', ')}.`)
  notice(`"connector remove-fields ${id} <names...>" takes fields out of every result.`)
}

export function addRuleCommands(connector: Command, context: CommandContext): void {
  connector
    .command('rules <id> [file]')
    .description("print an instance's rules, or replace them from a YAML file; - reads stdin")
    .option('--dry-run', 'save nothing; show which of the last 1,000 calls would end differently')
    .option(...JSON_OPTION)
    .action(
      async (id: string, file: string | undefined, flags: { dryRun?: boolean; json?: boolean }) => {
        const services = await context.services()
        const { rules } = services.connectors
        const { label, rules: saved = '' } = services.connectors.get(id)
        const yaml = file === undefined ? saved : await readRules(file)
        if (flags.dryRun) {
          const result = await rules.dryRun(
            id,
            yaml,
            (user) => services.jobs.caller(user) ?? services.accounts.users.find(user),
          )
          printDryRun(services, result, flags.json)
        } else if (file !== undefined) {
          await context.changed(`"${label}" now has ${plural(await rules.set(id, yaml), 'rule')}.`)
        } else if (flags.json) print(toJson({ rules: saved }, 2))
        else if (saved) process.stdout.write(saved)
        else notice(`"${label}" has no rules.`)
      },
    )

  connector
    .command('remove-fields <id> [names...]')
    .description('print or replace the list of fields that are taken out of results and the log')
    .option('--none', 'empty the list')
    .action(async (id: string, names: string[], { none = false }) => {
      const { connectors } = await context.services()
      if (none && names.length > 0)
        throw new AppError('invalid_argument', 'Give names or --none, not both.')
      if (none || names.length > 0) {
        const removedFields = names.flatMap((name) => name.split(','))
        const saved = await connectors.update(id, { removedFields })
        await context.changed(
          `"${saved.label}" now removes ${saved.removedFields?.join(', ') ?? 'no fields'} from its results.`,
        )
      } else for (const name of connectors.get(id).removedFields ?? []) print(name)
      proposeFields(connectors.get(id))
    })
}
