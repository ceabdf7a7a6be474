import { plural } from '@keywick/support'
import { html } from '@keywick/webui'
import type { RouteTable } from '../../route-table.js'
import { card, count } from '../../ui/blocks.js'
import { ACCESS_RULE, accessForm, saveItemTags } from '../../ui/tag-picker.js'
import type { Visit } from '../../visit.js'
import { cautions, importForm } from '../connector-document.js'
import { instanceOf, loadedInstanceOf } from '../connector-frame.js'
import { operationList } from '../connector-operations.js'
import { nextLink, stepPage, stepPath } from './frame.js'

async function reviewPage(visit: Visit): Promise<Response> {
  const instance = await loadedInstanceOf(visit)
  const { connectors } = visit.app
  if (connectors.missing(instance.id).includes('document')) {
    const form = importForm(instance, visit.href(`${instance.path}/setup/document`))
    return stepPage(visit, instance, 'review', card('Give the API’s document', form))
  }
  const here = stepPath(instance, 'review')
  const states = connectors.operations(instance.id).map(({ state }) => state)
  const number = (state: string) => count(states.filter((each) => each === state).length)
  const text = `Of ${plural(states.length, 'operation')}: ${number('on')} on, ${number('ask')} asking an admin first, ${number('off')} off. Those that change things start off.`
  const body = html`${card('What may be called?', html`<div>${nextLink(visit, instance, 'review')}</div>`, text)}
    ${cautions(visit, instance, here)}${await operationList(visit, instance, here)}`
  return stepPage(visit, instance, 'review', body)
}

export function finishRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/setup/review', reviewPage)

  admin.get('/connectors/:id/setup/access', (visit) => {
    const instance = instanceOf(visit)
    const form = accessForm(visit, stepPath(instance, 'access'), instance.path)
    return stepPage(visit, instance, 'access', card('Who may use it?', form, ACCESS_RULE))
  })

  admin.post('/connectors/:id/setup/access', (visit) => {
    const { path, label } = instanceOf(visit)
    return saveItemTags(visit, { path, name: label }, path)
  })
}
