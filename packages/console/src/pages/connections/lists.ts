import { html } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { card, emptyState, pageHeader, table, time } from '../../ui/blocks.js'
import { filterBar, matches, SEARCH_FROM } from '../../ui/filter-bar.js'
import { paging } from '../../ui/paging.js'
import { found, type Visit } from '../../visit.js'
import { connectorPage, instanceOf } from '../connector-frame.js'
import { userName } from '../run-parts.js'
import { accountName, connectControls, disconnectButton, stateBadge } from './controls.js'

/** Also what a user has left at a connector that they can no longer use, so that they can remove it. */
function ownPage(visit: Visit): Promise<Response> {
  const { connectors } = visit.app
  const rows = connectors.list().flatMap(({ id, label, path }) => {
    const connection = connectors.credentials.find(id, visit.user.id)
    const canConnect =
      connectors.find(id, visit.user) && connectors.credentials.offer(id)?.isPersonal
    if (!connection && !canConnect) return []
    const isGood = connection?.state === 'connected'
    const action = isGood ? 'Change' : 'Connect'
    const connect =
      canConnect &&
      html`<a class="button${!isGood && ' primary'}" href="${visit.href(`${path}/connect`)}" aria-label="${action} ${label}">${action}</a>`
    const disconnect =
      connection && disconnectButton(visit.href(`/connections/${id}/disconnect`), label)
    return [
      [
        label,
        stateBadge(connection),
        connection && accountName(connection),
        time(connection?.connectedAt),
        html`${connect} ${disconnect}`,
      ],
    ]
  })
  const text =
    'Your own accounts at other systems. Calls that you or your agents make there run as you.'
  const none = emptyState({
    heading: 'Nothing to connect',
    text: 'No connector asks for an account of your own.',
  })
  const content = html`${pageHeader({ title: 'Connections', text })}
    ${rows.length > 0 ? table('Connections', ['Connector', 'Status', 'Account', 'Since', ''], rows) : none}`
  return visit.page({ title: 'Connections', content })
}

function accountsPage(visit: Visit): Promise<Response> {
  const instance = instanceOf(visit)
  const { credentials } = visit.app.connectors
  const here = `${instance.path}/accounts`
  const offer = credentials.offer(instance.id)
  const q = visit.query('q')
  const all = credentials
    .list(instance.id)
    .filter(({ userId }) => userId !== undefined || offer?.isPersonal !== false)
    .map((each) => ({ ...each, user: each.userId ? userName(visit, each.userId) : 'Everyone' }))
  const shown = all
    .filter((each) => matches(q, each.user, accountName(each)))
    .sort((a, b) => (a.user < b.user ? -1 : 1))
  const pages = paging(visit, here, { q })
  const rows = pages
    .slice(shown)
    .map((each) => [
      each.user,
      stateBadge(each),
      accountName(each),
      time(each.connectedAt),
      disconnectButton(visit.href(`${here}/${each.userId ?? 'shared'}/disconnect`), each.user),
    ])
  const shared =
    offer?.isPersonal === false &&
    card(
      'The account that everyone shares',
      connectControls(visit, instance, offer, { next: here }),
    )
  const none =
    !shared &&
    emptyState({
      heading: 'Nobody has connected',
      text: q
        ? 'Try other words.'
        : 'A user gets a link with their first call, and finds it under Connections.',
    })
  const body = html`${shared}${all.length >= SEARCH_FROM && filterBar(visit, here, [{ name: 'q', label: 'Search' }])}
    ${rows.length > 0 ? table('Accounts', ['User', 'Status', 'Account', 'Since', ''], rows) : none}${pages.links(shown.length)}
    ${rows.length > 0 && html`<p class="help">You can disconnect an account, but neither read nor use it.</p>`}`
  return connectorPage(visit, instance, 'Accounts', body)
}

export function connectionListRoutes({ user, admin }: RouteTable): void {
  user.section({ label: 'Connections', path: '/connections', icon: 'link' }, ownPage)

  user.post('/connections/:id/disconnect', async (visit) => {
    const { connectors } = visit.app
    const { id, label } = found(connectors.find(visit.param('id')))
    found((await connectors.credentials.disconnect(id, visit.user.id)) || undefined)
    await visit.logChange(`Disconnected their own account from "${label}".`)
    return visit.done(`"${label}" is disconnected.`, '/connections')
  })

  admin.get('/connectors/:id/accounts', accountsPage)

  admin.post('/connectors/:id/accounts/:user/disconnect', async (visit) => {
    const { id, label, path } = instanceOf(visit)
    const userId = visit.param('user') === 'shared' ? undefined : visit.param('user')
    found((await visit.app.connectors.credentials.disconnect(id, userId)) || undefined)
    const who = userId ? userName(visit, userId) : 'the shared account'
    return visit.changed(`Disconnected ${who} from "${label}".`, `${path}/accounts`)
  })
}
