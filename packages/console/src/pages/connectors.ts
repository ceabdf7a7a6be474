import { html } from '@keywick/webui'
import type { ConsoleOptions } from '../options.js'
import type { RouteTable } from '../route-table.js'
import { emptyState, pageHeader, table } from '../ui/blocks.js'
import { filterBar, matches, SEARCH_FROM } from '../ui/filter-bar.js'
import { paging } from '../ui/paging.js'
import { audienceBadges } from '../ui/tag-picker.js'
import type { Visit } from '../visit.js'
import { awaitsConnection, statusBadge } from './connector-frame.js'
import { operationRoutes } from './connector-operations.js'
import { setupRoutes } from './setup/index.js'

async function listPage(visit: Visit) {
  const { connectors } = visit.app
  await connectors.loadDocuments()
  const all = connectors.list(visit.user)
  const q = visit.query('q')
  const instances = all.filter(({ label, key }) => matches(q, label, key))
  const pages = paging(visit, '/connectors', { q })
  const rows = pages.slice(instances).map((instance) => {
    const operations = connectors.operations(instance.id)
    const needsSetup = visit.isAdmin && connectors.status(instance.id) === 'needs_setup'
    const [label, tab] = needsSetup
      ? ['Set up', 'settings']
      : awaitsConnection(visit, instance)
        ? ['Connect', 'connect']
        : ['Test', 'test']
    return [
      html`<a href="${visit.href(instance.path)}">${instance.label}</a>`,
      instance.connector?.name ?? instance.key,
      statusBadge(visit, instance),
      `${operations.filter(({ state }) => state !== 'off').length} of ${operations.length} on`,
      audienceBadges(visit, instance.path),
      html`<a class="button" href="${visit.href(`${instance.path}/${tab}`)}" aria-label="${label} ${instance.label}">${label}</a>`,
    ]
  })
  const none = visit.isAdmin
    ? 'Pass connectors to createApp, and they appear here.'
    : 'An admin can give you the tags that open them.'
  const add =
    visit.isAdmin &&
    connectors.connectors.size > 0 &&
    html`<a class="button primary" href="${visit.href('/connectors/new')}">Add a connector</a>`
  const content = html`${pageHeader({ title: 'Connectors', text: 'The APIs that LLMs can call over MCP, without seeing their credentials.', actions: add })}
    ${all.length >= SEARCH_FROM && filterBar(visit, '/connectors', [{ name: 'q', label: 'Search' }])}
    ${rows.length > 0 ? table('Connectors', ['Label', 'Kind', 'Status', 'Operations', 'Who may use it', ''], rows) : emptyState({ heading: 'No connectors', text: q ? 'Try other words.' : none })}
    ${pages.links(instances.length)}`
  return visit.page({ title: 'Connectors', content })
}

export function connectorRoutes(routes: RouteTable, app: ConsoleOptions): void {
  routes.user.section({ label: 'Connectors', path: '/connectors', icon: 'plug' }, listPage)
  // Before the routes that would take "new" for an id.
  setupRoutes(routes)
  operationRoutes(routes, app)
}
