import type { AccessToken, ConnectedApp, User } from '@keywick/accounts'
import type { Instance } from '@keywick/connectors'
import { plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import {
  badge,
  card,
  count,
  emptyState,
  facts,
  notice,
  pageHeader,
  table,
} from '../../ui/blocks.js'
import { filterBar, matches } from '../../ui/filter-bar.js'
import { paging } from '../../ui/paging.js'
import { audienceBadges } from '../../ui/tag-picker.js'
import { describeLimits } from '../../ui/token-limits.js'
import { found, type Query, type Visit } from '../../visit.js'
import { statusBadge } from '../connector-frame.js'

const PATH = '/admin/access'
const MAX_UNFOLDED = 12
const MAX_NAMED_OPERATIONS = 300

type Credential = AccessToken | ConnectedApp

const link = (visit: Visit, text: string, query: Query) =>
  html`<a href="${visit.href(PATH, query)}">${text}</a>`
const nameOf = (token: Credential) => token.name || ('hint' in token ? `${token.hint}…` : 'Unnamed')
const isExpired = (token: Credential) =>
  'expiresAt' in token && Number(token.expiresAt) <= Date.now()

/** The user as the checks see them when they come with this token. */
const callerOf = (user: User, { id, name, readOnly = false, connectors }: Credential): User => ({
  ...user,
  token: { id, name, readOnly, connectors },
})

async function credentialsOf({ app }: Visit, userId?: string): Promise<Credential[]> {
  const { tokens, connectedApps } = app.accounts
  return [...(await tokens.list(userId)), ...(await connectedApps.list(userId))]
}

const callable = ({ app }: Visit, { id }: Instance, caller: User) =>
  app.connectors.find(id, caller)
    ? app.connectors.operations(id, caller).filter(({ state }) => state !== 'off')
    : []

function reason({ app }: Visit, user: User, path: string): string {
  const audience = app.tags.audienceOf(path)
  if (audience === 'everyone') return 'Open to everyone'
  if (user.role === 'admin' || audience === 'admins') return 'Is an admin'
  const held = app.tags.ofUser(user).filter((tag) => audience.includes(tag))
  return `Has the tag ${held.map(({ name }) => name).join(', ')}`
}

function operationList(visit: Visit, instance: Instance, caller: User): SafeHtml {
  const offers = callable(visit, instance, caller)
  if (offers.length === 0) return html`<span class="muted">None</span>`
  const named = offers
    .slice(0, MAX_NAMED_OPERATIONS)
    .map(({ operation: { key }, state, conditional }) => {
      const href = visit.href(PATH, { connector: instance.id, operation: key })
      const note = conditional
        ? badge('Rules apply', 'warning')
        : state === 'ask' && badge('Asks first', 'warning')
      return html`<span><a href="${href}"><code>${key}</code></a> ${note}</span>`
    })
  const unnamed = offers.length - named.length
  const list = html`<span class="row">${named}${unnamed > 0 && html`<span class="muted">and ${count(unnamed)} more</span>`}</span>`
  return offers.length > MAX_UNFOLDED
    ? html`<details><summary>${plural(offers.length, 'operation')}</summary>${list}</details>`
    : list
}

function toolsAndJobs(visit: Visit, user: User): SafeHtml {
  const { tools, jobs, tags } = visit.app
  const names = (items: { name: string; path: string }[]) =>
    items
      .filter(({ path }) => tags.canAccess(user, path))
      .map(({ name }) => name)
      .join(', ') || 'None'
  const jobItems = jobs.list().map(({ job, path }) => ({ name: job.name, path }))
  return card('In the console', facts({ Tools: names([...tools.list()]), Jobs: names(jobItems) }))
}

/** What can this user or token do? */
async function callerView(visit: Visit, user: User, token?: Credential) {
  const caller = token ? callerOf(user, token) : user
  const rows = visit.app.connectors
    .list(caller)
    .map((instance) => [
      html`${link(visit, instance.label, { connector: instance.id })} ${statusBadge(visit, instance)}`,
      reason(visit, user, instance.path),
      operationList(visit, instance, caller),
    ])
  const tokens = (token ? [] : await credentialsOf(visit, user.id)).map((each) => [
    html`${link(visit, nameOf(each), { token: each.id })} ${isExpired(each) && badge('Expired', 'danger')}`,
    describeLimits(visit, each),
  ])
  const obstacle =
    user.status !== 'active'
      ? `The account is ${user.status}`
      : token && isExpired(token) && 'The token has expired'
  const history = visit.href('/runs', { user: user.email, token: token?.id })
  return {
    title: `What ${token ? `the token "${nameOf(token)}"` : user.email} can do`,
    text:
      token &&
      html`It acts as ${link(visit, user.email, { user: user.id })}. ${describeLimits(visit, token)}.`,
    actions: html`<a class="button" href="${history}">History</a>`,
    body: html`${obstacle && notice('warning', `${obstacle}, so none of this works now.`)}
      ${rows.length > 0 ? table('Connectors', ['Connector', 'Why', 'Operations'], rows) : emptyState({ heading: 'No connectors', text: 'None is open to them.' })}
      ${!token && toolsAndJobs(visit, user)}
      ${tokens.length > 0 && html`<h2>Tokens and connected apps</h2>${table('Tokens', ['Name', 'Access'], tokens)}`}`,
  }
}

/** Who can call this? */
async function connectorView(visit: Visit, instance: Instance) {
  const { accounts, connectors } = visit.app
  const only = visit.query('operation')
  const offer = only
    ? found(connectors.operations(instance.id).find(({ operation }) => operation.key === only))
    : undefined
  const canCall = (caller: User) =>
    offer
      ? offer.state !== 'off' && connectors.permits(caller, instance.id, only)
      : connectors.find(instance.id, caller) !== undefined
  const users = accounts.users.list().filter((user) => user.status === 'active' && canCall(user))
  const pages = paging(visit, PATH, { connector: instance.id, operation: only })
  const credentials = (await credentialsOf(visit)).filter((token) => !isExpired(token))
  const rows = pages.slice(users).map((user) => {
    const usable = credentials.filter(
      (token) => token.userId === user.id && canCall(callerOf(user, token)),
    )
    const links = usable.map(
      (token) =>
        html`<span>${link(visit, nameOf(token), { token: token.id })} ${token.readOnly && badge('Read-only')}</span>`,
    )
    return [
      link(visit, user.email, { user: user.id }),
      reason(visit, user, instance.path),
      links.length > 0
        ? html`<span class="row">${links}</span>`
        : html`<span class="muted">None</span>`,
    ]
  })
  const hasRules = offer ? offer.conditional : Boolean(instance.rules)
  const details = facts({
    'Open to': audienceBadges(visit, instance.path),
    Status: statusBadge(visit, instance),
    Switch: offer && { on: 'On', ask: 'Ask first', off: 'Off' }[offer.state],
    Rules:
      hasRules &&
      html`<a href="${visit.href(`${instance.path}/rules`)}">They may refuse a call, or make it wait</a>`,
    Operations: !offer && operationList(visit, instance, visit.user),
  })
  return {
    title: `Who can call ${only && `${only} of `}${instance.label}`,
    actions: html`<a class="button" href="${visit.href(`${instance.path}/settings`)}">Change access</a>`,
    body: html`<div class="card">${details}</div>
      ${rows.length > 0 ? table('Users', ['User', 'Why', 'With these tokens and apps'], rows) : emptyState({ heading: 'Nobody', text: 'The operation is switched off.' })}
      ${pages.links(users.length)}`,
  }
}

function overview(visit: Visit) {
  const { accounts, connectors } = visit.app
  const q = visit.query('q')
  const users = accounts.users.list()
  const active = users.filter(({ status }) => status === 'active')
  const instances = connectors.list().filter(({ label }) => matches(q, label))
  const people = users.filter(({ email, name }) => matches(q, email, name))
  const pages = paging(visit, PATH, { q })
  const byConnector = pages
    .slice(instances)
    .map((instance) => [
      link(visit, instance.label, { connector: instance.id }),
      audienceBadges(visit, instance.path),
      plural(active.filter((user) => connectors.find(instance.id, user)).length, 'user'),
    ])
  const byUser = pages
    .slice(people)
    .map((user) => [
      link(visit, user.email, { user: user.id }),
      user.status === 'active'
        ? plural(connectors.list(user).length, 'connector')
        : `Nothing: the account is ${user.status}`,
    ])
  return html`${pageHeader({ title: 'Access', text: 'Pick a connector to see who can call it, or a user to see what they and their tokens can do.' })}
    ${filterBar(visit, PATH, [{ name: 'q', label: 'Search' }])}
    ${byConnector.length > 0 && html`<h2>Who can call this?</h2>${table('Connectors', ['Connector', 'Open to', 'Can be used by'], byConnector)}`}
    ${byUser.length > 0 && html`<h2>What can this user do?</h2>${table('Users', ['User', 'Can use'], byUser)}`}
    ${instances.length + people.length === 0 && emptyState({ heading: 'Nothing matches', text: 'Try other words.' })}
    ${pages.links(Math.max(instances.length, people.length))}`
}

async function viewOf(visit: Visit) {
  const { accounts, connectors } = visit.app
  const [user, token, connector] = ['user', 'token', 'connector'].map((name) => visit.query(name))
  await connectors.loadDocuments()
  if (connector) return connectorView(visit, found(connectors.find(connector)))
  if (user) return callerView(visit, found(accounts.users.find(user)))
  if (!token) return undefined
  const held = found((await credentialsOf(visit)).find(({ id }) => id === token))
  return callerView(visit, accounts.users.get(held.userId), held)
}

export function accessRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Access', path: PATH, icon: 'lock' }, async (visit) => {
    const view = await viewOf(visit)
    if (!view) return visit.page({ title: 'Access', content: overview(visit) })
    const header = pageHeader({ ...view, parent: { label: 'Access', href: visit.href(PATH) } })
    return visit.page({ title: view.title, content: html`${header}${view.body}` })
  })
}
