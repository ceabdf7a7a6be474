import { existsSync } from 'node:fs'
import { copyToPostgres, type Database, openDatabase } from '@keywick/db'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import { MIGRATIONS } from '../services.js'
import type { CommandContext } from './context.js'
import { readSecrets } from './input.js'
import { JSON_OPTION, notice, printList, unrecorded } from './output.js'

const isPostgres = (location: string) => /^\s*postgres(ql)?:\/\//i.test(location)

export function addCopyCommand(program: Command, context: CommandContext): void {
  /** Both say so in Activity: one is where the data came from, and the other goes on from here. */
  async function copy(source: Database, target: Database) {
    const counts = await copyToPostgres(source, target, MIGRATIONS)
    for (const db of [source, target])
      await context.record('Copied the install from SQLite to PostgreSQL.', db).catch(unrecorded)
    return counts
  }

  program
    .command('copy-to-postgres [url]')
    .description('copy a SQLite install to an empty PostgreSQL database; without the URL, it asks')
    .option(...JSON_OPTION)
    .action(async (given: string | undefined, flags: { json?: boolean }) => {
      const { database } = await context.environment()
      if (isPostgres(database)) {
        const message = 'DATABASE_URL names PostgreSQL. Point it at the SQLite file for the copy.'
        throw new AppError('invalid_setting', message)
      }
      if (!/^(file|sqlite3?):/i.test(database) && !existsSync(database)) {
        throw new AppError('invalid_setting', `There is no SQLite database at ${database}.`)
      }
      const [url = ''] = given && given !== '-' ? [given] : await readSecrets(['PostgreSQL URL'])
      if (!isPostgres(url)) {
        throw new AppError('invalid_argument', 'Write the target as postgres://user@host/name.')
      }
      const target = await openDatabase(url)
      try {
        const source = await openDatabase(database)
        const counts = await copy(source, target).finally(() => source.destroy())
        const rows = Object.entries(counts).map(([table, count]) => ({ table, rows: count }))
        printList(rows, ['table', 'rows'], flags)
      } finally {
        await target.destroy()
      }
      notice('Copied. Set DATABASE_URL to the PostgreSQL URL, and start the app.')
    })
}
