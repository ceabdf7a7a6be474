import { type Topic, watchTopic } from '@keywick/db'
import { errorMessage } from '@keywick/support'
import { type Job, ownerOf } from './define.js'
import { JobError } from './errors.js'
import { Schedule } from './schedule.js'
import { type JobRow, type JobTables, sharedNow } from './tables.js'
import { ambiguityOf, TimeZone } from './time-zone.js'
import type { JobState, ScheduleChange } from './types.js'

function stateOf(job: Job, row: JobRow | undefined): JobState {
  const cron = row?.cron ?? job.defaultCron
  return {
    key: job.key,
    job,
    enabled: row?.enabled === 1 && cron !== '',
    cron,
    timeZone: row?.time_zone ?? job.defaultTimeZone,
    owner: ownerOf(job.key),
    path: `/jobs/${job.key}`,
  }
}

const defaultsOf = (job: Job) => `${job.defaultCron} ${job.defaultTimeZone}`

async function checkDefaults(job: Job): Promise<void> {
  try {
    const zone = new TimeZone(job.defaultTimeZone)
    if (job.defaultCron) await Schedule.parse(job.defaultCron, zone.name)
  } catch (cause) {
    const message = `The job "${job.key}" has a bad default. ${errorMessage(cause)}`
    throw new JobError('invalid_definition', message, { cause })
  }
}

/** The jobs' schedules, in memory. */
export class JobStore {
  readonly #db: JobTables
  #rows = new Map<string, JobRow>()
  #topic: Topic | undefined

  constructor(db: JobTables) {
    this.#db = db
  }

  async start(jobs: readonly Job[]): Promise<void> {
    this.#topic = await watchTopic(this.#db, 'jobs', async () => {
      const rows = await this.#db.selectFrom('wick_jobs').selectAll().execute()
      this.#rows = new Map(rows.map((row) => [row.key, row]))
    })
    const changed = jobs.filter(
      (job) => this.#rows.get(job.key)?.checked_defaults !== defaultsOf(job),
    )
    if (changed.length === 0) return
    for (const job of changed) await checkDefaults(job)
    await this.#topic.write(async (db: JobTables) => {
      for (const job of changed) {
        const checked = { checked_defaults: defaultsOf(job), ticked_at: await sharedNow(db) }
        await db
          .insertInto('wick_jobs')
          .values({ key: job.key, enabled: Number(job.autoEnable), run_count: 0, ...checked })
          .onConflict((conflict) => conflict.column('key').doUpdateSet(checked))
          .execute()
      }
    })
  }

  async close(): Promise<void> {
    await this.#topic?.close()
  }

  stateOf(job: Job): JobState {
    return stateOf(job, this.#rows.get(job.key))
  }

  async update(job: Job, change: ScheduleChange): Promise<void> {
    if (!this.#topic) throw new JobError('not_started', 'Call start() on the JobService first.')
    await this.#topic.write(async (db: JobTables) => {
      const query = db.selectFrom('wick_jobs').selectAll().where('key', '=', job.key)
      const row = await query.executeTakeFirstOrThrow()
      const edit = {
        enabled: Number(change.enabled ?? row.enabled),
        cron: change.cron === undefined ? row.cron : change.cron.trim() || null,
        time_zone: change.timeZone === undefined ? row.time_zone : change.timeZone.trim() || null,
      }
      // One that is stored goes on meaning what it has meant.
      const doubt = edit.time_zone !== row.time_zone && ambiguityOf(edit.time_zone ?? '')
      if (doubt) throw new JobError('invalid_time_zone', doubt)
      edit.time_zone &&= new TimeZone(edit.time_zone).name
      edit.cron &&= (await Schedule.parse(edit.cron, 'UTC')).cron
      const [before, after] = [stateOf(job, row), stateOf(job, { ...row, ...edit })]
      if (change.enabled && !after.cron) {
        throw new JobError('invalid_cron', `"${job.name}" has no schedule. Give it one first.`)
      }
      // A new schedule begins now: it does not catch up on the time before it.
      const isNew = (['enabled', 'cron', 'timeZone'] as const).some((f) => before[f] !== after[f])
      const cursor = isNew ? { ticked_at: await sharedNow(db) } : {}
      const update = db.updateTable('wick_jobs').set({ ...edit, ...cursor })
      await update.where('key', '=', job.key).execute()
    })
  }
}
