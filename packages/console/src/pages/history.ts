import type { Instance, RunFilter, RunStatus } from '@keywick/connectors'
import { parseTime } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { emptyState, pageHeader } from '../ui/blocks.js'
import { type Filter, filterBar } from '../ui/filter-bar.js'
import { MAX_COUNTED, paging } from '../ui/paging.js'
import { PageError, type Visit } from '../visit.js'
import { connectorPage, instanceOf } from './connector-frame.js'
import { RUN_STATUSES, runTable } from './run-parts.js'
import { runsCsv } from './runs-csv.js'

const MAX_CHOICES = 100
/** Without the search, whose words may be private. */
const LOGGED_FILTERS = ['connector', 'operation', 'status', 'source', 'user', 'token', 'from', 'to']

function timeOf(visit: Visit, name: string): Date | undefined {
  const text = visit.query(name)
  if (!text) return undefined
  const time = parseTime(text)
  if (time) return time
  throw new PageError('bad_request', 'Write a time as 2026-03-01 or 2026-03-01T14:30.')
}

/** What the address asks for. Members get their own runs, whatever it says. */
function filterOf(visit: Visit, instance?: Instance): RunFilter {
  const user = visit.query('user')
  const known = visit.app.accounts.users.idsOf(user)
  return {
    connectorId: instance?.id ?? visit.query('connector'),
    token: visit.query('token'),
    text: visit.query('q'),
    since: timeOf(visit, 'from'),
    until: timeOf(visit, 'to'),
    operation: visit.query('operation'),
    source: visit.query('source'),
    status: visit.query('status') as RunStatus,
    ...(visit.isAdmin && known.length > 0
      ? { userIds: known }
      : { userId: visit.isAdmin ? user : visit.user.id }),
  }
}

/** A name is typed. A link gives an id, which a list turns into a name. */
async function tokenChoices(visit: Visit): Promise<Filter['choices']> {
  const { users, tokens, connectedApps } = visit.app.accounts
  const owner = visit.isAdmin ? users.find(visit.query('user')) : visit.user
  const held = owner
    ? [...(await tokens.list(owner.id)), ...(await connectedApps.list(owner.id))]
    : []
  if (!held.some(({ id }) => id === visit.query('token'))) return undefined
  return held.map(({ id, name }) => [id, name || 'Unnamed'])
}

async function filtersFor(visit: Visit, instance?: Instance): Promise<Filter[]> {
  const { connectors } = visit.app
  const deleted = visit.isAdmin ? connectors.deleted() : []
  const operations =
    instance &&
    connectors
      .operations(instance.id)
      .map(({ operation }) => [operation.key, operation.key] as const)
  const filters: (Filter | false)[] = [
    { name: 'q', label: 'Search' },
    !instance && {
      name: 'connector',
      label: 'Connector',
      choices: [
        ...connectors.list(visit.user).map(({ id, label }) => [id, label] as const),
        ...deleted.map(({ id, label }) => [id, `${label} (deleted)`] as const),
      ],
    },
    {
      name: 'operation',
      label: 'Operation',
      choices: operations && operations.length <= MAX_CHOICES ? operations : undefined,
    },
    {
      name: 'status',
      label: 'Status',
      choices: Object.entries(RUN_STATUSES).map(([status, [label]]) => [status, label]),
    },
    {
      name: 'source',
      label: 'Source',
      choices: [
        ['mcp', 'MCP'],
        ['test', 'Test panel'],
        ['retry', 'Retry'],
        ['approval', 'Approval'],
        ['command', 'Command'],
        ['tool', 'Tool'],
        ['job', 'Job'],
      ],
    },
    visit.isAdmin && { name: 'user', label: "User's e-mail" },
    { name: 'token', label: 'Token or app', choices: await tokenChoices(visit) },
    { name: 'from', label: 'From (UTC)', type: 'datetime-local' },
    { name: 'to', label: 'Before (UTC)', type: 'datetime-local' },
  ]
  return filters.filter((filter) => filter !== false)
}

async function history(visit: Visit, path: string, instance?: Instance): Promise<SafeHtml> {
  const { runs } = visit.app.connectors
  if (instance) await visit.app.connectors.loadDocuments(instance.id)
  const filters = await filtersFor(visit, instance)
  const query = Object.fromEntries(filters.map(({ name }) => [name, visit.query(name)]))
  const filter = filterOf(visit, instance)
  const pages = paging(visit, path, query)
  const { limit, offset } = pages.range
  const { signal } = visit.context.req.raw
  const found = await runs
    .summaries({ ...filter, offset, limit: limit + 1, signal })
    .catch((error) => (signal.aborted ? [] : Promise.reject(error)))
  const page = found.slice(0, limit)
  const isLast = (page.length > 0 || offset === 0) && found.length <= limit
  // Counting a search's matches would read the whole log.
  const isSearch = Boolean(filter.text || filter.token)
  const total =
    isLast || isSearch ? offset + found.length : await runs.count({ ...filter, upTo: MAX_COUNTED })
  const isFiltered = Object.values(query).some(Boolean)
  if (total === 0 && !isFiltered) {
    const action = html`<a class="button" href="${visit.href(instance ? `${instance.path}/test` : '/connectors')}">Try an operation</a>`
    return emptyState({
      heading: 'No calls yet',
      text: 'Each call from an MCP client or the test panel appears here.',
      action,
    })
  }
  const exportUrl = visit.href('/runs.csv', {
    ...query,
    connector: filter.connectorId,
    columns: 'all',
  })
  return html`${filterBar(visit, path, filters)}
    ${page.length > 0 ? runTable(visit, page, { withConnector: !instance }) : emptyState({ heading: 'No calls match', text: 'Loosen or clear the filters.' })}
    ${pages.links(total, isLast || !isSearch)}${total > 0 && html`<div><a class="button" href="${exportUrl}">Export as CSV</a></div>`}`
}

export function historyRoutes({ user }: RouteTable): void {
  user.section({ label: 'History', path: '/runs', icon: 'list' }, async (visit) => {
    const header = pageHeader({
      title: 'History',
      text: visit.isAdmin
        ? 'Every connector call, newest first.'
        : 'Your connector calls, newest first.',
    })
    return visit.page({
      title: 'History',
      content: html`${header}${await history(visit, '/runs')}`,
    })
  })

  user.get('/runs.csv', async (visit) => {
    const filter = filterOf(visit)
    // A member's holds only their own calls.
    if (visit.isAdmin) {
      const used = LOGGED_FILTERS.filter((name) => visit.query(name))
      const narrowed = used.map((name) => `${name} ${visit.query(name)}`).join(', ')
      await visit.logChange(`Exported the history as CSV${narrowed && `, by ${narrowed}`}.`)
    }
    return runsCsv(visit, filter)
  })

  user.get('/connectors/:id/history', async (visit) => {
    const instance = instanceOf(visit)
    return connectorPage(
      visit,
      instance,
      'History',
      await history(visit, `${instance.path}/history`, instance),
    )
  })
}
