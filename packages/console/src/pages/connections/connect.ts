import type { Instance } from '@keywick/connectors'
import { isCodedError } from '@keywick/support'
import { html } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { safeNext } from '../../security.js'
import { card, emptyState, notice, pageHeader } from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { problemsOf } from '../../ui/form.js'
import { leaveFor } from '../../ui/leave.js'
import { PageError, type Visit } from '../../visit.js'
import { instanceOf } from '../connector-frame.js'
import { connectControls } from './controls.js'

const ownPage = ({ path }: Instance) => `${path}/connect`
const backTo = (instance: Instance, next: string | undefined) =>
  next ? safeNext(next) : ownPage(instance)

/** The link names no user: it connects whoever is signed in, for themselves alone. */
function connectPage(
  visit: Visit,
  trouble: { state?: FormState; problem?: string; next?: string } = {},
) {
  const instance = instanceOf(visit)
  const { state, problem, next = visit.query('next') } = trouble
  const offer = visit.app.connectors.credentials.offer(instance.id)
  const title = `Connect to ${instance.label}`
  const back = problem && next && html` <a href="${visit.href(safeNext(next))}">Go back</a>.`
  const body =
    offer && (offer.isPersonal || visit.isAdmin)
      ? card(
          offer.isPersonal ? 'Your account' : 'The account that everyone shares',
          html`${problem && notice('danger', html`${problem}${back}`)}${connectControls(visit, instance, offer, { next, state })}`,
          offer.isPersonal
            ? `It is used only for the calls of ${visit.user.email}. Agents and admins cannot read it.`
            : 'Every user’s calls run as this account.',
        )
      : emptyState({
          heading: 'Nothing for you to connect',
          text: 'It has one credential for everyone, which an admin gives it.',
        })
  const parent = { label: 'Connections', href: visit.href('/connections') }
  const content = html`${pageHeader({ parent, title })}<div class="narrow">${body}</div>`
  return visit.page({ title, content, status: state || problem ? 422 : 200 })
}

/** Shows a provider's or a setting's fault beside the button that tries again. */
function showing(visit: Visit, next: string | undefined, work: Promise<Response>) {
  return work.catch((error) => {
    if (!isCodedError(error)) throw error
    return connectPage(visit, { problem: error.message, next })
  })
}

const whose = (visit: Visit, { id }: Instance) =>
  visit.app.connectors.credentials.offer(id)?.isPersonal === false ? undefined : visit.user.id

async function finish(visit: Visit, instance: Instance, next: string | undefined) {
  const query = new URL(visit.context.req.url).searchParams
  const { retryAt } = await visit.app.connectors.credentials.finish(instance.id, visit.user, query)
  if (retryAt) {
    if (next) visit.setCookie('after_connect', next, 900)
    return visit.context.redirect(retryAt, 303)
  }
  const which = whose(visit, instance) ? 'an account of their own' : 'the shared account'
  await visit.logChange(`Connected ${which} to "${instance.label}".`)
  return visit.done(`"${instance.label}" is connected.`, backTo(instance, next))
}

export function connectRoutes({ user }: RouteTable): void {
  user.get('/connectors/:id/connect', (visit) => connectPage(visit))

  user.post('/connectors/:id/connect', (visit) => {
    const { id, label } = instanceOf(visit)
    const next = visit.query('next')
    const begin = async () => {
      const url = await visit.app.connectors.credentials.begin(id, visit.user)
      visit.setCookie('after_connect', next, 900)
      return leaveFor(visit, url, `Connect to ${label}`)
    }
    return showing(visit, next, begin())
  })

  user.get('/connectors/:id/callback', (visit) => {
    const instance = instanceOf(visit)
    if (!visit.query('state')) return visit.redirect(ownPage(instance))
    const next = visit.takeCookie('after_connect')
    return showing(visit, next, finish(visit, instance, next))
  })

  user.post('/connectors/:id/key', async (visit) => {
    const instance = instanceOf(visit)
    const { id, label } = instance
    try {
      await visit.app.connectors.credentials.setKey(id, visit.user.id, await visit.field('key'))
    } catch (error) {
      const problems = { key: Object.values(problemsOf(error)).join(' ') }
      return connectPage(visit, { state: { texts: {}, problems } })
    }
    await visit.logChange(`Saved a key of their own for "${label}".`)
    return visit.done(`Your key for "${label}" is saved.`, backTo(instance, visit.query('next')))
  })

  user.post('/connectors/:id/disconnect', async (visit) => {
    const instance = instanceOf(visit)
    const userId = whose(visit, instance)
    if (!userId && !visit.isAdmin) throw new PageError('forbidden', 'Only admins can do this.')
    const hadOne = await visit.app.connectors.credentials.disconnect(instance.id, userId)
    const which = userId ? 'their own account' : 'the shared account'
    if (hadOne) await visit.logChange(`Disconnected ${which} from "${instance.label}".`)
    return visit.done(`"${instance.label}" is disconnected.`, backTo(instance, visit.query('next')))
  })
}
