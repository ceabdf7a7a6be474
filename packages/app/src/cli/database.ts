import { resolve } from 'node:path'
import { ConfigService } from '@keywick/configs'
import { backupDatabase, type Database, migrate, openDatabase, restoreDatabase } from '@keywick/db'
import { formatBytes, typedPath } from '@keywick/support'
import type { Command } from 'commander'
import type { Environment } from '../environment.js'
import { MIGRATIONS } from '../services.js'
import type { CommandContext } from './context.js'
import { notice, unrecorded } from './output.js'

/** Fails as a start on this copy would. Returns whether it is sealed, and so was not opened. */
async function checkKey(copy: Database, { masterKey, nextKey }: Environment): Promise<boolean> {
  const configs = new ConfigService(copy, { encryptor: masterKey, nextKey })
  await configs.start()
  await configs.close()
  return configs.locked
}

export function addDatabaseCommands(program: Command, context: CommandContext): void {
  program
    .command('backup <file>')
    .description('copy a SQLite database, also while the server runs')
    .action(async (file: string) => {
      const db = await openDatabase((await context.environment()).database)
      await backupDatabase(db, resolve(file))
        .then(() => context.record(`Exported a backup to ${resolve(file)}.`, db).catch(unrecorded))
        .finally(() => db.destroy())
      notice(`Wrote ${resolve(file)}.`)
    })

  program
    .command('restore <file>')
    .description('check a SQLite backup and put it in place; the replaced database is kept')
    .action(async (file: string) => {
      const environment = await context.environment()
      const backup = resolve(typedPath(file))
      const kept = await restoreDatabase(environment.database, backup, async (copy) => {
        await migrate(copy, ...MIGRATIONS)
        if (await checkKey(copy, environment)) await checkSeal(copy, context)
        await context.record(`Restored the backup ${backup}.`, copy)
      })
      notice(`Restored ${backup}.${kept ? ` The database that it replaced is now ${kept}.` : ''}`)
      notice('Tokens revoked since the backup work again, and requests decided since wait again.')
    })

  program
    .command('compact')
    .description('give the room of deleted runs back to the disk')
    .option('--rebuild', 'rewrite the log, which returns all of it; calls wait, or fail after 10 s')
    .action(async ({ rebuild = false }) => {
      const { space } = (await context.bareServices()).connectors.runs
      const before = await space.usage()
      await space.compact({ rebuild })
      const { bytes, freeBytes } = await space.usage()
      const change = `${formatBytes(before.bytes)} to ${formatBytes(bytes)}`
      notice(`From ${change}.`)
      await context.record(`Compacted the database from ${change}.`).catch(unrecorded)
      if (freeBytes > 0)
        notice(`${formatBytes(freeBytes)} of that is free for new runs. --rebuild returns it too.`)
    })
}

/** A sealed copy is of no use without its profile. With `--unlock`, the holders prove that it opens. */
async function checkSeal(copy: Database, { env, unlockFrom }: CommandContext): Promise<void> {
  const configs = new ConfigService(copy, { encryptor: null })
  await configs.start()
  try {
    const { profileOf } = await import('../sealing/seal.js')
    if (configs.key.seal) await profileOf(configs.key.seal, env)
    if (!unlockFrom) return
    const { Keyholders } = await import('../sealing/keyholders.js')
    const holders = new Keyholders(env, { needsTerminal: false })
    await holders.unlock(configs).finally(() => holders.close())
  } finally {
    await configs.close()
  }
}
