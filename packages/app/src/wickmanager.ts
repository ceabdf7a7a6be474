import { setTimeout as sleep } from 'node:timers/promises'
import { type Connector, defineConnector, type OperationBuilder } from '@keywick/connectors'
import type { JobService } from '@keywick/job'
import type { Logger, ProcessControl } from '@keywick/processctl'
import { errorMessage } from '@keywick/support'
import { defaultTags } from '@keywick/tags'
import { z } from 'zod'
import { hasEnded, jobRow, runRow } from './job-rows.js'

const POLL_MS = 200

interface Managed {
  control: ProcessControl
  /** A function, because the jobs are made after the connectors. */
  jobs(): JobService
  logger: Logger
}

type Op = OperationBuilder<Record<string, never>>

function systemOperations(op: Op, { control, jobs, logger }: Managed) {
  const input = z.object({ component: z.enum(['server', 'worker']) })
  const status = async () => ({
    managed: control.managed,
    server: { ...control.state.server, port: control.state.serverPort },
    worker: control.state.worker,
    any_worker_alive: await jobs().hasWorker(),
  })
  return {
    system_status: op({
      description:
        'Show whether the server and the worker run in this process, and if any worker does.',
      readOnly: true,
      run: status,
    }),
    system_start: op({
      description: 'Start the server or the worker. Works only in the desktop app.',
      input,
      run: ({ input }) => control.start(input.component).then(status),
    }),
    system_stop: op({
      description: 'Stop the server or the worker. Works only in the desktop app.',
      destructive: true,
      input,
      async run({ input }) {
        const stopping = control.stop(input.component)
        // The server waits for its calls, and this may be one of them.
        if (control.managed && input.component === 'server') {
          stopping.catch((error) => logger.error({}, errorMessage(error)))
        } else await stopping
        return status()
      },
    }),
  }
}

function jobOperations(op: Op, { jobs }: Managed) {
  const key = z.string().describe('The key of a job, from job_list.')
  return {
    job_list: op({
      description: 'List the background jobs with their schedules.',
      readOnly: true,
      run: ({ user }) =>
        Promise.all(
          jobs()
            .list(user)
            .map((state) => jobRow(jobs(), state)),
        ),
    }),
    job_run: op({
      description: 'Run a job now. If it has not ended after the wait, follow it with job_history.',
      input: z.object({ key, wait_seconds: z.int().min(0).max(120).default(20) }),
      async run({ input, user, signal }) {
        const { key } = jobs().get(input.key, user)
        let run = await jobs().runNow(key, { userId: user.id })
        const obstacle = await jobs().obstacle(key)
        const deadline = performance.now() + input.wait_seconds * 1000
        while (!obstacle && !hasEnded(run) && performance.now() < deadline) {
          await sleep(POLL_MS, undefined, { signal })
          run = (await jobs().findRun(key, run.id)) ?? run
        }
        return { ...runRow(run), notice: obstacle?.message }
      },
    }),
    job_history: op({
      description: "Show a job's latest runs with their progress and results, newest first.",
      readOnly: true,
      input: z.object({ key, limit: z.int().min(1).max(100).default(5) }),
      async run({ input, user }) {
        const { key } = jobs().get(input.key, user)
        return (await jobs().history(key, { limit: input.limit })).map(runRow)
      },
    }),
    job_cancel: op({
      description: "Cancel a job's queued or running run.",
      destructive: true,
      input: z.object({ key }),
      run: async ({ input, user }) => ({
        cancelled: await jobs().cancel(jobs().get(input.key, user).key),
      }),
    }),
  }
}

/** The built-in connector through which an admin's agent looks after the app itself. */
export function wickmanager(managed: Managed): Connector {
  return defineConnector({
    key: 'wickmanager',
    name: 'App manager',
    description: 'This app itself: the state of its server and worker, and its background jobs.',
    icon: '🛠️',
    defaultTags: [defaultTags.system],
    operations(op) {
      const operations = { ...systemOperations(op, managed), ...jobOperations(op, managed) }
      for (const [operation, spec] of Object.entries(operations)) {
        const { run } = spec
        spec.run = async (context) => {
          const log = managed.control.mcpLogger ?? managed.logger
          const { user, input } = context
          // A key that names no job may be the plaintext of a token.
          const isUnknownJob = 'key' in input && !managed.jobs().find(String(input.key), user)
          const fields = { operation, user: user.id, input: isUnknownJob ? undefined : input }
          try {
            const result = await run(context)
            log.info(fields, 'A wickmanager call succeeded')
            return result
          } catch (error) {
            const message = isUnknownJob ? 'There is no such job.' : errorMessage(error)
            log.warn({ ...fields, error: message }, 'A wickmanager call failed')
            throw error
          }
        }
      }
      return operations
    },
  })
}
