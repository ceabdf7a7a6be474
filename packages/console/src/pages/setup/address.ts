import type { Instance } from '@keywick/connectors'
import { html } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { card, count, facts } from '../../ui/blocks.js'
import type { FormField, FormState } from '../../ui/fields.js'
import { renderForm, statusOf } from '../../ui/form.js'
import { applySettings, editableSettings } from '../../ui/settings-form.js'
import type { Visit } from '../../visit.js'
import {
  IMPORT_LIMIT,
  type ImportRefusal,
  importDocument,
  importForm,
} from '../connector-document.js'
import { instanceOf } from '../connector-frame.js'
import { pathAfter, stepPage, stepPath } from './frame.js'
import { isUpstreamSetting, keySettingsOf } from './ways.js'

/** The connector's own settings, but for its key. Those that have a default are folded away. */
function fieldsOf(visit: Visit, instance: Instance): FormField[] {
  const later = keySettingsOf(instance)
  const server = instance.document?.server
  return editableSettings(visit, instance.owner)
    .filter((setting) => !isUpstreamSetting(setting) && !later.includes(setting.name))
    .map((setting) => ({
      ...setting,
      group: setting.defaultValue ? 'More options' : undefined,
      suggestion: setting.key === 'base_url' && !setting.isSet ? server : undefined,
    }))
}

function addressPage(visit: Visit, state?: FormState, refusal?: ImportRefusal): Promise<Response> {
  const instance = instanceOf(visit)
  const { id, document, connector } = instance
  const status = refusal ? 422 : statusOf(state)
  const at = (step: string) => visit.href(`${instance.path}/setup/${step}`)
  const needsDocument = visit.app.connectors.missing(id).includes('document')
  if (needsDocument && !state && !visit.query('later')) {
    const later = visit.href(stepPath(instance, 'address'), { later: 'true' })
    const body = html`${importForm(instance, at('document'), refusal)}
      <p class="help">Does the document itself need the credential? <a href="${later}">Give the address and the credential first</a>.</p>`
    const text = 'Each of its endpoints becomes an operation.'
    return stepPage(visit, instance, 'address', card('Give the API’s document', body, text), status)
  }
  const fields = fieldsOf(visit, instance)
  const summary =
    document && facts({ Document: document.title, Operations: count(document.operations) })
  const form = renderForm(fields, { action: at('address'), submit: 'Continue', state })
  const text = fields.length > 0 ? connector?.description : 'There is nothing to set.'
  return stepPage(
    visit,
    instance,
    'address',
    card('Where is it?', html`${summary}${form}`, text),
    status,
  )
}

/** A connector's first instance is there from the start, and open to everyone. */
async function closeIfUntouched(visit: Visit, { id, owner, path, document }: Instance) {
  const { configs, connectors, tags } = visit.app
  const isUntouched = !document && configs.list(owner).every(({ isSet }) => !isSet)
  if (
    isUntouched &&
    connectors.status(id) === 'needs_setup' &&
    tags.audienceOf(path) === 'everyone'
  )
    await tags.setItemTags(path, {}, { adminsOnly: true })
}

export function addressRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/setup/address', (visit) => addressPage(visit))

  admin.post('/connectors/:id/setup/address', async (visit) => {
    const instance = instanceOf(visit)
    await closeIfUntouched(visit, instance)
    const saved = await applySettings(visit, instance.owner, fieldsOf(visit, instance))
    const { texts, problems, changed } = saved
    if (Object.keys(problems).length > 0) return addressPage(visit, { texts, problems })
    if (changed.length > 0)
      await visit.logChange(`Changed ${changed.join(', ')} of "${instance.label}".`)
    return visit.redirect(pathAfter(instance, 'address'))
  })

  const takeDocument = async (visit: Visit) => {
    const instance = instanceOf(visit)
    await closeIfUntouched(visit, instance)
    const isComplete = () => visit.app.connectors.missing(instance.id).length === 0
    const next = () => stepPath(instance, isComplete() ? 'review' : 'address')
    return importDocument(visit, next, (refusal) => addressPage(visit, undefined, refusal))
  }
  admin.post('/connectors/:id/setup/document', takeDocument, IMPORT_LIMIT)
}
