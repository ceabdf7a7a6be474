import type { ConnectorService } from '@keywick/connectors'
import { defineJob, type Job } from '@keywick/job'
import { plural } from '@keywick/support'
import { defaultTags } from '@keywick/tags'
import { z } from 'zod'

/** The built-in job that keeps the audit log from growing for ever. */
export function purgeJob(connectors: ConnectorService): Job {
  return defineJob({
    key: 'connector-runs-purge',
    name: 'Purge old connector runs',
    description: 'Deletes old entries of the audit log, in batches, so that calls keep flowing.',
    icon: '🧹',
    defaultCron: '30 3 * * *',
    defaultTags: [defaultTags.system],
    autoEnable: true,
    retries: 2,
    config: z.object({
      retentionDays: z.int().min(1).default(90).describe('How many days a connector run is kept.'),
    }),
    async run({ config: { retentionDays }, signal, progress }) {
      const deleted = await connectors.runs.purge({
        olderThanDays: retentionDays,
        signal,
        onProgress: (count) => progress(count, undefined, 'runs deleted'),
      })
      return `Deleted **${deleted}** connector ${deleted === 1 ? 'run' : 'runs'} older than ${plural(retentionDays, 'day')}.`
    },
  })
}
