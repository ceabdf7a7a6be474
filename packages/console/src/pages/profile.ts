import { html } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../route-table.js'
import { badge, badges, card, facts, pageHeader, postButton, table, time } from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { defineForm, statusOf } from '../ui/form.js'
import type { Visit } from '../visit.js'
import { identitySection, unlink } from './identities.js'

const nameForm = defineForm(z.object({ name: z.string().max(100).optional() }), {
  fields: { name: { autocomplete: 'name' } },
  fieldOfCode: { invalid_name: 'name' },
})

function browserOf(userAgent: string): string {
  const first = (names: Record<string, string>) =>
    Object.entries(names).find(([mark]) => userAgent.includes(mark))?.[1]
  const browser = first({
    'Edg/': 'Edge',
    'Firefox/': 'Firefox',
    'Chrome/': 'Chrome',
    'Safari/': 'Safari',
  })
  const system = first({
    Android: 'Android',
    iPhone: 'iOS',
    Windows: 'Windows',
    Macintosh: 'macOS',
    Linux: 'Linux',
  })
  return browser && system ? `${browser} on ${system}` : userAgent.slice(0, 40) || 'Unknown'
}

async function profilePage(visit: Visit, state?: FormState): Promise<Response> {
  const { user, app } = visit
  const tags = app.tags.ofUser(user)
  const sessions = (await app.accounts.sessions.list(user.id)).map((session) => [
    browserOf(session.userAgent),
    session.ip,
    time(session.createdAt),
    session.id === visit.session?.id
      ? badge('This browser', 'success')
      : postButton(visit.href(`/profile/sessions/${session.id}/revoke`), 'Sign out', {
          about: browserOf(session.userAgent),
        }),
  ])
  const account = html`${facts({ 'E-mail': user.email, Role: visit.isAdmin ? 'Admin' : 'Member', Tags: tags.length > 0 ? badges(tags) : 'None' })}
    ${nameForm.render({ action: visit.href('/profile'), submit: 'Save', state, inline: true }, user)}`
  const password = html`<a class="button" href="${visit.href('/auth/password', { next: '/profile' })}">${user.hasPassword ? 'Change password' : 'Set a password'}</a>`
  const content = html`${pageHeader({ title: 'Profile', actions: password })}${card('Account', account)}
    ${await identitySection(visit, user, '/profile')}
    <h2>Signed-in browsers</h2>${table('Sessions', ['Browser', 'Address', 'Since', ''], sessions)}`
  return visit.page({ title: 'Profile', content, status: statusOf(state) })
}

export function profileRoutes({ user }: RouteTable): void {
  user.get('/profile', (visit) => profilePage(visit))

  user.post('/profile', (visit) =>
    nameForm.submit(
      visit,
      async ({ name = '' }) => {
        await visit.app.accounts.users.update(visit.user.id, { name })
        return visit.done('Your name is saved.', '/profile')
      },
      (state) => profilePage(visit, state),
    ),
  )

  user.post('/profile/identities/:identity/unlink', async (visit) => {
    const { label } = await unlink(visit, visit.user)
    return visit.changed(`${label} is unlinked.`, '/profile')
  })

  user.post('/profile/sessions/:id/revoke', async (visit) => {
    await visit.app.accounts.sessions.revoke(visit.user.id, visit.param('id'))
    return visit.done('That browser is signed out.', '/profile')
  })
}
