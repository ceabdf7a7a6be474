import { html, type SafeHtml } from '@keywick/webui'
import type { Visit } from '../visit.js'
import { facts } from './blocks.js'
import { clearName, controlText, type FormState } from './fields.js'
import { postedTexts, problemsOf, renderForm } from './form.js'

/** Generated settings have a button of their own instead. */
const editable = (visit: Visit, owner: string) =>
  visit.app.configs
    .list(owner)
    .filter(
      ({ hidden, canRegenerate, commandOnly }) => !hidden && !canRegenerate && commandOnly !== true,
    )

const BY_COMMAND =
  'What starts a program or names a file on the server is set by command or code only'

/** The settings that this page can show but not change. */
function commandOnlyFacts(visit: Visit, owner: string): SafeHtml | undefined {
  const fields = visit.app.configs.list(owner).filter(({ commandOnly }) => commandOnly === true)
  if (fields.length === 0) return undefined
  const shown = fields.map(({ label, isSet, secret, value }) => [
    label,
    isSet && (secret ? 'Stored' : html`<code>${value}</code>`),
  ])
  const keys = fields.map(({ key }) => key).join(', ')
  return html`${fields.some(({ isSet }) => isSet) && facts(Object.fromEntries(shown))}<p class="help">${BY_COMMAND}: ${keys}.</p>`
}

/** The settings of the app, a tool, a job or a connector. */
export function settingsForm(
  visit: Visit,
  owner: string,
  action: string,
  state?: FormState,
): SafeHtml {
  const fields = editable(visit, owner)
  const fixed = commandOnlyFacts(visit, owner)
  if (fields.length === 0) return fixed ?? html`<p class="muted">There is nothing to set.</p>`
  const form = renderForm(fields, {
    action: visit.href(action),
    submit: 'Save settings',
    state,
    id: 'setting',
  })
  return html`${fixed}${form}`
}

/** Saves what changed in a posted {@link settingsForm}, and goes back to `path`. */
export async function saveSettings(
  visit: Visit,
  target: { owner: string; name: string; path: string },
  again: (state: FormState) => Promise<Response>,
): Promise<Response> {
  const fields = editable(visit, target.owner)
  const texts = await postedTexts(visit, fields)
  const changes: Record<string, string> = {}
  const problems: Record<string, string> = {}
  for (const field of fields) {
    const text = texts[field.key]
    if (text === undefined) continue
    const isKept = field.secret
      ? text === '' && !texts[clearName(field)]
      : text.replaceAll('\r\n', '\n') === controlText(field, field.value)
    if (!isKept) changes[field.key] = text
    const { commandOnly } = field
    if (!isKept && typeof commandOnly === 'function' && commandOnly(text.trim()))
      problems[field.key] = BY_COMMAND
    const staysEmpty = field.secret ? isKept && !field.isSet : text.trim() === ''
    if (field.required && staysEmpty) problems[field.key] = 'A value is required'
  }
  try {
    if (Object.keys(problems).length === 0) await visit.app.configs.set(target.owner, changes)
    else visit.app.configs.check(target.owner, changes)
  } catch (error) {
    Object.assign(problems, problemsOf(error))
  }
  if (Object.keys(problems).length > 0) return again({ texts, problems })
  const keys = Object.keys(changes).join(', ')
  return keys
    ? visit.changed(`Changed ${keys} of ${target.name}.`, target.path)
    : visit.done('Nothing changed.', target.path)
}
