import type { Instance, OperationState } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import type { ConsoleOptions } from '../options.js'
import type { RouteTable } from '../route-table.js'
import { badge, card, emptyState, pageHeader, table } from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { filterBar, matches } from '../ui/filter-bar.js'
import { defineForm, statusOf } from '../ui/form.js'
import { paging } from '../ui/paging.js'
import { audienceBadges } from '../ui/tag-picker.js'
import { PageError, type Visit } from '../visit.js'
import { connectorPage, loadedInstanceOf, statusBadge } from './connector-frame.js'

/** A shorter list needs no search box. */
const SEARCH_FROM = 12
const POSITIONS: [OperationState, string][] = [
  ['off', 'Off'],
  ['ask', 'Ask first'],
  ['on', 'On'],
]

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

/** Three buttons that post a position, for what `target` names in the form. */
function switchForm(
  visit: Visit,
  instance: Instance,
  target: { field: string; value: string; label: string },
  current?: OperationState,
): SafeHtml {
  const action = visit.href(`${instance.path}/switch`, {
    q: visit.query('q'),
    page: visit.query('page'),
  })
  const button = ([state, label]: (typeof POSITIONS)[number]) =>
    html`<button name="state" value="${state}"${current && html` aria-pressed="${String(state === current)}"`}>${label}</button>`
  return html`<form method="post" action="${action}"${!current && html` data-confirm="Change ${target.label}?"`}>
    <input type="hidden" name="${target.field}" value="${target.value}">
    <div class="positions" role="group" aria-label="${target.label}">${POSITIONS.map(button)}</div>
  </form>`
}

const stateBadge = (state: OperationState) =>
  ({ on: badge('On', 'success'), ask: badge('Ask first', 'warning'), off: badge('Off') })[state]

const matching = (visit: Visit, { id }: Instance) =>
  visit.app.connectors
    .operations(id)
    .filter(({ operation: { key, name, route = '', description } }) =>
      matches(visit.query('q'), key, name, route, description),
    )

async function operationsPage(visit: Visit): Promise<Response> {
  const instance = await loadedInstanceOf(visit)
  const all = visit.app.connectors.operations(instance.id)
  const q = visit.query('q')
  const operations = matching(visit, instance)
  const found = `all ${operations.length} matches`
  const switchAll =
    visit.isAdmin &&
    q &&
    operations.length > 1 &&
    html`<div class="row">Set ${found} to ${switchForm(visit, instance, { field: 'all', value: 'true', label: found })}</div>`
  const pages = paging(visit, instance.path, { q })
  const rows = pages
    .slice(operations)
    .map(({ operation, state, conditional }) => [
      html`<strong>${operation.name}</strong> ${operation.destructive && badge('Destructive', 'danger')} ${conditional && badge('Rules apply', 'warning')}<p class="muted">${operation.description.slice(0, 300)}</p>`,
      html`<code>${operation.key}</code>`,
      visit.isAdmin
        ? switchForm(
            visit,
            instance,
            { field: 'operation', value: operation.key, label: operation.name },
            state,
          )
        : stateBadge(state),
      html`<a class="button" href="${visit.href(`${instance.path}/test`, { operation: operation.key })}" aria-label="Try ${operation.name}">Try</a>`,
    ])
  const body = html`${all.length >= SEARCH_FROM && filterBar(visit, instance.path, [{ name: 'q', label: 'Search' }])}${switchAll}
    ${rows.length > 0 ? table('Operations', ['Operation', 'Key', 'State', ''], rows) : emptyState({ heading: 'No operations', text: q ? 'Try other words.' : 'There is nothing to call yet.' })}
    ${pages.links(operations.length)}
    <p class="help">Over MCP, an operation's tool id is <code>conn:${instance.id}/&lt;key&gt;</code>.</p>`
  return connectorPage(visit, instance, 'Operations', body)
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

  routes.user.get('/connectors/:id', operationsPage)

  routes.admin.post('/connectors/:id/switch', async (visit) => {
    const instance = await loadedInstanceOf(visit)
    const { id, label, path } = instance
    const posted = await visit.field('state')
    const [state] = POSITIONS.find(([position]) => position === posted) ?? []
    if (!state) throw new PageError('bad_request', 'A switch is on, ask or off.')
    const keys = (await visit.field('all'))
      ? matching(visit, instance).map(({ operation }) => operation.key)
      : [await visit.field('operation')]
    await app.connectors.setOperationState(id, keys, state)
    const what =
      keys.length === 1 ? keys[0] : `${keys.length} operations that match "${visit.query('q')}"`
    return visit.changed(
      `Switched ${what} of "${label}" ${state === 'ask' ? 'to ask first' : state}.`,
      path + new URL(visit.context.req.url).search,
    )
  })
}
