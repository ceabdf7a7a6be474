import { APP, type ConfigService } from '@keywick/configs'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import type { CommandContext } from './context.js'
import { readAssignments } from './input.js'
import { JSON_OPTION, notice, print, printList } from './output.js'
import { addSetupCommands } from './setup.js'

const OWNER_OPTION = [
  '--owner <owner>',
  'a module, such as tool:<key>, job:<key> or connector:<id>',
] as const

/** Settings fit to print: a secret shows only whether it is set. */
export function settingRows(configs: ConfigService, owner: string) {
  return configs.list(owner).map(({ key, value, secret, isSet, required, description }) => ({
    key,
    value: secret && isSet ? '[secret]' : value,
    secret,
    required,
    description,
  }))
}

/** Prints what an admin should know about an owner's stored values. */
export function warnAboutSettings(configs: ConfigService, owner: string): void {
  for (const { warning } of configs.list(owner)) if (warning) notice(`warning: ${warning}`)
}

export function addConfigCommands(program: Command, context: CommandContext): void {
  const config = program
    .command('config')
    .description("read and change the app's and modules' settings")

  async function settingsOf(name = APP) {
    const services = await context.services()
    const { configs } = services
    const owner = services.ownerOf(name)
    if (configs.list(owner).length > 0) return { configs, owner }
    throw new AppError(
      'invalid_argument',
      `"${name}" has no settings. Write tool:<key>, job:<key> or connector:<id>.`,
    )
  }

  config
    .command('get [key]')
    .description('print one setting, or list them all; secrets are never printed')
    .option(...OWNER_OPTION)
    .option(...JSON_OPTION)
    .action(async (key: string | undefined, flags: { owner?: string; json?: boolean }) => {
      const { configs, owner } = await settingsOf(flags.owner)
      const rows = settingRows(configs, owner)
      if (key === undefined) return printList(rows, ['key', 'value', 'description'], flags)
      const row = rows.find((each) => each.key === key.toLowerCase())
      if (row) return print(flags.json ? JSON.stringify(row, null, 2) : row.value)
      const known = rows.map((each) => each.key).join(', ')
      throw new AppError(
        'invalid_argument',
        `There is no setting "${key}". The settings are: ${known}.`,
      )
    })

  config
    .command('set <name=value...>')
    .description('change settings; name=- reads the value from stdin, and name= clears it')
    .option(...OWNER_OPTION)
    .action(async (args: string[], flags: { owner?: string }) => {
      const { configs, owner } = await settingsOf(flags.owner)
      const isSpacedPair = args.length === 2 && !args[0]?.includes('=')
      const values = await readAssignments(isSpacedPair ? [args.join('=')] : args)
      await configs.set(owner, values)
      await context.record(
        `Changed ${Object.keys(values).join(', ')} of ${flags.owner ?? 'the app'}.`,
      )
      notice('Saved.')
      warnAboutSettings(configs, owner)
    })

  config
    .command('regenerate <key>')
    .description('replace a generated setting, such as session_secret')
    .action(async (key: string) => {
      await (await context.services()).configs.regenerate(key)
      await context.changed(`Replaced ${key}.`)
    })

  addSetupCommands(config, context)
}
