import type { Setting } from '@keywick/configs'
import { html, type SafeHtml } from '@keywick/webui'
import type { Visit } from '../visit.js'
import { facts } from './blocks.js'
import { clearName, controlText, type FormField, type FormState } from './fields.js'
import { postedTexts, problemsOf, renderForm } from './form.js'

/** Generated settings have a button of their own instead. */
export const editableSettings = (visit: Visit, owner: string) =>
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
  groupOf?: (setting: Setting) => string | undefined,
): SafeHtml {
  const fields = editableSettings(visit, owner).map((each) => ({ ...each, group: groupOf?.(each) }))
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

/** Stores what changed in the posted `fields` and, by property name, `implied`: all or nothing. */
export async function applySettings(
  visit: Visit,
  owner: string,
  fields: readonly FormField[],
  implied: Readonly<Record<string, string>> = {},
): Promise<FormState & { changed: string[] }> {
  const texts = await postedTexts(visit, fields)
  const changes: Record<string, string> = {}
  const problems: Record<string, string> = {}
  for (const { name, key, isSet, value } of editableSettings(visit, owner)) {
    const text = Object.hasOwn(implied, name) ? implied[name] : undefined
    if (text !== undefined && (text ? text !== value : isSet)) changes[key] = text
  }
  for (const field of fields) {
    const text = texts[field.key]
    if (text === undefined) continue
    const isKept = field.secret
      ? text === '' && !texts[clearName(field)]
      : text.replaceAll('\r\n', '\n') === controlText(field, field.value ?? '')
    if (!isKept) changes[field.key] = text
    const { commandOnly } = field
    if (!isKept && typeof commandOnly === 'function' && commandOnly(text.trim()))
      problems[field.key] = BY_COMMAND
    const staysEmpty = field.secret ? isKept && !field.isSet : text.trim() === ''
    if (field.required && staysEmpty) problems[field.key] = 'A value is required'
  }
  try {
    if (Object.keys(problems).length === 0) await visit.app.configs.set(owner, changes)
    else visit.app.configs.check(owner, changes)
  } catch (error) {
    Object.assign(problems, problemsOf(error))
  }
  return { texts, problems, changed: Object.keys(problems).length > 0 ? [] : Object.keys(changes) }
}

/** Saves what changed in a posted {@link settingsForm}, and goes back to `path`. */
export async function saveSettings(
  visit: Visit,
  target: { owner: string; name: string; path: string },
  again: (state: FormState) => Promise<Response>,
): Promise<Response> {
  const { changed, ...state } = await applySettings(
    visit,
    target.owner,
    editableSettings(visit, target.owner),
  )
  if (Object.keys(state.problems).length > 0) return again(state)
  const keys = changed.join(', ')
  return keys
    ? visit.changed(`Changed ${keys} of ${target.name}.`, target.path)
    : visit.done('Nothing changed.', target.path)
}
