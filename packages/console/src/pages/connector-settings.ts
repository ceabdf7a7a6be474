import type { Setting } from '@keywick/configs'
import { plural } from '@keywick/support'
import { html } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../route-table.js'
import { card, postButton } from '../ui/blocks.js'
import type { FormState } from '../ui/fields.js'
import { defineForm, statusOf } from '../ui/form.js'
import { saveSettings, settingsForm } from '../ui/settings-form.js'
import { ACCESS_RULE, accessForm, saveItemTags } from '../ui/tag-picker.js'
import type { Visit } from '../visit.js'
import { connectorPage, instanceOf } from './connector-frame.js'
import { isUpstreamSetting } from './setup/ways.js'

const generalForm = defineForm(
  z.object({
    label: z.string().describe('LLMs tell instances apart by it.'),
    callsPerMinute: z
      .int()
      .min(1)
      .optional()
      .describe('From all users together. Empty means no limit.'),
    disabled: z.boolean().default(false).describe('Hides it from LLMs and refuses every call.'),
  }),
  { fieldOfCode: { invalid_label: 'label', invalid_limit: 'calls_per_minute' } },
)

function groupOf(setting: Setting): string | undefined {
  const { key } = setting
  if (!isUpstreamSetting(setting) || key === 'identity') return undefined
  if (key.startsWith('oauth_')) return 'OAuth'
  return /headers|query|cookies/.test(key) ? 'Fixed values and cookies' : 'Limits and certificates'
}

function settingsPage(visit: Visit, states: { settings?: FormState; general?: FormState } = {}) {
  const instance = instanceOf(visit)
  const { path, owner, label, disabled, callsPerMinute } = instance
  const at = (action: string) => visit.href(`${path}/${action}`)
  const buttons = html`<div class="row">
    ${instance.connector && postButton(at('duplicate'), 'Duplicate')}
    ${postButton(at('delete'), 'Delete', { style: 'danger', confirm: `Delete "${label}" and its credentials? Its history stays.` })}
  </div>`
  const connection = html`<div class="row">
    <a class="button${visit.app.connectors.status(instance.id) === 'needs_setup' && ' primary'}" href="${at('setup/address')}">Guide me step by step</a>
    ${postButton(at('check'), 'Test connection')}
  </div>`
  const body = html`<div class="columns">
    ${card('Settings', settingsForm(visit, owner, `${path}/settings`, states.settings, groupOf))}
    <div class="stack">
      ${instance.connector && card('Connection', connection, 'The guide asks only for what your way of signing in needs.')}
      ${card('Access', accessForm(visit, `${path}/tags`, path), ACCESS_RULE)}
      ${card('General', generalForm.render({ action: at('general'), submit: 'Save', state: states.general }, { label, disabled, callsPerMinute }))}
      ${card('Copy or remove', buttons, 'A copy has the same tags, switches and rules, and no settings. Without a filter tag, it starts for admins only.')}
    </div>
  </div>`
  return connectorPage(visit, instance, 'Settings', body, statusOf(states.settings, states.general))
}

export function connectorSettingsRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/settings', (visit) => settingsPage(visit))

  admin.post('/connectors/:id/settings', (visit) => {
    const { owner, label, path } = instanceOf(visit)
    return saveSettings(
      visit,
      { owner, name: `"${label}"`, path: `${path}/settings` },
      (settings) => settingsPage(visit, { settings }),
    )
  })

  admin.post('/connectors/:id/general', (visit) => {
    const { id, label, path } = instanceOf(visit)
    return generalForm.submit(
      visit,
      async ({ callsPerMinute = null, ...changes }) => {
        const saved = await visit.app.connectors.update(id, { ...changes, callsPerMinute })
        const limited = callsPerMinute ? ` for ${plural(callsPerMinute, 'call')} a minute` : ''
        const renamed = saved.label === label ? '' : `, and is now called "${saved.label}"`
        return visit.changed(
          `"${label}" is ${saved.disabled ? 'disabled' : `enabled${limited}`}${renamed}.`,
          `${path}/settings`,
        )
      },
      (general) => settingsPage(visit, { general }),
    )
  })

  admin.post('/connectors/:id/tags', (visit) => {
    const { path, label } = instanceOf(visit)
    return saveItemTags(visit, { path, name: label }, `${path}/settings`)
  })

  admin.post('/connectors/:id/duplicate', async (visit) => {
    const copy = await visit.app.connectors.duplicate(instanceOf(visit).id, {
      createdBy: visit.user.id,
      keepAccess: true,
      closed: true,
    })
    return visit.changed(`Added the connector "${copy.label}".`, `${copy.path}/settings`)
  })

  admin.post('/connectors/:id/delete', async (visit) => {
    const { id, label } = instanceOf(visit)
    await visit.app.connectors.delete(id)
    return visit.changed(`Deleted the connector "${label}".`, '/connectors')
  })
}
