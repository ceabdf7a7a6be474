import { generatePassword, type User } from '@keywick/accounts'
import { plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../../route-table.js'
import {
  badge,
  badges,
  card,
  code,
  emptyState,
  notice,
  pageHeader,
  postButton,
  type Tone,
  table,
} from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { filterBar, matches } from '../../ui/filter-bar.js'
import { defineForm, statusOf } from '../../ui/form.js'
import { paging } from '../../ui/paging.js'
import { pickedTags, tagPicker } from '../../ui/tag-picker.js'
import { found, type Visit } from '../../visit.js'
import { connectedAppsSection } from '../connected-apps.js'
import { identitySection, unlink } from '../identities.js'
import { tokenTable } from '../tokens.js'

const ROLES = { member: 'Member', admin: 'Admin' }
const STATUSES = { active: 'Active', pending: 'Waiting for approval', disabled: 'Disabled' }
const TONES: Record<User['status'], Tone> = {
  active: 'success',
  pending: 'warning',
  disabled: 'neutral',
}

const name = z.string().max(100).optional()
const role = z.enum(['member', 'admin']).default('member')
const formOptions = {
  fields: { role: { optionLabels: ROLES }, status: { optionLabels: STATUSES } },
  fieldOfCode: { invalid_email: 'email', duplicate_email: 'email', invalid_name: 'name' },
}
const addForm = defineForm(
  z.object({ email: z.string().meta({ widget: 'email', title: 'E-mail' }), name, role }),
  formOptions,
)
const editForm = defineForm(
  z.object({ name, role, status: z.enum(['active', 'pending', 'disabled']).default('active') }),
  formOptions,
)

const pathOf = ({ id }: User) => `/admin/users/${id}`
const userOf = (visit: Visit) => found(visit.app.accounts.users.find(visit.param('id')))
const statusBadge = ({ status }: User) => badge(STATUSES[status], TONES[status])

function listPage(visit: Visit, state?: FormState): Promise<Response> {
  const query = { q: visit.query('q'), status: visit.query('status') }
  const users = visit.app.accounts.users
    .list()
    .filter(
      (user) =>
        matches(query.q, user.email, user.name) && (!query.status || user.status === query.status),
    )
  const pages = paging(visit, '/admin/users', query)
  const rows = pages
    .slice(users)
    .map((user) => [
      html`<a href="${visit.href(pathOf(user))}">${user.email}</a>`,
      user.name,
      ROLES[user.role],
      statusBadge(user),
      badges(visit.app.tags.ofUser(user)),
      user.status === 'pending' &&
        postButton(visit.href(`${pathOf(user)}/approve`), 'Approve', { about: user.email }),
    ])
  const form = addForm.render({
    action: visit.href('/admin/users'),
    submit: 'Add user',
    state,
    inline: true,
  })
  const content = html`${pageHeader({ title: 'Users', text: 'People, and agents with accounts of their own.' })}
    ${filterBar(visit, '/admin/users', [
      { name: 'q', label: 'Search' },
      { name: 'status', label: 'Status', choices: Object.entries(STATUSES) },
    ])}
    ${rows.length > 0 ? table('Users', ['E-mail', 'Name', 'Role', 'Status', 'Tags', ''], rows) : emptyState({ heading: 'No users match', text: 'Loosen or clear the filters.' })}
    ${pages.links(users.length)}${card('Add a user', form, 'You get a temporary password to pass on.')}`
  return visit.page({ title: 'Users', content, status: statusOf(state) })
}

function temporaryPassword(password: string, offer: unknown): SafeHtml {
  const text = 'Pass it on now. It is not shown again, and must be changed at the first sign-in.'
  return card(
    'Temporary password',
    html`${notice('warning', text)}<div id="new-password">${code(password)}</div>${offer}`,
  )
}

async function userPage(
  visit: Visit,
  user: User,
  { state, password }: { state?: FormState; password?: string } = {},
) {
  const path = pathOf(user)
  const at = (action: string) => visit.href(`${path}/${action}`)
  const tokens = await visit.app.accounts.tokens.list(user.id)
  const apps = await visit.app.accounts.connectedApps.list(user.id)
  const held = tokens.length + apps.length
  const revoke =
    held > 0 &&
    postButton(at('revoke-tokens'), 'Revoke all tokens', {
      confirm: `Revoke every token and connected app of ${user.email}?`,
    })
  const offer =
    revoke &&
    html`<p>A new password does not stop their ${plural(held, 'token or connected app', 'tokens and connected apps')}. If someone else got into the account, revoke those too.</p><div>${revoke}</div>`
  const buttons = html`<div class="row">
    ${postButton(at('password'), 'Reset password', { confirm: `Replace the password of ${user.email} with a temporary one? That also disconnects their accounts at other systems.` })}
    ${postButton(at('sign-out'), 'Sign out everywhere')}${!password && revoke}
    ${postButton(at('delete'), 'Delete', { style: 'danger', confirm: `Delete ${user.email} with their tokens? Their runs stay in the history.` })}
  </div>`
  const content = html`${pageHeader({
    parent: { label: 'Users', href: visit.href('/admin/users') },
    title: html`${user.email} ${statusBadge(user)}`,
    actions: html`<a class="button" href="${visit.href('/runs', { user: user.email })}">History</a>`,
  })}${password && temporaryPassword(password, offer)}
  <div class="columns">
    ${card('Account', editForm.render({ action: visit.href(path), submit: 'Save', state }, user))}
    <div class="stack">
      ${card('Tags', tagPicker(visit, `${path}/tags`, visit.app.tags.ofUser(user)), 'A user may use what has one of their filter tags, and what is open to everyone.')}
      ${card('Security', buttons)}
    </div>
  </div>${tokens.length > 0 && html`<h2>Tokens</h2>${tokenTable(visit, tokens, '/admin/tokens')}`}
  ${connectedAppsSection(visit, apps, '/admin/tokens')}${await identitySection(visit, user, path)}`
  return visit.page({ title: user.email, content, status: statusOf(state) })
}

export function userRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Users', path: '/admin/users', icon: 'users' }, (visit) => listPage(visit))

  admin.post('/admin/users', (visit) =>
    addForm.submit(
      visit,
      async (values) => {
        const password = generatePassword()
        const user = await visit.app.accounts.users.create({
          ...values,
          password,
          mustChangePassword: true,
        })
        await visit.logChange(`Added ${user.email} as ${user.role}.`)
        return userPage(visit, user, { password })
      },
      (state) => listPage(visit, state),
    ),
  )

  admin.get('/admin/users/:id', (visit) => userPage(visit, userOf(visit)))

  admin.post('/admin/users/:id', (visit) => {
    const user = userOf(visit)
    return editForm.submit(
      visit,
      async (changes) => {
        await visit.app.accounts.users.update(user.id, { name: '', ...changes })
        const losesAdmin = user.id === visit.user.id && changes.role !== 'admin'
        return visit.changed(
          `Saved ${user.email} as ${changes.role}, ${changes.status}.`,
          losesAdmin ? '/' : pathOf(user),
        )
      },
      (state) => userPage(visit, user, { state }),
    )
  })

  admin.post('/admin/users/:id/approve', async (visit) => {
    const { email } = await visit.app.accounts.users.update(userOf(visit).id, { status: 'active' })
    return visit.changed(`Approved ${email}.`, '/admin/users')
  })

  admin.post('/admin/users/:id/tags', async (visit) => {
    const user = userOf(visit)
    const { ids, names } = await pickedTags(visit)
    await visit.app.tags.setUserTags(user.id, ids)
    return visit.changed(`Set the tags of ${user.email} to: ${names}.`, pathOf(user))
  })

  admin.post('/admin/users/:id/password', async (visit) => {
    const user = userOf(visit)
    const password = generatePassword()
    // Whoever knows the new password could otherwise act as them at other systems.
    const removed =
      user.id === visit.user.id ? 0 : await visit.app.connectors.credentials.forgetUser(user.id)
    await visit.app.accounts.users.setPassword(user.id, password, { mustChange: true })
    const also = removed > 0 ? ', which disconnected their accounts at other systems' : ''
    await visit.logChange(`Reset the password of ${user.email}${also}.`)
    return userPage(visit, user, { password })
  })

  admin.post('/admin/users/:id/revoke-tokens', async (visit) => {
    const user = userOf(visit)
    await visit.app.accounts.revokeTokens(user.id)
    return visit.changed(`Revoked every token and connected app of ${user.email}.`, pathOf(user))
  })

  admin.post('/admin/users/:id/sign-out', async (visit) => {
    const user = userOf(visit)
    await visit.app.accounts.sessions.revoke(user.id)
    return visit.changed(`Signed ${user.email} out of every browser.`, pathOf(user))
  })

  admin.post('/admin/users/:id/identities/:identity/unlink', async (visit) => {
    const user = userOf(visit)
    const { provider, label } = await unlink(visit, user)
    return visit.changed(`Unlinked ${label} at ${provider} from ${user.email}.`, pathOf(user))
  })

  admin.post('/admin/users/:id/delete', async (visit) => {
    const { id, email } = userOf(visit)
    await visit.app.accounts.users.delete(id)
    await visit.app.tags.setUserTags(id, [])
    return visit.changed(`Deleted ${email}.`, '/admin/users')
  })
}
