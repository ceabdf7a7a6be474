import { html } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { emptyState, pageHeader, table, time } from '../../ui/blocks.js'
import { filterBar } from '../../ui/filter-bar.js'
import { paging } from '../../ui/paging.js'

export function activityRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Activity', path: '/admin/activity', icon: 'pencil' }, async (visit) => {
    const { adminLog } = visit.app.store
    const search = visit.query('q')
    const pages = paging(visit, '/admin/activity', { q: search })
    const rows = (await adminLog.list({ ...pages.range, search })).map(
      ({ at, actor, action, ip }) => [time(at), actor, html`<p>${action}</p>`, ip],
    )
    const content = html`${pageHeader({ title: 'Activity', text: 'Changes, sign-ins, tokens and exports, newest first. Connector calls are in History.' })}
      ${filterBar(visit, '/admin/activity', [{ name: 'q', label: 'Search' }])}
      ${rows.length > 0 ? table('Activity', ['When', 'Who', 'What', 'Address'], rows) : emptyState({ heading: 'No activity', text: search ? 'Try other words.' : 'Each change and sign-in appears here.' })}
      ${pages.links(await adminLog.count({ search }))}`
    return visit.page({ title: 'Activity', content })
  })
}
