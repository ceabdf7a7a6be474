import { html } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../../route-table.js'
import { card } from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { defineForm, statusOf } from '../../ui/form.js'
import type { Visit } from '../../visit.js'
import { stepPage, stepPath } from './frame.js'

const form = defineForm(
  z.object({
    key: z.string(),
    label: z.string().describe('Such as "Billing". People and LLMs tell connectors apart by it.'),
  }),
  { fieldOfCode: { invalid_label: 'label' } },
)

function kindPage(visit: Visit, state?: FormState): Promise<Response> {
  const kinds = [...visit.app.connectors.connectors.values()]
  const chosen = state?.texts.key ?? kinds[0]?.key
  const choices = kinds.map(
    ({ key, name, icon, description }) =>
      html`<label class="choice"><input type="radio" name="key" value="${key}"${key === chosen && html` checked`}><strong><span aria-hidden="true">${icon}</span> ${name}</strong><span class="muted">${description}</span></label>`,
  )
  const body = form.render({
    action: visit.href('/connectors', { guided: 'true' }),
    submit: 'Continue',
    state,
    instead: {
      key: html`<fieldset class="choices"><legend class="unseen">Kind</legend>${choices}</fieldset>`,
    },
  })
  return stepPage(
    visit,
    undefined,
    'kind',
    card('What do you want to connect?', body),
    statusOf(state),
  )
}

export function kindRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/new', (visit) => kindPage(visit))

  admin.post('/connectors', (visit) =>
    form.submit(
      visit,
      async ({ key, label }) => {
        const options = { createdBy: visit.user.id, closed: true }
        const instance = await visit.app.connectors.create(key, label, options)
        const added = `Added the connector "${instance.label}".`
        if (!visit.query('guided')) {
          const message = `${added} Only admins can use it until you say who may.`
          return visit.changed(message, `${instance.path}/settings`)
        }
        await visit.logChange(added)
        return visit.redirect(stepPath(instance, 'address'))
      },
      (state) => kindPage(visit, state),
    ),
  )
}
