import { OidcError, type OidcManager } from '@keywick/oidckit'
import { CodedError, isCodedError } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import { countAttempt, logRefusal } from '../attempts.js'
import type { ConsoleOptions } from '../options.js'
import type { RouteTable } from '../route-table.js'
import { safeNext } from '../security.js'
import { admit } from '../sso/admit.js'
import { createOidc, type Provider, readyProviders } from '../sso/providers.js'
import { notice, type Tone } from '../ui/blocks.js'
import { leaveFor } from '../ui/leave.js'
import type { AnyVisit } from '../visit.js'

const LOCAL_NAMES = ['localhost', '127.0.0.1', '[::1]']
const STATUSES: Record<string, number> = {
  unknown_provider: 404,
  throttled: 429,
  provider_unavailable: 503,
  store_unavailable: 503,
}

export const INACTIVE = {
  pending: 'Your account is waiting for an admin to approve it.',
  disabled: 'Your account is disabled. Ask an admin to enable it.',
}

/** Links, because the content policy stops a form from being redirected to another site. */
export async function providerButtons(visit: AnyVisit): Promise<SafeHtml | false> {
  const buttons = (await readyProviders(visit.app)).map(
    ({ key, name }) =>
      html`<a class="button" href="${visit.href(`/auth/sso/${key}`, { next: visit.query('next') })}">Continue with ${name}</a>`,
  )
  return buttons.length > 0 && html`${buttons}<p class="muted">Or use your password:</p>`
}

function outcomePage(
  visit: AnyVisit,
  outcome: { title: string; tone: Tone; text: string; status: number; next: string | undefined },
): Promise<Response> {
  const { title, tone, text, status, next } = outcome
  const back = visit.user
    ? html`<a class="button" href="${visit.href('/profile')}">Back to your profile</a>`
    : html`<a class="button" href="${visit.href('/auth/login', { next })}">Back to sign-in</a>`
  const content = html`<section class="card stack"><h1>${title}</h1>${notice(tone, text)}${back}</section>`
  return visit.page({ title, content, frame: 'plain', status })
}

function logFailure(visit: AnyVisit, cause: string, email?: string): Promise<void> {
  const action = `Sign-in with ${visit.param('provider').slice(0, 40)} failed: ${cause}`
  const allowance = { key: throttleKey(visit), limit: 50, windowMs: 600_000 }
  return logRefusal(visit, { action, actor: email ?? visit.user?.email ?? 'unknown' }, allowance)
}

async function failurePage(visit: AnyVisit, error: unknown, email?: string): Promise<Response> {
  if (!isCodedError(error)) throw error
  if (error.code !== 'unknown_provider')
    await logFailure(visit, `${error.message} (${error.code})`, email)
  const status = STATUSES[error.code] ?? 400
  if (status >= 500) visit.app.onError(error)
  const next = (error instanceof OidcError && error.context?.returnTo) || visit.query('next')
  return outcomePage(visit, {
    title: 'Sign-in failed',
    tone: 'danger',
    text: error.message,
    status,
    next,
  })
}

async function providerOf(visit: AnyVisit): Promise<Provider> {
  const provider = (await readyProviders(visit.app)).find(
    ({ key }) => key === visit.param('provider'),
  )
  if (provider) return provider
  throw new OidcError('unknown_provider', 'This way to sign in is not offered. Choose another.')
}

/** The sign-in's cookie must be set under the name that the provider sends the browser back to. */
function isAtOtherLocalName(visit: AnyVisit): boolean {
  const [asked, own] = [new URL(visit.context.req.url), new URL(visit.app.url())]
  const areLocal = [asked, own].every(({ hostname }) => LOCAL_NAMES.includes(hostname))
  return areLocal && asked.port === own.port && asked.hostname !== own.hostname
}

const throttleKey = (visit: AnyVisit) => `single sign-on from ${visit.ip}`

/** Returns the provider's URL. */
async function begin(visit: AnyVisit, oidc: OidcManager, linkUserId?: string): Promise<string> {
  const { key, redirectUri } = await providerOf(visit)
  const limits = [{ key: throttleKey(visit), limit: 100 }]
  await countAttempt(visit, { what: 'unfinished sign-ins', limits, windowMs: 600_000 })
  const returnTo = safeNext(visit.query('next'))
  const { url, cookie } = await oidc.start(key, { redirectUri, returnTo, linkUserId })
  visit.context.header('set-cookie', cookie, { append: true })
  return url
}

async function beginLink(visit: AnyVisit, oidc: OidcManager, userId: string): Promise<Response> {
  if (isAtOtherLocalName(visit)) {
    throw new CodedError('wrong_address', `Open ${visit.app.url()}/profile and link it there.`)
  }
  return leaveFor(visit, await begin(visit, oidc, userId), 'Link your account')
}

async function finish(visit: AnyVisit, oidc: OidcManager): Promise<Response> {
  const provider = await providerOf(visit)
  const result = await oidc.finish(visit.context.req.raw, {
    provider: provider.key,
    currentUserId: visit.user?.id,
  })
  if (result instanceof Response) return result
  visit.context.header('set-cookie', result.cookie, { append: true })
  const user = await admit(visit.app, provider, result).catch((error) =>
    failurePage(visit, error, result.claims.email ?? result.claims.preferredUsername),
  )
  if (user instanceof Response) return user
  if (user.status !== 'active') {
    await logFailure(visit, `the account is ${user.status}.`, user.email)
    const title = user.status === 'pending' ? 'Waiting for approval' : 'Account disabled'
    const text = INACTIVE[user.status]
    return outcomePage(visit, { title, tone: 'warning', text, status: 403, next: result.returnTo })
  }
  await visit.app.accounts.throttle.refund(throttleKey(visit))
  if (result.linkUserId) return visit.changed(`${provider.name} is linked.`, '/profile')
  await visit.signIn(user)
  await visit.logChange(`Signed in with ${provider.name}.`, user.email)
  return visit.redirect(safeNext(result.returnTo))
}

export function singleSignOnRoutes(routes: RouteTable, app: ConsoleOptions): void {
  const oidc = createOidc(app)
  const early = { beforePasswordChange: true }

  routes.anyone.get(
    '/auth/sso/:provider',
    (visit) => {
      if (isAtOtherLocalName(visit)) return visit.context.redirect(app.url() + visit.here, 303)
      return begin(visit, oidc).then(
        (url) => visit.context.redirect(url, 303),
        (error) => failurePage(visit, error),
      )
    },
    early,
  )

  routes.user.post('/auth/sso/:provider/link', (visit) =>
    beginLink(visit, oidc, visit.user.id).catch((error) => failurePage(visit, error)),
  )

  const callback = (visit: AnyVisit) =>
    finish(visit, oidc).catch((error) => failurePage(visit, error))
  routes.anyone.get('/auth/sso/:provider/callback', callback, early)
  // Apple posts it from its own site. The state is the guard.
  routes.anyone.post('/auth/sso/:provider/callback', callback, { ...early, crossOrigin: true })
}
