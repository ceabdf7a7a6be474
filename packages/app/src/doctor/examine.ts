import { existsSync } from 'node:fs'
import type { Instance } from '@keywick/connectors'
import { isMigrated, openDatabase } from '@keywick/db'
import { errorCode, errorMessage } from '@keywick/support'
import type { CommandContext } from '../cli/context.js'
import { MIGRATIONS, type Services } from '../services.js'
import { isBegun } from '../setup/describe.js'
import { type Finding, findingsOf } from './finding.js'
import { checkAppUrl, checkOutgoingProxy, checkReverseProxy } from './network.js'
import {
  checkClock,
  checkDatabase,
  checkDisk,
  checkGrants,
  checkJobs,
  checkKey,
} from './storage.js'

const AT_ONCE = 8

type Found = Finding | Finding[]

/** A check that breaks has failed, and the others go on. */
async function attempt(check: string, work: () => Found | Promise<Found>): Promise<Finding[]> {
  try {
    return [await work()].flat()
  } catch (error) {
    return [findingsOf(check).fail(errorMessage(error))]
  }
}

/** Opening the services would make or upgrade the database, which is not for a check to do. */
async function notReady(database: string): Promise<Finding | undefined> {
  const { warn } = findingsOf('database')
  if (!/^(postgres(ql)?|file|sqlite3?):/i.test(database) && !existsSync(database))
    return warn(`There is none at ${database}. The first start makes it; or correct DATABASE_URL.`)
  const db = await openDatabase(database)
  if (await isMigrated(db, ...MIGRATIONS).finally(() => db.destroy())) return undefined
  return warn(
    'It is empty, or from an earlier release. The next start brings it up to date: take a backup first, and check again afterwards.',
  )
}

async function checkInstance(services: Services, instance: Instance): Promise<Found> {
  const { connectors } = services
  const { id, key, label } = instance
  const { ok, warn, fail } = findingsOf(label)
  const status = connectors.status(id)
  if (status === 'disabled') return []
  if (status === 'orphaned')
    return warn(`The app no longer has the connector "${key}". Run: connector remove ${id}`)
  if (status === 'needs_setup') {
    if (!isBegun(services, instance)) return []
    const missing = connectors.missing(id).join(', ')
    // A server that has never listed its operations may be one that cannot start.
    if (missing !== 'operations') return warn(`It still needs ${missing}.`)
  }
  const result = await connectors.check(id)
  return (result.ok ? ok : fail)(result.message)
}

/** Every check of an install, as each ends. */
export async function* examine(context: CommandContext): AsyncGenerator<Finding> {
  let services: Services
  try {
    const obstacle = await notReady((await context.environment()).database)
    if (obstacle) return yield* [obstacle, ...(await checkOutgoingProxy(context.env))]
    services = await context.bareServices()
  } catch (error) {
    const code = errorCode(error) ?? ''
    const check = code.endsWith('_key')
      ? 'key'
      : code === 'invalid_setting'
        ? 'settings'
        : 'database'
    return yield findingsOf(check).fail(errorMessage(error))
  }
  for (const [name, check] of [
    ['database', checkDatabase],
    ['key', checkKey],
    ['grants', checkGrants],
    ['disk', checkDisk],
    ['clock', checkClock],
    ['jobs', checkJobs],
    ['APP_URL', checkAppUrl],
    ['proxy', checkReverseProxy],
    ['proxy', () => checkOutgoingProxy(context.env)],
  ] as const) {
    yield* await attempt(name, () => check(services))
  }
  const instances = services.configs.locked ? [] : services.connectors.list().reverse()
  while (instances.length > 0) {
    const checks = instances
      .splice(0, AT_ONCE)
      .map((instance) => attempt(instance.label, () => checkInstance(services, instance)))
    for (const check of checks) yield* await check
  }
}
