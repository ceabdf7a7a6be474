import type { Instance } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import { card, notice, postButton } from '../../ui/blocks.js'
import type { FormState } from '../../ui/fields.js'
import { defineForm } from '../../ui/form.js'
import type { Visit } from '../../visit.js'

export const fieldsForm = defineForm(
  z.object({
    fields: z
      .string()
      .max(20_000)
      .optional()
      .meta({ widget: 'textarea', title: 'Field names' })
      .describe('One on each line, such as ssn.'),
  }),
  { fields: { fields: { isCode: true } }, fieldOfCode: { invalid_fields: 'fields' } },
)

export const proposedFields = ({ document, removedFields: names = [] }: Instance): string[] =>
  document?.passwordFields?.filter((name) => !names.includes(name)) ?? []

export function removedFields(
  visit: Visit,
  instance: Instance,
  state: FormState | undefined,
): SafeHtml {
  const { removedFields: names = [], path } = instance
  const action = visit.href(`${path}/removed-fields`)
  const proposed = proposedFields(instance)
  const proposal =
    proposed.length > 0 &&
    html`${notice('warning', `The document marks these fields of its responses as passwords: ${proposed.join(', ')}.`)}
      <div>${postButton(action, 'Remove them too', { values: { fields: [...names, ...proposed].join('\n') } })}</div>`
  return card(
    'Removed fields',
    html`${proposal}${fieldsForm.render({ action, submit: 'Save fields', state }, { fields: names.join('\n') })}`,
    'From now on, a field with one of these names is taken out of every result, at any depth, and kept out of the log.',
  )
}
