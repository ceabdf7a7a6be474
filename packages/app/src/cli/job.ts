import type { JobRun, ScheduleChange } from '@keywick/job'
import { printable } from '@keywick/support'
import type { Command } from 'commander'
import { AppError } from '../errors.js'
import { jobRow, runRow } from '../job-rows.js'
import { containingStrayErrors } from '../stray-errors.js'
import type { CommandContext } from './context.js'
import { countUpTo } from './input.js'
import { JSON_OPTION, notice, print, printList } from './output.js'

async function change(context: CommandContext, name: string, edit: ScheduleChange): Promise<void> {
  const { jobs } = await context.services()
  const { key, job, enabled } = await jobs.update(name, edit)
  const [next] = await jobs.nextRuns(key, 1)
  const until = job.autoEnable ? 'a worker next starts' : `"job enable ${key}"`
  const state = next
    ? `Next run: ${next.toISOString().slice(0, 19)}Z.`
    : `It is off until ${until}.`
  await context.changed(`${job.name}: ${await jobs.describe(key)}. ${state}`)
  const obstacle = enabled && (await jobs.obstacle(key))
  if (obstacle) notice(obstacle.message)
}

/** A result may hold outside text, which must not steer a terminal. */
function printResult(markdown: string): void {
  const lines = markdown.trimEnd().split(/\r?\n/)
  const harmless = (line: string) =>
    line
      .split('\t')
      .map((part) => printable(part))
      .join('\t')
  print(lines.map(harmless).join('\n'))
}

export function addJobCommands(program: Command, context: CommandContext): void {
  const job = program.command('job').description('list, run and schedule background jobs')
  const service = async () => (await context.services()).jobs

  job
    .command('list')
    .description('show the jobs and their schedules')
    .option(...JSON_OPTION)
    .action(async (flags: { json?: boolean }) => {
      const jobs = await service()
      const rows = await Promise.all(jobs.list().map((state) => jobRow(jobs, state)))
      printList(rows, ['key', 'enabled', 'schedule', 'next_run', 'last_status'], flags)
    })

  job
    .command('run <key>')
    .description('run a job now and print its result; without a worker that has it, it runs here')
    .option('--here', 'run it in this process, with this code, also beside a worker')
    .action(async (key: string, flags: { here?: boolean }) => {
      const { ForegroundRun } = await import('./job-run.js')
      const services = await context.services()
      const { jobs } = services
      const foreground = new ForegroundRun(jobs, key, flags)
      const record = ({ number }: JobRun) =>
        context.record(`Started run ${number} of "${jobs.get(key).job.name}".`)
      const {
        status,
        result,
        error = '',
      } = await containingStrayErrors(
        () => foreground.run(record),
        () => services,
      )
      if (status !== 'success') throw new AppError('job_failed', error)
      if (result) printResult(result)
      else notice('Done.')
    })

  job
    .command('cancel <key>')
    .description("cancel a job's queued or running run")
    .action(async (key: string) => {
      const jobs = await service()
      const cancelled = await jobs.cancel(key)
      if (cancelled) await context.record(`Cancelled a run of "${jobs.get(key).job.name}".`)
      notice(cancelled ? 'Cancelled.' : 'That job is neither queued nor running.')
    })

  job
    .command('history <key>')
    .description("show a job's runs, newest first")
    .option('--limit <n>', 'how many', countUpTo(1000), 20)
    .option(...JSON_OPTION)
    .action(async (key: string, flags: { limit: number; json?: boolean }) => {
      const runs = await (await service()).history(key, { limit: flags.limit })
      printList(
        runs.map(runRow),
        ['number', 'due_at', 'status', 'trigger', 'attempt', 'error'],
        flags,
      )
    })

  for (const [name, enabled] of [
    ['enable', true],
    ['disable', false],
  ] as const) {
    job
      .command(`${name} <key>`)
      .description(`turn a job's schedule ${enabled ? 'on' : 'off'}`)
      .action(async (key: string) => change(context, key, { enabled }))
  }

  job
    .command('schedule <key> [cron]')
    .description('set the schedule, in quotes: "0 8 * * 1-5"; "" restores the default')
    .option('--time-zone <name>', 'such as Europe/Berlin')
    .action(async (key: string, cron: string | undefined, flags: { timeZone?: string }) =>
      change(context, key, { cron, timeZone: flags.timeZone }),
    )
}
