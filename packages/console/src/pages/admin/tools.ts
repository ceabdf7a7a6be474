import type { ToolState } from '@keywick/tool'
import { html } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../../route-table.js'
import { badge, card, emptyState, pageHeader, table } from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { defineForm, statusOf } from '../../ui/form.js'
import { saveSettings, settingsForm } from '../../ui/settings-form.js'
import { ACCESS_RULE, accessForm, audienceBadges, saveItemTags } from '../../ui/tag-picker.js'
import { found, type Visit } from '../../visit.js'

const VISIBILITIES = { private: 'Signed-in users', public: 'Anyone, without signing in' }
const generalForm = defineForm(
  z.object({
    visibility: z.enum(['private', 'public']).default('private').meta({ title: 'Open to' }),
    disabled: z.boolean().default(false).describe('Nobody can open it.'),
  }),
  { fields: { visibility: { optionLabels: VISIBILITIES } } },
)

const pathOf = ({ key }: ToolState) => `/admin/tools/${key}`
const toolOf = (visit: Visit) => found(visit.app.tools.find(visit.param('key')))

function statusBadge(visit: Visit, tool: ToolState) {
  if (tool.disabled) return badge('Disabled')
  return visit.app.configs.missing(tool.owner).length > 0
    ? badge('Needs setup', 'warning')
    : badge('Ready', 'success')
}

function toolPage(visit: Visit, states: { settings?: FormState; general?: FormState } = {}) {
  const tool = toolOf(visit)
  const path = pathOf(tool)
  const content = html`${pageHeader({
    parent: { label: 'Tools', href: visit.href('/admin/tools') },
    title: html`${tool.name} ${statusBadge(visit, tool)}`,
    text: tool.description,
    actions: !tool.disabled && html`<a class="button" href="${visit.href(tool.path)}">Open</a>`,
  })}<div class="columns">
    ${card('Settings', settingsForm(visit, tool.owner, `${path}/settings`, states.settings))}
    <div class="stack">
      ${card('Visibility', generalForm.render({ action: visit.href(path), submit: 'Save', state: states.general }, tool))}
      ${card('Access', accessForm(visit, `${path}/tags`, tool.path), ACCESS_RULE)}
    </div>
  </div>`
  return visit.page({
    title: tool.name,
    content,
    status: statusOf(states.settings, states.general),
  })
}

export function toolAdminRoutes({ admin }: RouteTable): void {
  admin.section({ label: 'Tools', path: '/admin/tools', icon: 'grid' }, (visit) => {
    const rows = visit.app.tools
      .list()
      .map((tool) => [
        html`<a href="${visit.href(pathOf(tool))}">${tool.name}</a>`,
        statusBadge(visit, tool),
        visit.app.tags.audienceOf(tool.path) === 'everyone'
          ? VISIBILITIES[tool.visibility]
          : audienceBadges(visit, tool.path),
      ])
    const content = html`${pageHeader({ title: 'Tools', text: "Each tool's settings, and who can open it." })}
      ${rows.length > 0 ? table('Tools', ['Name', 'Status', 'Open to'], rows) : emptyState({ heading: 'No tools', text: 'Pass tools to createApp, and they appear here.' })}`
    return visit.page({ title: 'Tools', content })
  })

  admin.get('/admin/tools/:key', (visit) => toolPage(visit))

  admin.post('/admin/tools/:key', (visit) => {
    const tool = toolOf(visit)
    return generalForm.submit(
      visit,
      async (changes) => {
        await visit.app.tools.update(tool.key, changes)
        return visit.changed(
          `"${tool.name}" is ${changes.visibility} and ${changes.disabled ? 'disabled' : 'enabled'}.`,
          pathOf(tool),
        )
      },
      (general) => toolPage(visit, { general }),
    )
  })

  admin.post('/admin/tools/:key/settings', (visit) => {
    const tool = toolOf(visit)
    return saveSettings(
      visit,
      { owner: tool.owner, name: `"${tool.name}"`, path: pathOf(tool) },
      (settings) => toolPage(visit, { settings }),
    )
  })

  admin.post('/admin/tools/:key/tags', (visit) =>
    saveItemTags(visit, toolOf(visit), pathOf(toolOf(visit))),
  )
}
