import { type Consent, OAuthError } from '@keywick/accounts'
import { html } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { contentPolicy } from '../security.js'
import { facts, notice, postButton } from '../ui/blocks.js'
import { describeLimits, limitFields, postedLimits } from '../ui/token-limits.js'
import type { Visit } from '../visit.js'

function consentPage(visit: Visit, consent: Consent): Promise<Response> {
  const { clientName, publisher, destination, isLocal, denyUrl } = consent
  // Browsers apply this to each redirect after the post, and the client's callback may add more.
  const formAction = `* ${new URL(denyUrl).protocol}`
  visit.context.header('content-security-policy', contentPolicy({ formAction }))
  const action = visit.prefix + visit.here
  const warning = isLocal
    ? 'A program on this device gets the access, and any program can use this name. Allow it only if you have just asked it to connect.'
    : `Allow it only if you trust ${destination} and have just asked it to connect.`
  const content = html`<section class="card stack"><div><h1>Connect an app</h1>
      <p class="muted">It will act as you, with your access or less. You can disconnect it on the Tokens page.</p></div>
    ${facts({
      App: clientName,
      'Published by': publisher ?? 'Not verified',
      'Access goes to': html`<strong>${destination}</strong>`,
      'Your account': visit.user.email,
    })}
    ${notice('warning', warning)}
    <form class="stack" method="post" action="${action}"><input type="hidden" name="decision" value="allow">${limitFields(visit)}<button class="primary">Allow</button></form>
    ${postButton(action, 'Deny', { values: { decision: 'deny' } })}</section>`
  return visit.page({ title: 'Connect an app', content, frame: 'plain' })
}

/** Never a redirect: anyone can register an address, and would get a link that leads there. */
function refusalPage(visit: Visit, { message, returnUrl }: OAuthError): Promise<Response> {
  const title = 'This app cannot connect'
  const back = returnUrl
    ? html`<a class="button" href="${returnUrl}">Tell the app at ${returnUrl.split('?')[0]?.slice(0, 60)}</a>`
    : html`<a class="button" href="${visit.href('/')}">Go to the home page</a>`
  const content = html`<section class="card stack"><h1>${title}</h1>${notice('danger', message)}${back}</section>`
  return visit.page({ title, content, frame: 'plain', status: 400 })
}

/** The request stays in the query, so it survives a sign-in and is checked again at the post. */
const withConsent =
  (answer: (visit: Visit, consent: Consent) => Promise<Response>) => (visit: Visit) =>
    visit.app.oauth.consent(new URL(visit.context.req.url).searchParams, visit.user.id).then(
      (consent) => answer(visit, consent),
      (error) => (error instanceof OAuthError ? refusalPage(visit, error) : Promise.reject(error)),
    )

export function consentRoutes({ user }: RouteTable): void {
  user.get('/oauth/authorize', withConsent(consentPage))
  user.post(
    '/oauth/authorize',
    withConsent(async (visit, consent) => {
      if ((await visit.field('decision')) !== 'allow')
        return visit.context.redirect(consent.denyUrl, 303)
      const limits = await postedLimits(visit)
      const url = await consent.approve(limits)
      await visit.logChange(
        `Connected the app "${consent.clientName}" at ${consent.destination}. ${describeLimits(visit, limits)}.`,
      )
      return visit.context.redirect(url, 303)
    }),
  )
}
