import { setTimeout as sleep } from 'node:timers/promises'
import type { Approval, Run } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import {
  badge,
  card,
  code,
  emptyState,
  facts,
  jsonCode,
  notice,
  pageHeader,
  postButton,
  table,
  time,
} from '../ui/blocks.js'
import { MAX_COUNTED, paging } from '../ui/paging.js'
import { type AnyVisit, found, PageError, type Visit } from '../visit.js'
import {
  type AnyRun,
  connectorName,
  operationOf,
  ruleFact,
  runBadge,
  tokenFact,
  userName,
  whatItDid,
} from './run-parts.js'

const PATH = '/approvals'
/** A quick call's result is on the next page. For a slower one, that page follows it. */
const WAIT_MS = 2000

const escapeUnits = (text: string) =>
  text
    .split('')
    .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('')

/** The same JSON, with the characters that hide or reorder text spelled out. */
const legible = (json: string) =>
  JSON.stringify(JSON.parse(json), null, 2).replace(
    /[\x7f-\x9f\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu,
    escapeUnits,
  )

async function approvalOf(visit: Visit): Promise<Approval> {
  const approval = await visit.app.connectors.approvals.find(visit.param('id'))
  return found(visit.isAdmin || approval?.request.userId === visit.user.id ? approval : undefined)
}

const describe = (visit: Visit, request: AnyRun) =>
  `${request.operation} of "${connectorName(visit, request)}" for ${userName(visit, request.userId)}`

const waitingFor = ({ user, isAdmin }: AnyVisit) =>
  ({ status: 'pending', userId: isAdmin ? undefined : user?.id }) as const

const countWaiting = (visit: AnyVisit) =>
  visit.app.connectors.runs.count({ ...waitingFor(visit), upTo: MAX_COUNTED })

const REVOKED = 'The token or app that asked has been revoked since, so this can only be denied.'

async function isRevoked({ app }: Visit, { userId, token }: Run): Promise<boolean> {
  if (!token || !app.accounts.users.find(userId)) return false
  return !(await app.accounts.hasToken(userId, token.id))
}

async function listPage(visit: Visit): Promise<Response> {
  const { runs } = visit.app.connectors
  const pages = paging(visit, PATH)
  const rows = (await runs.summaries({ ...waitingFor(visit), ...pages.range })).map((request) => [
    time(request.startedAt),
    userName(visit, request.userId),
    connectorName(visit, request),
    whatItDid(request),
    time(request.approval?.expiresAt),
    html`<a class="button" href="${visit.href(`${PATH}/${request.id}`)}" aria-label="Review ${describe(visit, request)}">Review</a>`,
  ])
  const none = emptyState({
    heading: 'Nothing is waiting',
    text: 'A call waits here when its operation is set to "Ask first", or a rule asks. Past requests are in the history.',
  })
  const content = html`${pageHeader({ title: 'Approvals', text: visit.isAdmin ? 'Calls that wait for an admin.' : 'Your calls that wait for an admin.' })}
    ${rows.length > 0 ? table('Requests', ['Asked', 'User', 'Connector', 'Call', 'Expires', ''], rows) : none}
    ${pages.links(await countWaiting(visit))}`
  return visit.page({ title: 'Approvals', content })
}

function decisionForms(visit: Visit, { id }: Run): SafeHtml {
  return html`<p class="muted">It runs once, with this input, as the user who asked.</p>
    <div>${postButton(visit.href(`${PATH}/${id}/approve`), 'Approve and run', { style: 'primary' })}</div>
    <form class="form-row" method="post" action="${visit.href(`${PATH}/${id}/deny`)}">
      <div class="field"><label for="reason">Reason <span class="optional">optional</span></label>
        <input type="text" id="reason" name="reason" maxlength="500" autocomplete="off"></div>
      <div><button class="danger">Deny</button></div>
    </form>`
}

function outcome(visit: Visit, { request, result, status }: Approval): SafeHtml {
  const { decidedBy, decidedAt } = request.approval
  const by = html`${decidedBy && html`by ${userName(visit, decidedBy)}, `}${time(decidedAt)}.`
  if (status === 'pending')
    return visit.isAdmin
      ? decisionForms(visit, request)
      : notice('warning', 'An admin must approve this call.')
  if (status === 'expired') return notice('warning', 'No admin decided in time, so it did not run.')
  if (status === 'denied') return notice('danger', html`Denied ${by} ${request.error}`)
  return html`<p>Approved ${by}</p>
    <div class="row">${runBadge(status)}${result && html`<a href="${visit.href(`/runs/${result.id}`)}">Details</a>`}</div>
    ${status === 'error' && notice('danger', result?.error ?? 'The server stopped before the call began, so it did not run.')}
    ${result?.output && jsonCode(result.output)}`
}

async function requestPage(visit: Visit): Promise<Response> {
  const approval = await approvalOf(visit)
  const { request, status } = approval
  const operation = await operationOf(visit, request)
  const input = request.input ?? '{}'
  const details = facts({
    'Asked by': userName(visit, request.userId),
    'Token or app': tokenFact(visit, request),
    Rule: ruleFact(visit, request),
    Connector: connectorName(visit, request),
    Operation: html`<code>${operation?.route ?? request.operation}</code>`,
    Asked: time(request.startedAt),
    Expires: status === 'pending' && time(request.approval.expiresAt),
    Source: request.source,
    Address: request.ip,
    Client: request.userAgent,
  })
  const masked =
    input.includes('wick_enc_') && 'Each wick_enc_ token stands for a secret of the user who asked.'
  // An admin's form stays as it is while they type.
  const isLive = status === 'running' || (status === 'pending' && !visit.isAdmin)
  const live =
    isLive && html` data-live="2000" data-source="${visit.href(`${PATH}/${request.id}`)}"`
  const content = html`${pageHeader({
    parent: { label: 'Approvals', href: visit.href(PATH) },
    title: html`${operation?.name ?? request.operation} ${operation?.destructive && badge('Destructive', 'danger')}`,
    text: operation?.description.slice(0, 300),
  })}${status === 'pending' && (await isRevoked(visit, request)) && notice('warning', REVOKED)}<div class="card">${details}</div>
    <div class="columns">
      ${card('Input', code(legible(input)), masked)}
      <div id="decision"${live}>${card(html`Decision ${runBadge(request.status)}`, outcome(visit, approval))}</div>
    </div>`
  return visit.page({ title: `Request for ${request.operation}`, content })
}

export function approvalRoutes({ user, admin }: RouteTable): void {
  user.section({ label: 'Approvals', path: PATH, icon: 'check', waiting: countWaiting }, listPage)
  user.get(`${PATH}/:id`, requestPage)

  admin.post(`${PATH}/:id/approve`, async (visit) => {
    const { accounts, connectors, jobs } = visit.app
    const { request } = await approvalOf(visit)
    if (await isRevoked(visit, request)) throw new PageError('bad_request', REVOKED)
    const activeUser = (id: string) =>
      jobs.caller(id) ?? [accounts.users.find(id)].find((asker) => asker?.status === 'active')
    const started = await connectors.approvals.approve(request.id, visit.user, activeUser)
    const response = await visit.changed(
      `Approved ${describe(visit, request)}.`,
      `${PATH}/${request.id}`,
    )
    await Promise.race([started.outcome, sleep(WAIT_MS, undefined, { ref: false })])
    return response
  })

  admin.post(`${PATH}/:id/deny`, async (visit) => {
    const { request } = await approvalOf(visit)
    await visit.app.connectors.approvals.deny(request.id, visit.user, await visit.field('reason'))
    return visit.changed(`Denied ${describe(visit, request)}.`, `${PATH}/${request.id}`)
  })
}
