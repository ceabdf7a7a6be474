import { setTimeout as sleep } from 'node:timers/promises'
import type { ConfigService } from '@keywick/configs'
import type { ConnectorService } from '@keywick/connectors'
import { defineJob, type Job, type JobService } from '@keywick/job'
import { errorMessage, plural } from '@keywick/support'
import { defaultTags } from '@keywick/tags'
import { z } from 'zod'
import { AppError } from './errors.js'

export const PURGE_JOB = 'connector-runs-purge'
const DAY_MS = 86_400_000
const MEGABYTE = 1_000_000
const BUDGET_CHECK_MS = 3_600_000
/** A pause up to this long, or a third of the retention, is an ordinary one. */
const USUAL_GAP_DAYS = 7

const settings = z.object({
  retentionDays: z.int().min(1).default(90).describe('How many days a connector run is kept.'),
  maxMegabytes: z
    .int()
    .min(1)
    .optional()
    .describe('A size for the log. Past it the oldest results go, then the oldest runs.'),
  clockCheckedOn: z.iso
    .date()
    .optional()
    .describe("When the purge waits after a gap in time: today's date, if the clock is right."),
})

interface Parts {
  configs: ConfigService
  connectors: ConnectorService
  jobs: JobService
}

export const purgeSettings = ({ configs }: Parts) => configs.read(`job:${PURGE_JOB}`, settings)

/** Why nothing may be deleted for its age: a clock that has jumped makes every run look old. */
export async function purgeObstacle(parts: Parts): Promise<string | undefined> {
  const { connectors, jobs } = parts
  const { retentionDays, clockCheckedOn = '' } = purgeSettings(parts)
  const now = Date.now()
  // In some time zone it is that day.
  if (Math.abs(now - Date.parse(`${clockCheckedOn}T12:00Z`)) < 1.1 * DAY_MS) return undefined
  const [last] = await jobs.history(PURGE_JOB, { status: 'success', limit: 1 })
  const since = Number(last?.finishedAt ?? connectors.list().at(-1)?.createdAt ?? now)
  const [next = 0, afterNext = 0] = (await jobs.nextRuns(PURGE_JOB, 2)).map(Number)
  const usual = Math.max(USUAL_GAP_DAYS, retentionDays / 3) * DAY_MS + afterNext - next
  if (now - since <= usual) return undefined
  const until = new Date(now - retentionDays * DAY_MS)
  if ((await connectors.runs.count({ until, upTo: 1 })) === 0) return undefined
  const gap = plural(Math.floor((now - since) / DAY_MS), 'day')
  return `The purge waits for a person: this clock says ${new Date(now).toISOString().slice(0, 10)}, which is ${gap} after the ${last ? 'last purge' : 'install'}. If that is wrong, set the clock. If it is right, run: config set --owner job:${PURGE_JOB} clock_checked_on=YYYY-MM-DD`
}

/** The built-in job that keeps the audit log from growing for ever. */
export function purgeJob(parts: Parts): Job {
  return defineJob({
    key: PURGE_JOB,
    name: 'Purge old connector runs',
    description: 'Deletes old entries of the audit log, in batches, so that calls keep flowing.',
    icon: '🧹',
    defaultCron: '30 3 * * *',
    defaultTags: [defaultTags.system],
    autoEnable: true,
    retries: 2,
    config: settings,
    async run({ config: { retentionDays, maxMegabytes }, signal, progress }) {
      const { runs } = parts.connectors
      const obstacle = await purgeObstacle(parts)
      const onProgress = (count: number) => progress(count, undefined, 'runs deleted')
      const deleted = obstacle
        ? 0
        : await runs.purge({ olderThanDays: retentionDays, signal, onProgress })
      const lines = [
        `Deleted **${deleted}** connector ${deleted === 1 ? 'run' : 'runs'} older than ${plural(retentionDays, 'day')}.`,
      ]
      const dropped = maxMegabytes && (await runs.space.trim(maxMegabytes * MEGABYTE, signal))
      if (dropped && dropped.results + dropped.runs > 0) {
        lines.push(
          `Dropped ${plural(dropped.results, 'result')} and ${plural(dropped.runs, 'more run')} to fit ${maxMegabytes} MB.`,
        )
      }
      await runs.space.compact({ signal }).catch((error) => {
        lines.push(`The room stays in the database for now. ${errorMessage(error)}`)
      })
      if (obstacle) throw new AppError('job_failed', obstacle)
      return lines.join(' ')
    },
  })
}

/** A busy day must not fill the disk before the night's purge. */
export async function watchBudget(
  parts: Parts,
  signal: AbortSignal,
  everyMs = BUDGET_CHECK_MS,
): Promise<void> {
  while (await sleep(everyMs, true, { signal, ref: false }).catch(() => false)) {
    const { maxMegabytes } = purgeSettings(parts)
    if (!maxMegabytes) continue
    try {
      const { bytes, freeBytes } = await parts.connectors.runs.space.usage()
      if (bytes - freeBytes > maxMegabytes * MEGABYTE) await parts.jobs.runNow(PURGE_JOB)
    } catch {
      // It runs already, or the database is away, which the worker reports.
    }
  }
}
