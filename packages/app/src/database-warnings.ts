import { databaseWarnings } from '@keywick/db'
import type { Services } from './services.js'

const SECRET_TABLES = ['wick_keys', 'wick_configs', 'wick_users']

/** What the database's administrator should mend, each with the statement for it. */
export const warningsOf = ({ db }: Pick<Services, 'db'>): Promise<string[]> =>
  databaseWarnings(db, SECRET_TABLES)

/** For the start of a process that stays. */
export async function logDatabaseWarnings(services: Services): Promise<void> {
  for (const warning of await warningsOf(services)) services.logger.warn({}, warning)
}
