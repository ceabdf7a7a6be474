import { html } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { pageHeader } from '../ui/blocks.js'
import { found } from '../visit.js'

export function toolRoutes(routes: RouteTable): void {
  // Open to anyone, because a tool may be public. The tool's own visibility and tags decide.
  routes.anyone.all('/tools/:key/*', (visit) => {
    const { tools } = visit.app
    const { req } = visit.context
    if (!tools.canOpen(visit.user, visit.param('key'))) {
      return visit.user
        ? found<Response>(undefined)
        : visit.redirect('/auth/login', { next: visit.here })
    }
    const settingsUrl = ({ key }: { key: string }) =>
      visit.isAdmin ? visit.href(`/admin/tools/${key}`) : undefined
    return tools.fetch(req.raw, {
      user: visit.user,
      ip: visit.ip,
      prefix: visit.prefix,
      path: req.path,
      settingsUrl,
      render({ tool, content, status }) {
        const actions =
          visit.isAdmin && html`<a class="button" href="${settingsUrl(tool)}">Settings</a>`
        const header = pageHeader({ title: tool.name, text: tool.description, actions })
        return visit.page({ title: tool.name, status, content: html`${header}${content}` })
      },
    })
  })
}
