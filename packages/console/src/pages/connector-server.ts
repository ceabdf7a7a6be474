import { isCodedError } from '@keywick/support'
import { html } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { card, code, count, facts, notice, postButton } from '../ui/blocks.js'
import type { Visit } from '../visit.js'
import { changesInWords, unsupported } from './connector-document.js'
import { connectorPage, loadedInstanceOf } from './connector-frame.js'
import { reviewNotice } from './connector-reviews.js'

async function serverPage(visit: Visit, problem?: string) {
  const instance = await loadedInstanceOf(visit)
  const { id, path, document, connector } = instance
  if (!connector?.documentReader?.discover) return visit.redirect(`${path}/settings`)
  const { state = 'Not in use.', log } = (await visit.app.connectors.inspect(id)) ?? {}
  const known = facts({
    State: state,
    Operations: document && html`<a href="${visit.href(path)}">${count(document.operations)}</a>`,
  })
  const refresh = postButton(visit.href(`${path}/server`), 'Read its operations now')
  const body = html`${problem && notice('danger', problem)}${reviewNotice(visit, instance, await visit.app.connectors.reviews(id))}
    ${card('Server', html`${known}<div>${refresh}</div>`, 'As the process that shows this page has it. Each process has its own connection.')}
    ${log && card('Its latest output', code(log), 'What it wrote to stderr, without its secrets.')}
    ${unsupported(visit, instance, 'server')}`
  return connectorPage(visit, instance, 'Server', body, problem ? 502 : 200)
}

export function connectorServerRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/server', (visit) => serverPage(visit))

  admin.post('/connectors/:id/server', async (visit) => {
    const { id, label, path } = await loadedInstanceOf(visit)
    try {
      const changes = await visit.app.connectors.refresh(id, { user: visit.user })
      return await visit.changed(
        `Read the operations of "${label}": ${changesInWords(changes)}.`,
        `${path}/server`,
      )
    } catch (error) {
      if (!isCodedError(error)) throw error
      return serverPage(visit, error.message)
    }
  })
}
