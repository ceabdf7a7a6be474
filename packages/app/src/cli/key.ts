import { ConfigService, type Seal } from '@keywick/configs'
import { type Database, openDatabase } from '@keywick/db'
import { errorMessage, plural, printable } from '@keywick/support'
import { type Command, Option } from 'commander'
import { AppError } from '../errors.js'
import type { Destination } from '../sealing/replace-key.js'
import type { CommandContext } from './context.js'
import { JSON_OPTION, notice, print, unrecorded } from './output.js'

const HOMES = {
  database: 'The key is in the database, so a copy of it opens every secret. "key seal" ends that.',
  environment: 'The key is not in the database. It comes from WICK_ENC_KEY.',
  none: 'There is no key yet. The first start makes one, or takes WICK_ENC_KEY.',
}

/** Works whether or not this process has the key. */
async function withoutKey<Result>(
  context: CommandContext,
  work: (configs: ConfigService, db: Database) => Promise<Result>,
): Promise<Result> {
  const db = await openDatabase((await context.environment()).database)
  const configs = new ConfigService(db, { encryptor: null })
  try {
    await configs.start()
    return await work(configs, db)
  } finally {
    await configs.close()
    await db.destroy()
  }
}

/** Where the seal's profile should be, and why it cannot be used, if so. */
async function locateProfile(seal: Seal, { env }: CommandContext) {
  const { folderOf, profileOf } = await import('../sealing/seal.js')
  const problem = await profileOf(seal, env).then(() => null, errorMessage)
  return { dir: await folderOf(seal, env), problem }
}

async function printStatus(context: CommandContext, { key }: ConfigService, json: boolean) {
  const { home = 'none', seal, needsScrub } = key
  const { profile = null, use = null } = seal ?? {}
  const { dir = null, problem = null } = seal ? await locateProfile(seal, context) : {}
  if (json) return print(JSON.stringify({ home, profile, dir, use, needsScrub, problem }, null, 2))
  if (home !== 'sealed') print(HOMES[home])
  else if (problem) print(printable(`Sealed, and no process can be unlocked. ${problem}`))
  else {
    print(printable(`Sealed with the profile "${profile}" in ${dir}.`))
    print('To unlock a process, open /unseal, add --unlock, or hand it the key:')
    print(
      printable(
        `  cryptkey derive "${profile}" --config-dir "${dir}" --use ${use} --env WICK_ENC_KEY -- COMMAND`,
      ),
    )
  }
  if (needsScrub) print(`An earlier key may remain in the database's files. Run "key scrub".`)
}

export function addKeyCommands(program: Command, context: CommandContext): void {
  program
    .option('--unlock', 'if the app is sealed, ask the key holders before running the command')
    .hook('preAction', (_, command) => {
      if (!program.opts().unlock) return
      const speaksOnStdin = command.parent?.name() === 'mcp' && command.name() === 'serve'
      context.unlockFrom = speaksOnStdin ? 'terminal' : 'terminal or stdin'
    })

  const key = program.command('key').description('manage the encryption key')

  async function replace(destination: Destination): Promise<void> {
    // It asks the holders itself, once for both the old key and the new.
    context.unlockFrom = undefined
    const { replaceKey } = await import('../sealing/replace-key.js')
    await replaceKey(context, destination)
  }

  key
    .command('status')
    .description('say where the key is kept')
    .option(...JSON_OPTION)
    .action(({ json = false }) =>
      withoutKey(context, (configs) => printStatus(context, configs, json)),
    )

  key
    .command('seal')
    .description('re-encrypt every secret under a key that only a cryptkey profile can give')
    .requiredOption('--profile <name>', 'a profile made with "cryptkey init"')
    .action(replace)

  key
    .command('rotate')
    .description('re-encrypt every secret under a new key')
    .addOption(
      new Option(
        '--to <place>',
        'move the key, which ends a seal; environment takes WICK_NEW_ENC_KEY',
      ).choices(['database', 'environment']),
    )
    .action(replace)

  key
    .command('scrub')
    .description('erase what earlier keys could open, as seal and rotate do when they finish')
    .action(async () => {
      context.unlockFrom = 'terminal or stdin'
      await (await context.bareServices()).configs.key.scrub()
      await context.record('Erased what earlier keys could open.').catch(unrecorded)
      notice('Scrubbed.')
    })

  key
    .command('reset')
    .description('when the key is lost: delete every secret, so that they can be entered again')
    .option('--yes', 'confirm')
    .action(async ({ yes = false }) => {
      if (!yes) {
        throw new AppError(
          'invalid_argument',
          'This deletes every stored secret for good. Make a backup, then add --yes.',
        )
      }
      const secrets = await withoutKey(context, async (configs, db) => {
        const discarded = await configs.discardSecrets()
        await context
          .record('Reset the key, which deleted every stored secret.', db)
          .catch(unrecorded)
        return discarded
      })
      const deleted = secrets.filter(({ owner }) => owner)
      for (const secret of deleted) print(printable(`${secret.owner} ${secret.key}`))
      notice(`Deleted ${plural(deleted.length, 'secret')}. Restart the app, and enter them again.`)
    })
}
