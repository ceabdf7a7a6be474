import { APP } from '@keywick/configs'
import { CodedError } from '@keywick/support'
import { html } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../route-table.js'
import { safeNext } from '../security.js'
import { postButton } from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { defineForm, fieldProblem, statusOf } from '../ui/form.js'
import type { AnyVisit, Visit } from '../visit.js'
import { checkPassword } from './password-check.js'
import { INACTIVE, providerButtons } from './single-sign-on.js'

const password = (title: string) => z.string().max(1024).meta({ secret: true, title })

const signInForm = defineForm(
  z.object({
    email: z.string().max(254).meta({ widget: 'email', title: 'E-mail' }),
    password: password('Password'),
  }),
  {
    fields: { email: { autocomplete: 'username' }, password: { autocomplete: 'current-password' } },
  },
)

const newPassword = {
  password: password('New password').describe('At least 8 characters.'),
  again: password('New password again'),
}
const passwordOptions = {
  fields: {
    current: { autocomplete: 'current-password' },
    password: { autocomplete: 'new-password' },
    again: { autocomplete: 'new-password' },
  },
  fieldOfCode: { weak_password: 'password' },
}
const firstPasswordForm = defineForm(z.object(newPassword), passwordOptions)
const changePasswordForm = defineForm(
  z.object({ current: password('Current password'), ...newPassword }),
  passwordOptions,
)

async function signInPage(visit: AnyVisit, state?: FormState): Promise<Response> {
  const { tools } = visit.app
  const action = visit.href('/auth/login', { next: visit.query('next') })
  const open = tools.list().filter(({ key }) => tools.canOpen(undefined, key))
  const links = open.map(
    ({ name, path }, index) => html`${index > 0 && ', '}<a href="${visit.href(path)}">${name}</a>`,
  )
  const content = html`<section class="card stack"><h1>Sign in</h1>${await providerButtons(visit)}${signInForm.render({ action, submit: 'Sign in', state })}</section>
    ${links.length > 0 && html`<p class="muted">Open without signing in: ${links}</p>`}`
  const status = visit.context.res.headers.has('retry-after') ? 429 : state ? 401 : 200
  return visit.page({ title: 'Sign in', content, frame: 'plain', status })
}

/** Someone who has just given a temporary password is not asked for it again. */
const formFor = ({ user }: Visit) =>
  user.mustChangePassword || !user.hasPassword ? firstPasswordForm : changePasswordForm

function passwordPage(visit: Visit, state?: FormState): Promise<Response> {
  const isForced = visit.user.mustChangePassword
  const title = isForced ? 'Choose your password' : 'Change your password'
  const action = visit.href('/auth/password', { next: visit.query('next') })
  const text = isForced
    ? 'The one that you were given is temporary.'
    : 'Your other browsers will be signed out.'
  const leave = isForced
    ? postButton(visit.href('/auth/logout'), 'Sign out', { style: 'quiet' })
    : html`<a href="${visit.href('/profile')}">Back to your profile</a>`
  const content = html`<section class="card stack"><div><h1>${title}</h1><p class="muted">${text}</p></div>
    ${formFor(visit).render({ action, submit: 'Save password', state })}</section>${leave}`
  return visit.page({ title, content, frame: 'plain', status: statusOf(state) })
}

async function changePassword(
  visit: Visit,
  values: { current?: string; password: string; again: string },
) {
  const { user, app } = visit
  if (values.password !== values.again) throw fieldProblem('again', 'The two passwords differ')
  if (values.current !== undefined && !(await checkPassword(visit, user.email, values.current))) {
    throw fieldProblem('current', 'This is not your password')
  }
  if (
    user.mustChangePassword &&
    (await app.accounts.users.verifyPassword(user.email, values.password))
  ) {
    throw fieldProblem('password', 'Pick one that differs from the temporary password')
  }
  await app.accounts.users.setPassword(user.id, values.password)
  await visit.logChange('Changed their password.')
  if (visit.isAdmin && !app.configs.app.adminPasswordChanged)
    await app.configs.set(APP, { admin_password_changed: true })
  await visit.signIn(user)
  const { tokens, connectedApps } = app.accounts
  const held = (await tokens.list(user.id)).length + (await connectedApps.list(user.id)).length
  const reminder =
    held > 0
      ? ' Your tokens and connected apps still work: revoke them on the Tokens page if someone else got in.'
      : ''
  return visit.done(`Your password is saved.${reminder}`, safeNext(visit.query('next')))
}

export function signInRoutes(routes: RouteTable): void {
  const early = { beforePasswordChange: true }

  routes.anyone.get(
    '/auth/login',
    (visit) => (visit.user ? visit.redirect(safeNext(visit.query('next'))) : signInPage(visit)),
    early,
  )

  routes.anyone.post(
    '/auth/login',
    (visit) =>
      signInForm.submit(
        visit,
        async (values) => {
          const user = await checkPassword(visit, values.email, values.password)
          if (!user)
            throw new CodedError('wrong_password', 'The e-mail address or the password is wrong.')
          if (user.status !== 'active') {
            await visit.logChange(`Sign-in failed: the account is ${user.status}.`, user.email)
            throw new CodedError('inactive_user', INACTIVE[user.status])
          }
          await visit.signIn(user)
          await visit.logChange('Signed in with a password.', user.email)
          return visit.redirect(safeNext(visit.query('next')))
        },
        (state) => signInPage(visit, state),
      ),
    early,
  )

  routes.user.post(
    '/auth/logout',
    async (visit) => {
      await visit.app.accounts.sessions.revoke(visit.user.id, visit.session?.id)
      visit.takeCookie('session')
      return visit.done('You are signed out.', '/auth/login')
    },
    early,
  )

  routes.user.get('/auth/password', (visit) => passwordPage(visit), early)
  routes.user.post(
    '/auth/password',
    (visit) =>
      formFor(visit).submit(
        visit,
        (values) => changePassword(visit, values),
        (state) => passwordPage(visit, state),
      ),
    early,
  )
}
