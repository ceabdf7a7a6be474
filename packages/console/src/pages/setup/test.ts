import type { CheckResult, Instance } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { card, notice, postButton, type Tone } from '../../ui/blocks.js'
import type { Visit } from '../../visit.js'
import { connectControls, connectionOf } from '../connections/controls.js'
import { connectorPage, instanceOf } from '../connector-frame.js'
import { nextLink, stepPage, stepPath, stepsOf } from './frame.js'
import { likelyWay } from './ways.js'

const VERDICTS: Record<CheckResult['verdict'], [string, Tone]> = {
  works: ['It works.', 'success'],
  reachable: ['It answers.', 'warning'],
  untested: ['Not tested.', 'neutral'],
  refused: ['The credential is refused.', 'danger'],
  not_connected: ['No account is connected.', 'warning'],
  failed: ['It does not work.', 'danger'],
}

function verdict({ verdict, message }: CheckResult): SafeHtml {
  const [title, tone] = VERDICTS[verdict]
  return notice(tone, html`<strong>${title}</strong> ${message}`)
}

/** Leads to the step that most likely holds the fault. */
function fixLink(visit: Visit, instance: Instance, { verdict }: CheckResult): SafeHtml | undefined {
  if (verdict !== 'refused' && verdict !== 'failed') return undefined
  const isCredential = verdict === 'refused' && stepsOf(instance).includes('credential')
  const href = visit.href(stepPath(instance, isCredential ? 'credential' : 'address'))
  return html`<a class="button primary" href="${href}">Change the ${isCredential ? 'credential' : 'settings'}</a>`
}

/** With the admin's own account, where the identity is personal. */
const check = (visit: Visit, { id }: Instance) =>
  visit.app.connectors.check(id, { user: visit.user })

function testPage(visit: Visit, result?: CheckResult): Promise<Response> {
  const instance = instanceOf(visit)
  const { credentials } = visit.app.connectors
  const here = stepPath(instance, 'test')
  const offer = credentials.offer(instance.id)
  const needsAccount =
    likelyWay(visit, instance).endsWith('account') || result?.verdict === 'not_connected'
  const account =
    offer &&
    (offer.isPersonal || needsAccount) &&
    card(
      offer.isPersonal ? 'Connect your own account' : 'Connect the account',
      connectControls(visit, instance, offer, { next: here }),
      offer.isPersonal
        ? 'The test runs as you. Every other user connects their own.'
        : 'Every user’s calls will run as this account.',
    )
  const isNext =
    !result && (!account || connectionOf(visit, instance, offer)?.state === 'connected')
  const buttons = html`<div class="row">${result && fixLink(visit, instance, result)}
    ${postButton(visit.href(here), result ? 'Test again' : 'Test connection', { style: isNext ? 'primary' : '' })}
    ${result?.ok ? nextLink(visit, instance, 'test') : nextLink(visit, instance, 'test', result ? 'Continue anyway' : 'Skip')}
  </div>`
  const text = 'The test changes nothing there.'
  const body = html`${account}${card('Test the connection', html`${result && verdict(result)}${buttons}`, text)}`
  return stepPage(visit, instance, 'test', body)
}

export function testRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/setup/test', (visit) => testPage(visit))

  admin.post('/connectors/:id/setup/test', async (visit) =>
    testPage(visit, await check(visit, instanceOf(visit))),
  )

  admin.post('/connectors/:id/check', async (visit) => {
    const instance = instanceOf(visit)
    const result = await check(visit, instance)
    const buttons = html`<div class="row">${fixLink(visit, instance, result)}${postButton(visit.href(`${instance.path}/check`), 'Test again')}</div>`
    return connectorPage(
      visit,
      instance,
      'Settings',
      card('Connection', html`${verdict(result)}${buttons}`),
    )
  })
}
