import type { AccessToken } from '@keywick/accounts'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../route-table.js'
import {
  badge,
  card,
  code,
  emptyState,
  notice,
  pageHeader,
  postButton,
  table,
  time,
} from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { defineForm, statusOf } from '../ui/form.js'
import { describeLimits, limitFields, postedLimits } from '../ui/token-limits.js'
import type { Visit } from '../visit.js'
import { connectedAppsSection } from './connected-apps.js'
import { userName } from './run-parts.js'

const tokenForm = defineForm(
  z.object({
    name: z.string().max(100),
    days: z.enum(['7', '30', '90', '365', 'never']).default('90').meta({ title: 'Expires' }),
  }),
  {
    fields: {
      days: {
        optionLabels: {
          7: 'In 7 days',
          30: 'In 30 days',
          90: 'In 90 days',
          365: 'In a year',
          never: 'Never',
        },
      },
    },
    fieldOfCode: { invalid_name: 'name' },
  },
)

/** `base` is where the revoke buttons post. Under `/admin`, the table also names the owners. */
export function tokenTable(visit: Visit, tokens: readonly AccessToken[], base: string): SafeHtml {
  const withOwner = base.startsWith('/admin')
  const rows = tokens.map((token) => [
    token.name || html`<span class="muted">Unnamed</span>`,
    ...(withOwner ? [userName(visit, token.userId)] : []),
    html`<code>${token.hint}…</code>`,
    describeLimits(visit, token),
    time(token.lastUsedAt, 'Never'),
    token.expiresAt && token.expiresAt <= new Date()
      ? badge('Expired', 'danger')
      : time(token.expiresAt, 'Never'),
    postButton(visit.href(`${base}/${token.id}/revoke`), 'Revoke', {
      style: 'danger',
      about: token.name || token.hint,
      confirm: 'Revoke this token? Clients that use it stop working.',
    }),
  ])
  return table(
    'Tokens',
    ['Name', ...(withOwner ? ['User'] : []), 'Token', 'Access', 'Last used', 'Expires', ''],
    rows,
  )
}

async function snippets(visit: Visit, token: string): Promise<SafeHtml> {
  const call = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'wick_list' } }
  const curl = [
    `curl '${visit.app.url().replaceAll("'", '%27')}/mcp'`,
    `-H 'Authorization: Bearer ${token}'`,
    "-H 'Content-Type: application/json'",
    `-d '${JSON.stringify(call)}'`,
  ].join(' \\\n  ')
  const setups = [...(await visit.app.clientSetups(token)), { title: 'curl', file: '', text: curl }]
  return html`<div>${setups.map(
    ({ title, file, text }, index) =>
      html`<details name="client"${index === 0 && html` open`}><summary>${title} <span class="optional">${file}</span></summary>${code(text)}</details>`,
  )}</div>`
}

async function tokensPage(
  visit: Visit,
  { state, secret }: { state?: FormState; secret?: string } = {},
) {
  const tokens = await visit.app.accounts.tokens.list(visit.user.id)
  const apps = await visit.app.accounts.connectedApps.list(visit.user.id)
  const form = tokenForm.render({
    action: visit.href('/tokens'),
    submit: 'Create token',
    state,
    extra: limitFields(visit, state && (await postedLimits(visit))),
  })
  const fresh =
    secret &&
    html`${notice('warning', 'Copy it now. It is not shown again.')}<div id="new-token">${code(secret)}</div>`
  const content = html`${pageHeader({ title: 'Tokens', text: 'A token lets an MCP client act as you, with your access or less.' })}
    ${fresh ? card('Your new token', fresh) : card('New token', form)}
    ${tokens.length > 0 ? tokenTable(visit, tokens, '/tokens') : emptyState({ heading: 'No tokens yet', text: 'Make one for each client, so that you can revoke them one by one.' })}
    ${connectedAppsSection(visit, apps, '/tokens')}
    ${card('Connect a client', await snippets(visit, secret ?? '<token>'), html`The address is <code>${visit.app.url()}/mcp</code>. A client that speaks OAuth needs nothing else; the others take a token.`)}`
  return visit.page({ title: 'Tokens', content, status: statusOf(state) })
}

export function tokenRoutes({ user }: RouteTable): void {
  user.section({ label: 'Tokens', path: '/tokens', icon: 'key' }, (visit) => tokensPage(visit))

  user.post('/tokens', (visit) =>
    tokenForm.submit(
      visit,
      async ({ name, days }) => {
        const expiresAt =
          days === 'never' ? undefined : new Date(Date.now() + Number(days) * 86_400_000)
        const options = { name, expiresAt, ...(await postedLimits(visit)) }
        const token = await visit.app.accounts.tokens.create(visit.user.id, options)
        await visit.logChange(
          `Created the token "${token.name}" (${token.hint}…). ${describeLimits(visit, token)}.`,
        )
        return tokensPage(visit, token)
      },
      (state) => tokensPage(visit, { state }),
    ),
  )

  user.post('/tokens/apps/:id/disconnect', async (visit) => {
    const { connectedApps } = visit.app.accounts
    const { name } = await connectedApps.disconnect(visit.param('id'), { userId: visit.user.id })
    return visit.changed(`${name} is disconnected.`, '/tokens')
  })

  user.post('/tokens/:id/revoke', async (visit) => {
    const { tokens } = visit.app.accounts
    const { name, hint } = await tokens.revoke(visit.param('id'), { userId: visit.user.id })
    await visit.logChange(`Revoked the token "${name}" (${hint}…).`)
    return visit.done('The token is revoked.', '/tokens')
  })
}
