import type { Operation, RunStatus, RunSummary } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { badge, duration, type Tone, table, time } from '../ui/blocks.js'
import type { Visit } from '../visit.js'

export const RUN_STATUSES: Record<RunStatus, [string, Tone]> = {
  success: ['Success', 'success'],
  error: ['Error', 'danger'],
  running: ['Running', 'warning'],
  pending: ['Pending', 'warning'],
  approved: ['Approved', 'success'],
  denied: ['Denied', 'danger'],
  expired: ['Expired', 'neutral'],
}

export const runBadge = (status: RunStatus): SafeHtml => badge(...RUN_STATUSES[status])

/** A whole run, or one of a list. */
export type AnyRun = Omit<RunSummary, 'summary'> & { input?: string; summary?: string }

/** A refused call must not reveal the label of what the user has no access to. */
export function connectorName(visit: Visit, run: AnyRun): string {
  const { connectors } = visit.app
  const hadAccess = visit.isAdmin || (run.input ?? run.summary) !== undefined
  const label =
    connectors.find(run.connectorId, visit.user)?.label ??
    (hadAccess && connectors.labelOf(run.connectorId))
  return label || run.connectorId
}

/** The operation that a run names, if it still exists and this user has access to it. */
export async function operationOf(visit: Visit, run: AnyRun): Promise<Operation | undefined> {
  const { connectors } = visit.app
  const instance = connectors.find(run.connectorId, visit.user)
  if (!instance) return undefined
  await connectors.loadDocuments(instance.id)
  return connectors.operations(instance.id).find(({ operation }) => operation.key === run.operation)
    ?.operation
}

export const userName = (visit: Visit, userId: string): string =>
  visit.app.accounts.users.emailOf(userId) ?? userId

/** The rule that decided. Its condition is for admins. */
export function ruleFact(visit: Visit, { rule }: AnyRun): SafeHtml | undefined {
  if (!rule) return undefined
  const verb = { allow: 'allowed it', ask: 'asked for approval', deny: 'refused it' }[rule.effect]
  return html`Rule ${rule.number} ${rule.fault ? 'could not be evaluated' : verb}${rule.reason ? `: ${rule.reason}` : '.'} ${visit.isAdmin && rule.when && html`<code>${rule.when}</code>`}`
}

export const tokenFact = (visit: Visit, { token, userId }: AnyRun): SafeHtml | undefined =>
  token &&
  html`<a href="${visit.href('/runs', { user: userName(visit, userId), token: token.id })}">${token.name}</a>`

export const whatItDid = ({ operation, summary }: RunSummary): SafeHtml =>
  html`<code>${operation}</code>${summary && html`<p class="muted summary">${summary}</p>`}`

export function runTable(
  visit: Visit,
  runs: readonly RunSummary[],
  { withConnector = true } = {},
): SafeHtml {
  const columns: [string, (run: RunSummary) => unknown, boolean?][] = [
    [
      'Started',
      (run) => html`<a href="${visit.href(`/runs/${run.id}`)}">${time(run.startedAt)}</a>`,
    ],
    [
      'Status',
      (run) =>
        html`${runBadge(run.status)}${run.rule && html`<div class="muted">Rule ${run.rule.number}</div>`}`,
    ],
    ['Connector', (run) => connectorName(visit, run), withConnector],
    ['Call', whatItDid],
    [
      'By',
      (run) =>
        html`${visit.isAdmin && userName(visit, run.userId)}<div class="muted">${run.source}${run.token && `, ${run.token.name}`}</div>`,
    ],
    [
      'Took',
      (run) =>
        run.latencyMs !== undefined &&
        html`<span class="duration">${duration(run.latencyMs)}</span>`,
    ],
  ]
  const shown = columns.filter(([, , isShown = true]) => isShown)
  return table(
    'Runs',
    shown.map(([heading]) => heading),
    runs.map((run) => shown.map(([, cell]) => cell(run))),
  )
}
