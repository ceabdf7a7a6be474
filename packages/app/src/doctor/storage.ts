import { stat, statfs } from 'node:fs/promises'
import { dirname } from 'node:path'
import { answerWithin, type Database, engineOf, sql } from '@keywick/db'
import { errorMessage, formatBytes, plural } from '@keywick/support'
import { warningsOf } from '../database-warnings.js'
import { PURGE_JOB, purgeObstacle, purgeSettings } from '../purge-job.js'
import type { Services } from '../services.js'
import { type Finding, findingsOf } from './finding.js'

const WRITE_MS = 12_000
/** Checking a file reads all of it. */
const MAX_CHECKED_BYTES = 1e9
const MIN_FREE_BYTES = 100e6
const MIN_DAYS_LEFT = 30
const MAX_SKEW_MS = 5000

async function sqliteFile(db: Database): Promise<string | undefined> {
  if (engineOf(db) !== 'sqlite') return undefined
  return (await sql<{ file: string }>`pragma database_list`.execute(db)).rows[0]?.file || undefined
}

export async function checkDatabase({ db, connectors }: Services): Promise<Finding> {
  const { ok, fail } = findingsOf('database')
  const file = await sqliteFile(db)
  if (file && (await stat(file)).size < MAX_CHECKED_BYTES) {
    const { rows } = await sql<{ quick_check: string }>`pragma quick_check(1)`.execute(db)
    if (rows[0]?.quick_check !== 'ok')
      return fail(`${file} is damaged. Stop the app, and use "restore <backup>".`)
  }
  return answerWithin(WRITE_MS, connectors.probeLog()).then(
    () => ok(`${file ?? 'PostgreSQL'} is up to date, and takes writes.`),
    (error) =>
      fail(
        `Calls cannot be recorded: ${errorMessage(error).replace(/\.$/, '')}. The app needs a database that it may write to, with room, and no standby.`,
      ),
  )
}

export function checkKey({ configs }: Services): Finding {
  const { ok, warn } = findingsOf('key')
  const { home, needsScrub } = configs.key
  if (configs.lockedReason) return warn(configs.lockedReason)
  if (needsScrub) return warn(`An earlier key may remain in the database's files. Run "key scrub".`)
  if (home !== 'database') return ok('It opens the secrets, and is not in the database.')
  return warn(
    'It is in the database, so a copy of that opens every secret. Run "key seal" or "key rotate --to environment".',
  )
}

export async function checkGrants(services: Pick<Services, 'db'>): Promise<Finding | Finding[]> {
  const { ok, warn } = findingsOf('grants')
  const warnings = await warningsOf(services)
  const file = process.platform === 'win32' ? undefined : await sqliteFile(services.db)
  if (file && (await stat(file)).mode & 0o066)
    warnings.push(`Other users can open the database. Run: chmod 600 "${file}"*`)
  return warnings.length > 0 ? warnings.map(warn) : ok('No other user may read the secrets.')
}

export async function checkDisk(services: Services): Promise<Finding> {
  const { ok, warn, fail } = findingsOf('disk')
  const { bytes, freeBytes, bytesPerDay } = await services.connectors.runs.space.usage()
  const size = `The log takes ${formatBytes(bytes)}, and grows by about ${formatBytes(bytesPerDay)} a day.`
  const file = await sqliteFile(services.db)
  if (!file) return ok(`${size} PostgreSQL does not say how much room is left.`)
  const { bavail, bsize } = await statfs(dirname(file))
  const room = bavail * bsize + freeBytes
  const facts = `${size} ${formatBytes(room)} are free.`
  const fix = `Make room, or run: config set --owner job:${PURGE_JOB} max_megabytes=N`
  if (room < MIN_FREE_BYTES) return fail(`${facts} On a full disk, calls are refused. ${fix}`)
  const { retentionDays, maxMegabytes = Number.POSITIVE_INFINITY } = purgeSettings(services)
  const toCome = Math.min(bytesPerDay * retentionDays, maxMegabytes * 1e6) - bytes + freeBytes
  if (toCome < room && bytesPerDay < room / 2) return ok(facts)
  const days = Math.floor(room / bytesPerDay)
  return (days < MIN_DAYS_LEFT && toCome >= room ? fail : warn)(
    `${facts} That lasts ${plural(days, 'day')}. ${fix}`,
  )
}

export async function checkClock(services: Services): Promise<Finding> {
  const { ok, warn, fail } = findingsOf('clock')
  const { db, connectors } = services
  if (engineOf(db) === 'postgres') {
    const asked = Date.now()
    const { rows } = await sql<{ now: Date }>`select now()`.execute(db)
    const theirs = Number(rows[0]?.now)
    const skew = Math.max(asked - theirs, theirs - Date.now())
    if (skew > MAX_SKEW_MS) {
      return fail(
        `It is ${plural(Math.round(skew / 1000), 'second')} ${asked > theirs ? 'ahead of' : 'behind'} the database's. Turn on NTP on both machines.`,
      )
    }
  }
  const obstacle = await purgeObstacle(services)
  if (obstacle) return warn(obstacle)
  const [newest] = await connectors.runs.summaries({ limit: 1 })
  if (newest && Number(newest.startedAt) > Date.now() + MAX_SKEW_MS) {
    return warn(
      `The newest run is dated ${newest.startedAt.toISOString()}, which is still to come. This clock is behind, or one was ahead. Turn on NTP.`,
    )
  }
  return ok(`It says ${new Date().toISOString().slice(0, 19)}Z, which fits the database.`)
}

export async function checkJobs({ jobs }: Services): Promise<Finding> {
  const { ok, warn } = findingsOf('jobs')
  if (await jobs.hasWorker()) return ok('A worker is running.')
  return warn('No worker is running, so nothing is purged. Run the app with "all" or "worker".')
}
