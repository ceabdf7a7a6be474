import { html } from '@keywick/webui'
import { z } from 'zod'
import type { ConsoleOptions } from '../options.js'
import type { RouteTable } from '../route-table.js'
import { card, emptyState, pageHeader, table } from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { filterBar, matches, SEARCH_FROM } from '../ui/filter-bar.js'
import { defineForm, statusOf } from '../ui/form.js'
import { paging } from '../ui/paging.js'
import { audienceBadges } from '../ui/tag-picker.js'
import type { Visit } from '../visit.js'
import { statusBadge } from './connector-frame.js'
import { operationRoutes } from './connector-operations.js'

function defineAddForm({ connectors }: ConsoleOptions) {
  const optionLabels = Object.fromEntries(
    [...connectors.connectors.values()].map(({ key, name }) => [key, name]),
  )
  return defineForm(
    z.object({
      key: z.string().meta({ title: 'Kind', options: Object.keys(optionLabels) }),
      label: z.string(),
    }),
    { fields: { key: { optionLabels } }, fieldOfCode: { invalid_label: 'label' } },
  )
}

async function listPage(
  visit: Visit,
  addForm: ReturnType<typeof defineAddForm>,
  state?: FormState,
) {
  const { connectors } = visit.app
  await connectors.loadDocuments()
  const all = connectors.list(visit.user)
  const q = visit.query('q')
  const instances = all.filter(({ label, key }) => matches(q, label, key))
  const pages = paging(visit, '/connectors', { q })
  const rows = pages.slice(instances).map((instance) => {
    const operations = connectors.operations(instance.id)
    const needsSetup = visit.isAdmin && connectors.status(instance.id) === 'needs_setup'
    const [label, tab] = needsSetup ? ['Set up', 'settings'] : ['Test', 'test']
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
  const form = addForm.render({
    action: visit.href('/connectors'),
    submit: 'Add',
    state,
    inline: true,
  })
  const content = html`${pageHeader({ title: 'Connectors', text: 'The APIs that LLMs can call over MCP, without seeing their credentials.' })}
    ${all.length >= SEARCH_FROM && filterBar(visit, '/connectors', [{ name: 'q', label: 'Search' }])}
    ${rows.length > 0 ? table('Connectors', ['Label', 'Kind', 'Status', 'Operations', 'Who may use it', ''], rows) : emptyState({ heading: 'No connectors', text: q ? 'Try other words.' : none })}
    ${pages.links(instances.length)}
    ${visit.isAdmin && connectors.connectors.size > 0 && card('Add an instance', form, 'Each has its own credentials and switches, and starts for admins only.')}`
  return visit.page({ title: 'Connectors', content, status: statusOf(state) })
}

export function connectorRoutes(routes: RouteTable, app: ConsoleOptions): void {
  const addForm = defineAddForm(app)
  routes.user.section({ label: 'Connectors', path: '/connectors', icon: 'plug' }, (visit) =>
    listPage(visit, addForm),
  )

  routes.admin.post('/connectors', (visit) =>
    addForm.submit(
      visit,
      async ({ key, label }) => {
        const instance = await app.connectors.create(key, label, {
          createdBy: visit.user.id,
          closed: true,
        })
        return visit.changed(
          `Added the connector "${instance.label}". Only admins can use it until you say who may.`,
          `${instance.path}/settings`,
        )
      },
      (state) => listPage(visit, addForm, state),
    ),
  )

  operationRoutes(routes, app)
}
