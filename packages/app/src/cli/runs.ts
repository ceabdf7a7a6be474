import { once } from 'node:events'
import { RUN_STATUSES, type Run, type RunFilter, type RunStatus } from '@keywick/connectors'
import { parseTime, printable } from '@keywick/support'
import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Services } from '../services.js'
import type { CommandContext } from './context.js'
import { countUpTo } from './input.js'
import { cell, JSON_OPTION, notice, printList, toJson } from './output.js'

interface Flags {
  limit: number
  connector?: string
  user?: string
  token?: string
  search?: string
  status?: RunStatus
  before?: string
  since?: Date
  follow?: boolean
  json?: boolean
}

const PAGE = 1000
const COLUMNS = [
  'started_at',
  'status',
  'connector',
  'operation',
  'user',
  'token',
  'latency_ms',
  'error',
] as const
const parsed = (json: string | undefined): unknown => json && JSON.parse(json)

function time(text: string): Date {
  const date = parseTime(text)
  if (date) return date
  throw new InvalidArgumentError(
    'Write 2026-03-01, 2026-03-01T14:30:00Z, or an age such as 15m, 2h or 7d.',
  )
}

/** Deleted users and instances are still in the log, under the names that they had. */
function filterOf({ connectors, accounts }: Services, flags: Flags): RunFilter {
  const { connector, user, token, status, before, since } = flags
  const filter: RunFilter = { token, text: flags.search, status, before, since }
  if (user) {
    const ids = user.startsWith('job:') ? [user] : accounts.users.idsOf(user)
    filter.userIds = ids.length > 0 ? ids : [accounts.users.get(user).id]
  }
  if (connector) {
    const named = [...connectors.list(), ...connectors.deleted()]
      .filter(({ label }) => label.toLowerCase() === connector.trim().toLowerCase())
      .map(({ id }) => id)
    const found = connectors.find(connector)?.id
    filter.connectorIds = found || named.length === 0 ? [found ?? connector] : named
  }
  return filter
}

function rowOf({ connectors, accounts: { users } }: Services, run: Run) {
  const decidedBy = run.approval?.decidedBy
  return {
    id: run.id,
    status: run.status,
    operation: run.operation,
    connector_id: run.connectorId,
    connector: connectors.labelOf(run.connectorId),
    user_id: run.userId,
    user: users.emailOf(run.userId) ?? run.userId,
    token_id: run.token?.id,
    token: run.token?.name,
    rule: run.rule,
    source: run.source,
    ip: run.ip,
    user_agent: run.userAgent,
    parent_id: run.parentId,
    started_at: run.startedAt,
    finished_at: run.finishedAt,
    latency_ms: run.latencyMs,
    http_status: run.httpStatus,
    input: parsed(run.input),
    output: parsed(run.output),
    error: run.error,
    expires_at: run.approval?.expiresAt,
    decided_by: decidedBy && (users.emailOf(decidedBy) ?? decidedBy),
    decided_at: run.approval?.decidedAt,
  }
}

async function list(services: Services, flags: Flags): Promise<void> {
  const filter = filterOf(services, flags)
  const rows = []
  while (rows.length < flags.limit) {
    const limit = Math.min(PAGE, flags.limit - rows.length)
    const page = await services.connectors.runs.list({ ...filter, limit })
    for (const run of page) rows.push(rowOf(services, run))
    filter.before = page.at(-1)?.id
    if (page.length < PAGE) break
  }
  printList(rows, COLUMNS, flags)
  if (flags.since && rows.length === flags.limit)
    notice(`These are the newest ${flags.limit}. --limit shows more.`)
}

/** A line for each run, until a signal comes or the reader goes away. */
async function follow(services: Services, flags: Flags): Promise<void> {
  const stop = new AbortController()
  const { signal } = stop
  const abort = () => stop.abort()
  process.once('SIGINT', abort).once('SIGTERM', abort)
  process.stdout.once('error', abort)
  try {
    const since = flags.since ?? new Date(performance.timeOrigin)
    for await (const run of services.connectors.runs.follow({
      ...filterOf(services, flags),
      since,
      signal,
    })) {
      if (signal.aborted) break
      const row = rowOf(services, run)
      const line = flags.json
        ? toJson(row)
        : printable(COLUMNS.map((name) => cell(row[name])).join('  '))
      if (!process.stdout.write(`${line}\n`))
        await once(process.stdout, 'drain', { signal }).catch(abort)
    }
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort)
  }
}

export function addRunsCommand(program: Command, context: CommandContext): void {
  program
    .command('runs')
    .description('show the audit log, newest first')
    .option('--limit <n>', 'how many', countUpTo(1_000_000), 50)
    .option('--connector <id>', 'only this instance, by id or label')
    .option('--user <email>', 'only this user')
    .option('--token <name>', 'only this token or connected app, by name or id')
    .option('--search <words>', 'only runs whose input, result or error has these words')
    .addOption(new Option('--status <status>', 'only this status').choices(RUN_STATUSES))
    .option('--before <run id>', 'only older runs')
    .option(
      '--since <time>',
      'only from this time (UTC) or age, such as 2h; with --follow, the last finished_at resumes',
      time,
    )
    .option('--follow', 'print a line for each call as it finishes, oldest first')
    .option(...JSON_OPTION)
    .action(async (flags: Flags) => (flags.follow ? follow : list)(await context.services(), flags))
}
