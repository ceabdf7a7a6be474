import type { Instance, OperationState, Review } from '@keywick/connectors'
import { rankOperations, summarise } from '@keywick/connectors/search'
import { html, type SafeHtml } from '@keywick/webui'
import type { ConsoleOptions } from '../options.js'
import type { RouteTable } from '../route-table.js'
import { badge, emptyState, table } from '../ui/blocks.js'
import { filterBar, matches, SEARCH_FROM } from '../ui/filter-bar.js'
import { paging } from '../ui/paging.js'
import { PageError, type Visit } from '../visit.js'
import { connectorPage, loadedInstanceOf } from './connector-frame.js'
import { reviewBadge, reviewNotice } from './connector-reviews.js'

type Offer = ReturnType<ConsoleOptions['connectors']['operations']>[number]

const SUMMARY_LENGTH = 300
const POSITIONS: [OperationState, string][] = [
  ['off', 'Off'],
  ['ask', 'Ask first'],
  ['on', 'On'],
]

const IN_SETUP = '/setup/review'

/** Goes along with a change, which then leads back to the same page of the same list. */
const placeOf = (visit: Visit) => ({
  q: visit.query('q'),
  page: visit.query('page'),
  setup: visit.context.req.path.endsWith(IN_SETUP) ? 'true' : undefined,
})

const listPath = (visit: Visit, path: string) =>
  path + (visit.query('setup') ? IN_SETUP : '') + new URL(visit.context.req.url).search

/** Three buttons that post a position, for what `target` names in the form. */
function switchForm(
  visit: Visit,
  instance: Instance,
  target: { field: string; value: string; label: string },
  current?: OperationState,
): SafeHtml {
  const action = visit.href(`${instance.path}/switch`, placeOf(visit))
  const button = ([state, label]: (typeof POSITIONS)[number]) =>
    html`<button name="state" value="${state}"${current && html` aria-pressed="${String(state === current)}"`}>${label}</button>`
  return html`<form method="post" action="${action}"${!current && html` data-confirm="Change ${target.label}?"`}>
    <input type="hidden" name="${target.field}" value="${target.value}">
    <div class="positions" role="group" aria-label="${target.label}">${POSITIONS.map(button)}</div>
  </form>`
}

const stateBadge = (state: OperationState) =>
  ({ on: badge('On', 'success'), ask: badge('Ask first', 'warning'), off: badge('Off') })[state]

/** Only these are switched together: a ranking also finds what is merely related. */
const hasEveryWord = (q: string, { operation: { key, name, route = '', description } }: Offer) =>
  matches(q, key, name, route, description)

/** In the order in which an agent finds them, and then what only holds the typed text. */
async function searched(visit: Visit, { id, label, key }: Instance, offers: Offer[]) {
  const q = visit.query('q')
  if (!q) return offers
  const context = `${label} ${key} ${visit.app.connectors.describe(id)}`
  const ranked = (await rankOperations(q, [{ context, offers }])).map(({ offer }) => offer)
  return [...new Set([...ranked, ...offers.filter((offer) => hasEveryWord(q, offer))])]
}

function readOnlyCell(visit: Visit, { path }: Instance, { operation, readOnly }: Offer): SafeHtml {
  const isOverruled = readOnly !== Boolean(operation.readOnly)
  const note = isOverruled && html`<div class="help">Set by an admin</div>`
  if (!visit.isAdmin) return html`${readOnly ? 'Yes' : 'No'}${note}`
  const action = visit.href(`${path}/read-only`, placeOf(visit))
  const question = `Mark "${operation.name}" as read-only? Read-only tokens can then call it, and agents will not ask before they do.`
  const button = (value: boolean) =>
    html`<button name="read_only" value="${String(value)}" aria-pressed="${String(value === readOnly)}">${value ? 'Yes' : 'No'}</button>`
  return html`<form method="post" action="${action}"${!readOnly && html` data-confirm="${question}"`}>
    <input type="hidden" name="operation" value="${operation.key}">
    <div class="positions" role="group" aria-label="${operation.name} is read-only">${[false, true].map(button)}</div>
  </form>${note}`
}

