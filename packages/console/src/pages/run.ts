import type { Run } from '@keywick/connectors'
import { html } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import {
  card,
  duration,
  facts,
  jsonCode,
  notice,
  pageHeader,
  postButton,
  time,
} from '../ui/blocks.js'
import { resultView } from '../ui/result.js'
import { found, type Visit } from '../visit.js'
import { connectorName, operationOf, ruleFact, runBadge, tokenFact, userName } from './run-parts.js'

async function runOf(visit: Visit): Promise<Run> {
  const run = await visit.app.connectors.runs.find(visit.param('id'))
  return found(visit.isAdmin || run?.userId === visit.user.id ? run : undefined)
}

export function runRoutes({ user }: RouteTable): void {
  user.get('/runs/:id', async (visit) => {
    const run = await runOf(visit)
    if (run.approval) return visit.redirect(`/approvals/${run.id}`)
    const instance = visit.app.connectors.find(run.connectorId, visit.user)
    const retry = postButton(visit.href(`/runs/${run.id}/retry`), 'Retry', {
      style: 'primary',
      confirm: (await operationOf(visit, run))?.destructive
        ? 'This operation is destructive. Run it again?'
        : undefined,
    })
    const details = facts({
      Connector: instance
        ? html`<a href="${visit.href(instance.path)}">${instance.label}</a>`
        : connectorName(visit, run),
      User: userName(visit, run.userId),
      'Token or app': tokenFact(visit, run),
      Rule: ruleFact(visit, run),
      Started: time(run.startedAt),
      Took: duration(run.latencyMs),
      Source: run.parentId
        ? html`${run.source} of <a href="${visit.href(`/runs/${run.parentId}`)}">${run.source === 'approval' ? 'a request' : 'an earlier run'}</a>`
        : run.source,
      'Upstream status': run.httpStatus,
      Address: run.ip,
      Client: run.userAgent,
    })
    const outcome = run.error
      ? notice('danger', run.error)
      : run.output
        ? resultView(run.output)
        : html`<p class="muted">${run.status === 'success' ? 'It is not kept.' : 'There is none yet.'}</p>`
    const content = html`${pageHeader({
      parent: {
        label: 'History',
        href: visit.href(instance ? `${instance.path}/history` : '/runs'),
      },
      title: html`${run.operation || 'Call'} ${runBadge(run.status)}`,
      actions: instance && run.input !== undefined && run.status !== 'running' && retry,
    })}<div class="card">${details}</div>
    <div class="columns">
      ${card('Input', run.input ? jsonCode(run.input) : html`<p class="muted">It was not kept, because the call was refused before its secret fields were known.</p>`)}
      ${card('Result', outcome)}
    </div>`
    return visit.page({ title: `Run of ${run.operation}`, content })
  })

  user.post('/runs/:id/retry', async (visit) => {
    const origin = {
      user: visit.user,
      ip: visit.ip,
      userAgent: visit.userAgent,
      signal: visit.context.req.raw.signal,
    }
    const { runId } = await visit.app.connectors.retry((await runOf(visit)).id, origin)
    return visit.redirect(`/runs/${runId}`)
  })
}
