import type { HourlyStats } from '@keywick/connectors'
import { formatBytes, plural } from '@keywick/support'
import { html } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { count, duration, emptyState, facts, notice, pageHeader, tabs } from '../../ui/blocks.js'
import { barChart } from '../../ui/chart.js'
import type { Visit } from '../../visit.js'
import { runTable } from '../run-parts.js'
import { keyNotices } from './key-notice.js'

const HOUR_MS = 3_600_000
const DAY = { key: '24h', label: '24 hours', bars: 24, hoursPerBar: 1 }
const RANGES = [
  DAY,
  { key: '7d', label: '7 days', bars: 28, hoursPerBar: 6 },
  { key: '30d', label: '30 days', bars: 30, hoursPerBar: 24 },
]

function total(hours: readonly HourlyStats[]) {
  const sum = (name: 'calls' | 'errors' | 'latencyMs') =>
    hours.reduce((all, hour) => all + hour[name], 0)
  return {
    calls: sum('calls'),
    errors: sum('errors'),
    latency: sum('latencyMs') / (sum('calls') || 1),
  }
}

const ago = (hours: number) =>
  hours === 0 ? 'just now' : hours < 48 ? `${hours} h ago` : `${Math.round(hours / 24)} days ago`

async function charts(visit: Visit, { bars, hoursPerBar }: typeof DAY) {
  const thisHour = Math.floor(Date.now() / HOUR_MS)
  const since = new Date((thisHour - bars * hoursPerBar + 1) * HOUR_MS)
  const hours = await visit.app.connectors.runs.hourlyStats({ since })
  const buckets = Array.from({ length: bars }, (_, index) => {
    const age = bars - 1 - index
    const inside = hours.filter(
      ({ hour }) => Math.floor((thisHour - hour.getTime() / HOUR_MS) / hoursPerBar) === age,
    )
    return { label: ago(age * hoursPerBar), ...total(inside) }
  })
  const all = total(hours)
  const chart = (
    title: string,
    name: keyof typeof all,
    tone: string,
    format: (value: number) => string,
  ) =>
    barChart({
      title,
      tone,
      format,
      total: format(all[name]),
      bars: buckets.map((bucket) => ({ label: bucket.label, value: bucket[name] })),
    })
  return html`<div class="columns thirds">
    ${chart('Calls', 'calls', 'accent', count)}${chart('Errors', 'errors', 'danger', count)}${chart('Mean latency', 'latency', 'success', duration)}
  </div>`
}

export function dashboardRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Dashboard', path: '/admin', icon: 'chart' }, async (visit) => {
    const { accounts, connectors, tools, version } = visit.app
    const range = RANGES.find(({ key }) => key === visit.query('range')) ?? DAY
    const users = accounts.users.list()
    const pending = users.filter(({ status }) => status === 'pending').length
    const instances = connectors.list()
    const errors = await connectors.runs.summaries({ status: 'error', limit: 8 })
    const requests = await connectors.runs.count({ status: 'pending' })
    const log = await connectors.runs.space.usage()
    const warnings = (await visit.app.warnings?.()) ?? []
    const link = (path: string, text: string) => html`<a href="${visit.href(path)}">${text}</a>`
    const content = html`${pageHeader({ title: 'Dashboard', text: 'Connector calls, and what needs attention.' })}
      ${keyNotices(visit.app.configs)}
      ${warnings.map((warning) => notice('warning', warning))}
      ${pending > 0 && notice('warning', html`Waiting for approval: ${link('/admin/users?status=pending', plural(pending, 'new user'))}.`)}
      ${requests > 0 && notice('warning', html`Waiting for approval: ${link('/approvals', plural(requests, 'call'))}.`)}
      ${tabs(
        'Range',
        RANGES.map(({ key, label }) => ({ label, href: visit.href('/admin', { range: key }) })),
        range.label,
      )}
      ${await charts(visit, range)}
      <div class="card">${facts({
        Users: link('/admin/users', count(users.length)),
        Connectors: link(
          '/connectors',
          `${count(instances.filter(({ id }) => connectors.status(id) === 'ready').length)} of ${count(instances.length)} ready`,
        ),
        Tools: link('/admin/tools', count(tools.list().length)),
        'Audit log': link(
          '/jobs/connector-runs-purge',
          `${formatBytes(log.bytes)} on disk, growing by about ${formatBytes(log.bytesPerDay)} a day`,
        ),
        Version: version,
      })}</div>
      <h2>Latest errors</h2>
      ${errors.length > 0 ? runTable(visit, errors) : emptyState({ heading: 'No errors', text: 'Failed and refused calls appear here.' })}`
    return visit.page({ title: 'Dashboard', content })
  })
}