function row(visit: Visit, instance: Instance, offer: Offer, reviews: readonly Review[]) {
  const { operation, state, readOnly, conditional } = offer
  const { key, name } = operation
  const review = reviews.find((each) => each.operation === key)
  return [
    html`<strong>${name}</strong> ${review && reviewBadge(review)} ${operation.destructive && !readOnly && badge('Destructive', 'danger')} ${conditional && badge('Rules apply', 'warning')} ${!hasEveryWord(visit.query('q'), offer) && badge('Related')}<p class="muted">${summarise(operation.description, SUMMARY_LENGTH)}</p>`,
    html`<code>${key}</code>`,
    visit.isAdmin
      ? switchForm(visit, instance, { field: 'operation', value: key, label: name }, state)
      : stateBadge(state),
    readOnlyCell(visit, instance, offer),
    html`<a class="button" href="${visit.href(`${instance.path}/test`, { operation: key })}" aria-label="Try ${name}">Try</a>`,
  ]
}

/** A loaded instance's operations with their switches, for the page at `here`. */
export async function operationList(
  visit: Visit,
  instance: Instance,
  here: string,
): Promise<SafeHtml> {
  const all = visit.app.connectors.operations(instance.id)
  const q = visit.query('q')
  const operations = await searched(visit, instance, all)
  const exact = operations.filter((offer) => hasEveryWord(q, offer)).length
  const found = `all ${exact} matches${exact < operations.length ? ', but not the related ones,' : ''}`
  const switchAll =
    visit.isAdmin &&
    q &&
    exact > 1 &&
    html`<div class="row">Set ${found} to ${switchForm(visit, instance, { field: 'all', value: 'true', label: `all ${exact} matches` })}</div>`
  const reviews = visit.isAdmin ? await visit.app.connectors.reviews(instance.id) : []
  const pages = paging(visit, here, { q })
  const rows = pages.slice(operations).map((offer) => row(visit, instance, offer, reviews))
  return html`${reviewNotice(visit, instance, reviews)}${all.length >= SEARCH_FROM && filterBar(visit, here, [{ name: 'q', label: 'Search' }])}${switchAll}
    ${rows.length > 0 ? table('Operations', ['Operation', 'Key', 'State', 'Read-only', ''], rows) : emptyState({ heading: 'No operations', text: q ? 'Try other words.' : 'There is nothing to call yet.' })}
    ${pages.links(operations.length)}`
}

async function operationsPage(visit: Visit): Promise<Response> {
  const instance = await loadedInstanceOf(visit)
  const body = html`${await operationList(visit, instance, instance.path)}
    <p class="help">Over MCP, an operation's tool id is <code>conn:${instance.id}/&lt;key&gt;</code>. Only a read-only one can be called by a read-only token, or through <code>wick_read</code>.</p>`
  return connectorPage(visit, instance, 'Operations', body)
}

export function operationRoutes(routes: RouteTable, app: ConsoleOptions): void {
  routes.user.get('/connectors/:id', operationsPage)

  routes.admin.post('/connectors/:id/switch', async (visit) => {
    const instance = await loadedInstanceOf(visit)
    const { id, label, path } = instance
    const posted = await visit.field('state')
    const [state] = POSITIONS.find(([position]) => position === posted) ?? []
    if (!state) throw new PageError('bad_request', 'A switch is on, ask or off.')
    const keys = (await visit.field('all'))
      ? app.connectors
          .operations(id)
          .flatMap((offer) => (hasEveryWord(visit.query('q'), offer) ? offer.operation.key : []))
      : [await visit.field('operation')]
    const waiting = await app.connectors.reviews(id)
    const seen = await visit.field('seen')
    const isUnseen =
      seen !== instance.document?.id && waiting.some(({ operation }) => keys.includes(operation))
    if (isUnseen && state !== 'off') return visit.redirect(`${path}/changes?unseen=true`)
    await app.connectors.setOperationState(id, keys, state)
    const what =
      keys.length === 1 ? keys[0] : `${keys.length} operations that match "${visit.query('q')}"`
    return visit.changed(
      `Switched ${what} of "${label}" ${state === 'ask' ? 'to ask first' : state}.`,
      seen && waiting.length > 1 ? `${path}/changes` : listPath(visit, path),
    )
  })

  routes.admin.post('/connectors/:id/read-only', async (visit) => {
    const { id, label, path } = await loadedInstanceOf(visit)
    const key = await visit.field('operation')
    const readOnly = (await visit.field('read_only')) === 'true'
    await app.connectors.setReadOnly(id, key, readOnly)
    return visit.changed(
      `Marked ${key} of "${label}" as ${readOnly ? 'read-only' : 'not read-only'}.`,
      listPath(visit, path),
    )
  })
}
