import { OidcManager, type ProviderType, type SetupReport } from '@keywick/oidckit'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../../route-table.js'
import { groupRules, isMappable } from '../../sso/group-tags.js'
import { listProviders, ownerOf, type Provider } from '../../sso/providers.js'
import { SCHEMAS, TYPE_LABELS, toConfig } from '../../sso/settings.js'
import {
  badge,
  card,
  code,
  emptyState,
  notice,
  pageHeader,
  postButton,
  table,
} from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { defineForm, statusOf } from '../../ui/form.js'
import { saveSettings, settingsForm } from '../../ui/settings-form.js'
import { found, type Visit } from '../../visit.js'

const PATH = '/admin/sign-in'
const BADGES = {
  ready: badge('Offered', 'success'),
  needs_setup: badge('Needs setup', 'warning'),
  disabled: badge('Disabled'),
}

const addForm = defineForm(
  z.object({
    type: z.enum(Object.keys(TYPE_LABELS) as ProviderType[]).default('oidc'),
    name: z.string().max(40),
  }),
  { fields: { type: { optionLabels: TYPE_LABELS } }, fieldOfCode: { duplicate_name: 'name' } },
)

const pathOf = ({ key }: { key: string }) => `${PATH}/${key}`
const providerOf = async (visit: Visit) =>
  found((await listProviders(visit.app)).find(({ key }) => key === visit.param('provider')))

/** It is part of the redirect URI, so it stays when the name changes. */
const keyOf = (name: string) =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join('-')

async function listPage(visit: Visit, state?: FormState): Promise<Response> {
  const rows = (await listProviders(visit.app)).map((provider) => [
    html`<a href="${visit.href(pathOf(provider))}">${provider.name}</a>`,
    TYPE_LABELS[provider.type],
    provider.settings.allowedDomains ?? 'Any',
    BADGES[provider.status],
  ])
  const form = addForm.render({
    action: visit.href(PATH),
    submit: 'Add provider',
    state,
    inline: true,
  })
  const content = html`${pageHeader({ title: 'Single sign-on', text: 'Let people sign in with an account that they already have.' })}
    ${rows.length > 0 ? table('Providers', ['Name', 'Type', 'Domains', 'Status'], rows) : emptyState({ heading: 'No providers yet', text: 'Everyone signs in with a password.' })}
    ${card('Add a provider', form, 'The next page has the redirect URI to register with it.')}`
  return visit.page({ title: 'Single sign-on', content, status: statusOf(state) })
}

function idleRules(visit: Visit, { settings }: Provider): SafeHtml[] {
  return groupRules(settings.groupTags)
    .filter(({ tag }) => !isMappable(visit.app.tags.find(tag)))
    .map(({ line, tag }) =>
      notice(
        'warning',
        `Line ${line} of the groups does nothing: "${tag}" is not a filter tag that users can be given.`,
      ),
    )
}

function providerPage(
  visit: Visit,
  provider: Provider,
  { state, report }: { state?: FormState; report?: SetupReport } = {},
): Promise<Response> {
  const { name } = provider
  const path = pathOf(provider)
  const checks = report?.checks.map(({ ok, message }) => notice(ok ? 'success' : 'danger', message))
  const content = html`${pageHeader({
    parent: { label: 'Single sign-on', href: visit.href(PATH) },
    title: html`${name} ${BADGES[provider.status]}`,
    text: TYPE_LABELS[provider.type],
    actions: postButton(visit.href(`${path}/delete`), 'Delete', {
      style: 'danger',
      confirm: `Delete ${name}? Users who have no other way to sign in are locked out.`,
    }),
  })}${idleRules(visit, provider)}
  <div class="columns">
    ${card('Settings', settingsForm(visit, provider.owner, path, state))}
    <div class="stack">
      ${card('Redirect URI', code(provider.redirectUri), 'Register a web application with the provider, and give it this address.')}
      ${card('Test', html`${checks}<div>${postButton(visit.href(`${path}/test`), 'Test the set-up')}</div>`, 'Tries the saved settings. Nobody is signed in.')}
    </div>
  </div>`
  return visit.page({ title: name, content, status: statusOf(state) })
}

export function signInProviderRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Single sign-on', path: PATH, icon: 'user' }, (visit) => listPage(visit))

  admin.post(PATH, (visit) =>
    addForm.submit(
      visit,
      async ({ type, name }) => {
        const { store, configs } = visit.app
        const key = keyOf(name) ?? type
        await store.signInProviders.add({ key, type })
        await configs.deleteOwner(ownerOf(key))
        await configs.declare(ownerOf(key), SCHEMAS[type])
        await configs.set(ownerOf(key), { name })
        return visit.changed(`Added the provider "${name}".`, pathOf({ key }))
      },
      (state) => listPage(visit, state),
    ),
  )

  admin.get(`${PATH}/:provider`, async (visit) => providerPage(visit, await providerOf(visit)))

  admin.post(`${PATH}/:provider`, async (visit) => {
    const provider = await providerOf(visit)
    const target = {
      owner: provider.owner,
      name: `the provider "${provider.name}"`,
      path: pathOf(provider),
    }
    const response = await saveSettings(visit, target, (state) =>
      providerPage(visit, provider, { state }),
    )
    const { groupTags } = (await providerOf(visit)).settings
    if (groupTags !== provider.settings.groupTags) {
      for (const { tag } of groupRules(groupTags)) await visit.app.tags.ensureFilter(tag)
    }
    return response
  })

  admin.post(`${PATH}/:provider/test`, async (visit) => {
    const provider = await providerOf(visit)
    const { key, type, settings, redirectUri } = provider
    const oidc = new OidcManager({
      providers: { [key]: toConfig(type, settings) },
      fetch: visit.app.fetch,
    })
    return providerPage(visit, provider, { report: await oidc.test(key, { redirectUri }) })
  })

  admin.post(`${PATH}/:provider/delete`, async (visit) => {
    const { key, owner, name } = await providerOf(visit)
    await visit.app.configs.deleteOwner(owner)
    await visit.app.store.signInProviders.delete(key)
    return visit.changed(`Deleted the provider "${name}".`, PATH)
  })
}
