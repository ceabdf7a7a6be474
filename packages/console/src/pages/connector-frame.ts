import type { Instance } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { badge, notice, pageHeader, type Tone, tabs } from '../ui/blocks.js'
import { found, type Visit } from '../visit.js'

const STATUSES: Record<string, [string, Tone]> = {
  ready: ['Ready', 'success'],
  needs_setup: ['Needs setup', 'warning'],
  disabled: ['Disabled', 'neutral'],
  orphaned: ['Deactivated', 'danger'],
}

const FIXES: Record<string, [tab: string, action: string]> = {
  document: ['document', 'Import one'],
  operations: ['server', 'Read them from its server'],
}

export function statusBadge(visit: Visit, { id }: Instance): SafeHtml {
  const { connectors } = visit.app
  const status = connectors.status(id)
  if (status === 'ready' && connectors.credentials.problem(id))
    return badge('Credential refused', 'danger')
  return badge(...found(STATUSES[status]))
}

/** The visitor's calls would fail until they connect an account of their own. */
export function awaitsConnection({ app, user }: Visit, { id }: Instance): boolean {
  const { credentials } = app.connectors
  return (
    Boolean(credentials.offer(id)?.isPersonal) &&
    credentials.find(id, user.id)?.state !== 'connected'
  )
}

function credentialWarning(visit: Visit, instance: Instance): SafeHtml | undefined {
  const problem = visit.app.connectors.credentials.problem(instance.id)
  if (!problem) return undefined
  const fix = html`${problem} <a href="${visit.href(`${instance.path}/setup/credential`)}">Change it</a>, or <a href="${visit.href(`${instance.path}/setup/test`)}">test it again</a>.`
  return notice(
    'danger',
    html`<strong>Its credential has stopped working.</strong> ${visit.isAdmin ? fix : 'Ask an admin.'}`,
  )
}

/** The instance in the address, if this user has access to it. */
export const instanceOf = (visit: Visit): Instance =>
  found(visit.app.connectors.find(visit.param('id'), visit.user))

function warning(visit: Visit, instance: Instance): SafeHtml | undefined {
  const missing = visit.app.connectors.missing(instance.id)
  const [tab, action] = FIXES[missing.join()] ?? ['settings', 'Open its settings']
  const fix = visit.isAdmin
    ? html`<a href="${visit.href(`${instance.path}/${tab}`)}">${action}</a>.`
    : 'Ask an admin.'
  switch (visit.app.connectors.status(instance.id)) {
    case 'needs_setup':
      return notice(
        'warning',
        html`<strong>Setup required.</strong> It needs ${missing.join(', ')}. ${fix}`,
      )
    case 'disabled':
      return notice('warning', html`It is disabled, so every call is refused. ${fix}`)
    case 'orphaned':
      return notice(
        'warning',
        `This app no longer has the code of "${instance.key}". Its settings and history are kept.`,
      )
    default:
      if (!awaitsConnection(visit, instance)) return undefined
      return notice(
        'warning',
        html`Calls run as you. <a href="${visit.href(`${instance.path}/connect`)}">Connect your account</a> first.`,
      )
  }
}

/** Like {@link instanceOf}, for a page that shows its operations. */
export async function loadedInstanceOf(visit: Visit): Promise<Instance> {
  await visit.app.connectors.loadDocuments(instanceOf(visit).id)
  return instanceOf(visit)
}

/** One tab of an instance's page. */
export function connectorPage(
  visit: Visit,
  instance: Instance,
  tab: string,
  body: SafeHtml,
  status?: number,
) {
  const reader = visit.isAdmin && instance.connector?.documentReader
  const { credentials } = visit.app.connectors
  const hasAccounts = credentials.offer(instance.id) ?? credentials.list(instance.id).length > 0
  const links = Object.entries({
    Operations: '',
    Test: '/test',
    History: '/history',
    ...(reader && (reader.discover ? { Server: '/server' } : { Document: '/document' })),
    ...(visit.isAdmin && hasAccounts && { Accounts: '/accounts' }),
    ...(visit.isAdmin && { Rules: '/rules', Settings: '/settings' }),
  })
  const lacksOnlyDocument = visit.app.connectors.missing(instance.id).join() in FIXES
  const content = html`${pageHeader({
    parent: { label: 'Connectors', href: visit.href('/connectors') },
    title: html`${instance.label} ${statusBadge(visit, instance)}`,
    text: instance.document?.title ?? instance.connector?.description,
  })}${tabs(
    'Connector',
    links.map(([label, path]) => ({ label, href: visit.href(instance.path + path) })),
    tab,
  )}
  ${credentialWarning(visit, instance)}${(tab !== 'Settings' || lacksOnlyDocument) && warning(visit, instance)}${body}`
  return visit.page({ title: `${tab} · ${instance.label}`, content, status })
}
