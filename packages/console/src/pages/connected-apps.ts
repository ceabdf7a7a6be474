import type { ConnectedApp } from '@keywick/accounts'
import { html, type SafeHtml } from '@keywick/webui'
import { postButton, table, time } from '../ui/blocks.js'
import { describeLimits } from '../ui/token-limits.js'
import type { Visit } from '../visit.js'
import { userName } from './run-parts.js'

/** `base` is where the buttons post. Under `/admin`, the table also names the users. */
export function connectedAppsSection(
  visit: Visit,
  apps: readonly ConnectedApp[],
  base: string,
): SafeHtml | false {
  const withOwner = base.startsWith('/admin')
  const rows = apps.map((app) => [
    app.name,
    ...(withOwner ? [userName(visit, app.userId)] : []),
    html`<code>${app.destination}</code>`,
    describeLimits(visit, app),
    time(app.createdAt),
    time(app.refreshedAt),
    postButton(visit.href(`${base}/apps/${app.id}/disconnect`), 'Disconnect', {
      style: 'danger',
      about: app.name,
      confirm: 'Disconnect this app? It must ask for access again.',
    }),
  ])
  const headings = [
    'App',
    ...(withOwner ? ['User'] : []),
    'Access goes to',
    'Can use',
    'Connected',
    'Last renewed',
    '',
  ]
  return rows.length > 0 && html`<h2>Connected apps</h2>${table('Connected apps', headings, rows)}`
}
