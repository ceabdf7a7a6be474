import { createReadStream } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { decodeText, errorMessage, plural, printable, readUpTo, typedPath } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import type { CommandContext } from './context.js'
import { notice, print } from './output.js'

const MAX_BYTES = 128 * 2 ** 20
const MAX_RECORDED = 10

async function readSetup(argument: string) {
  const path = typedPath(argument)
  const isStdin = path === '-'
  const name = isStdin ? 'Standard input' : path
  const bytes = await readUpTo(isStdin ? process.stdin : createReadStream(path), MAX_BYTES).catch(
    (error) => {
      throw new AppError('invalid_argument', `Cannot read ${name}: ${errorMessage(error)}.`)
    },
  )
  if (!bytes) throw new AppError('invalid_argument', `${name} is larger than the limit of 128 MiB.`)
  const { SetupFile } = await import('../setup/setup-file.js')
  return {
    name,
    file: new SetupFile(name, decodeText(bytes, name)),
    folder: resolve(dirname(path)),
  }
}

export function addSetupCommands(config: Command, context: CommandContext): void {
  config
    .command('export')
    .description('print the set-up as YAML, with a variable in the place of each secret')
    .action(async () => {
      const { exportSetup } = await import('../setup/export.js')
      process.stdout.write(await exportSetup(await context.services()))
    })

  config
    .command('apply <file>')
    .description('make the set-up what a file (or - for stdin) says, all or nothing')
    .option('--dry-run', 'print the difference, and change nothing')
    .option('--prune', 'also delete the instances, tags, settings and rules that it leaves out')
    .action(async (argument: string, { dryRun = false, prune = false }) => {
      const { name, file, folder } = await readSetup(argument)
      const { applySetup } = await import('../setup/apply.js')
      const services = await context.services()
      const notes: string[] = []
      const application = { services, file, folder, env: context.env, prune, notes }
      const changes = await applySetup(application, async (all) => {
        const titles = all.slice(0, MAX_RECORDED).map(([title]) => title)
        const more = all.length > MAX_RECORDED ? ` and ${all.length - MAX_RECORDED} more` : ''
        await context.record(`Applied ${name}: ${titles.join(', ')}${more}.`)
        return !dryRun
      })
      for (const line of changes.flat()) print(printable(line))
      for (const note of notes) notice(note)
      const count = plural(changes.length, 'change')
      if (changes.length === 0) notice('No changes.')
      else notice(dryRun ? `A dry run: ${count} would be made.` : `Made ${count}.`)
    })

  config
    .command('schema')
    .description("print the JSON Schema of the set-up's file, for an editor")
    .action(async () => {
      const { setupJsonSchema } = await import('../setup/schema.js')
      print(JSON.stringify(setupJsonSchema(), null, 2))
    })
}
