import type { ConnectorService, Instance } from '@keywick/connectors'
import { defineJob, type Job } from '@keywick/job'
import { errorCode, errorMessage, plural } from '@keywick/support'
import { defaultTags } from '@keywick/tags'

const AT_A_TIME = 4
/** An instance that nobody has set up or connected yet has not failed. */
const NOT_READY = ['needs_setup', 'not_connected']

const isDiscovered = ({ connector, disabled }: Instance) =>
  !disabled && connector?.documentReader?.discover !== undefined

/** The built-in job that looks for changed tools. An app with no connector that discovers has none. */
export function refreshJobs(connectors: ConnectorService): Job[] {
  if (![...connectors.connectors.values()].some((each) => each.documentReader?.discover)) return []
  const job = defineJob({
    key: 'connector-refresh',
    name: 'Refresh connectors',
    description: "Reads MCP servers' tools again. New and changed ones are held for an admin.",
    icon: '🔄',
    defaultCron: '17 * * * *',
    defaultTags: [defaultTags.system],
    autoEnable: true,
    async run({ signal }) {
      const waiting = connectors.list().filter(isDiscovered).values()
      const failures: string[] = []
      let [read, changes] = [0, 0]
      async function work(): Promise<void> {
        for (const { id, label } of waiting) {
          signal.throwIfAborted()
          try {
            const found = await connectors.refresh(id)
            changes += Object.values(found).flat().length
            read++
          } catch (error) {
            if (!NOT_READY.includes(errorCode(error) ?? ''))
              failures.push(`"${label}": ${errorMessage(error)}`)
          }
        }
      }
      await Promise.all(Array.from({ length: AT_A_TIME }, work))
      const summary = `Read ${plural(read, 'server')}, and found ${plural(changes, 'change')}.`
      if (failures.length > 0) throw new Error([summary, ...failures].join('\n'))
      return summary
    },
  })
  return [job]
}
