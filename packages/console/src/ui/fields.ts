import type { Field } from '@keywick/configs'
import { html, type SafeHtml } from '@keywick/webui'

/** A field with what its control needs. A `Setting` is one. */
export interface FormField extends Field {
  /** What the control starts with. Default: the field's default. */
  readonly value?: string
  /** A secret is stored, so an empty control keeps it. */
  readonly isSet?: boolean
  /** The heading under which it is folded away, until it has a value or a problem. */
  readonly group?: string | undefined
  /** What an empty control is filled with, and so is saved unless it is changed. */
  readonly suggestion?: string | undefined
  /** About the stored value. */
  readonly warning?: string | undefined
  readonly autocomplete?: string
  /** A text area holds code, and gets a fixed-width face. */
  readonly isCode?: boolean
  /** What a dropdown shows for each option. */
  readonly optionLabels?: Readonly<Record<string, string>>
}

/** What was typed into a refused form, and why it was refused. Both are by key. */
export interface FormState {
  texts: Readonly<Record<string, string>>
  problems: Readonly<Record<string, string>>
}

export const clearName = (field: Field) => `clear:${field.key}`

const INPUT_TYPES: Record<string, string> = { datetime: 'datetime-local' }
const isYes = (text: string) => /^(true|1|yes|on)$/i.test(text)

/** A flag that may be left unset has three states, which a checkbox cannot show. */
const isCheckbox = (field: FormField) =>
  field.widget === 'checkbox' && !field.secret && (field.required || field.defaultValue !== '')

/** Secrets and colours have no way to be typed empty. */
const canClear = (field: FormField) =>
  field.secret ? field.isSet : field.widget === 'color' && !field.required && !field.defaultValue

/** The control has no time zone, so it shows UTC. */
export function controlText(field: Field, text: string): string {
  const date = new Date(
    /(Z|[+-]\d\d:\d\d)$/.test(text) && field.widget === 'datetime' ? text : Number.NaN,
  )
  return Number.isNaN(date.getTime()) ? text : date.toISOString().slice(0, 19).replace(/:00$/, '')
}

function select(field: FormField, text: string, attributes: SafeHtml): SafeHtml {
  const isFlag = field.widget === 'checkbox'
  const labels: Readonly<Record<string, string>> = isFlag
    ? { true: 'Yes', false: 'No' }
    : (field.optionLabels ?? {})
  const options = [
    ...(field.defaultValue ? [] : ['']),
    ...(isFlag ? ['true', 'false'] : field.options),
  ]
  const option = (value: string) => {
    const label = Object.hasOwn(labels, value)
      ? labels[value]
      : value || (field.required ? 'Choose…' : 'Not set')
    return html`<option value="${value}"${value === text && html` selected`}>${label}</option>`
  }
  return html`<select ${attributes}>${options.map(option)}</select>`
}

function control(field: FormField, text: string, attributes: SafeHtml): SafeHtml {
  const { widget, secret } = field
  const placeholder = secret && field.isSet && html` placeholder="Stored. Leave empty to keep it."`
  if (widget === 'textarea' || widget === 'json') {
    const rows = Math.min(Math.max(text.split('\n').length, 3), 16)
    // The parser drops one newline after the tag, so a text's own first newline needs another.
    return html`<textarea ${attributes}${placeholder} rows="${rows}"${(widget === 'json' || secret || field.isCode) && html` class="mono" spellcheck="false"`}>\n${text}</textarea>`
  }
  if (secret) return html`<input type="password" ${attributes}${placeholder}>`
  if (widget === 'dropdown' || widget === 'checkbox') return select(field, text, attributes)
  const step = { number: 'any', datetime: '1' }[widget as string]
  return html`<input type="${INPUT_TYPES[widget] ?? widget}" ${attributes} value="${controlText(field, text)}"${step && html` step="${step}"`}>`
}

/** The one renderer for settings, operation inputs and the console's own forms. */
export function renderField(field: FormField, state?: FormState, idPrefix = 'field'): SafeHtml {
  const id = `${idPrefix}-${field.key.replace(/\s/g, '_')}`
  const problem = state?.problems[field.key]
  const typed = state?.texts[field.key]
  // A secret never goes back to the browser, not even one that was typed a moment ago.
  const text = field.secret ? '' : (typed ?? field.suggestion ?? field.value ?? field.defaultValue)
  const hints = [
    field.description,
    field.widget === 'datetime' && 'In UTC.',
    field.widget === 'json' && 'JSON.',
    field.secret && typed && !field.autocomplete && 'Enter it again: secrets are never sent back.',
  ].filter(Boolean)
  const help = hints
    .map((hint) => (hints.length > 1 ? String(hint).replace(/[^.?!]$/, '$&.') : hint))
    .join(' ')
  const describedBy = [problem && `${id}-problem`, help && `${id}-help`].filter(Boolean).join(' ')
  const autocomplete = field.autocomplete ?? (field.secret ? 'new-password' : 'off')
  const attributes = html`id="${id}" name="${field.key}"${describedBy && html` aria-describedby="${describedBy}"`}${problem && html` aria-invalid="true"`}`
  const notes = html`${problem && html`<p class="problem" id="${id}-problem">${problem}</p>`}${field.warning && html`<p class="notice warning">${field.warning}</p>`}${help && html`<p class="help" id="${id}-help">${help}</p>`}`

  if (isCheckbox(field)) {
    return html`<div class="field"><input type="hidden" name="${field.key}" value="false">
      <label class="check"><input type="checkbox" ${attributes} value="true"${isYes(text) && html` checked`}>${field.label}</label>${notes}</div>`
  }
  const isNeeded = field.required && !(field.secret && field.isSet)
  const isCleared = state ? state.texts[clearName(field)] : !field.secret && !text
  const clear = html`<label class="check"><input type="checkbox" name="${clearName(field)}" value="true" data-clears="${id}"${isCleared && html` checked`}>${field.secret ? 'Remove the stored value' : 'No colour'}</label>`
  return html`<div class="field">
    <label for="${id}">${field.label}${!field.required && !field.defaultValue && !field.isSet && html` <span class="optional">optional</span>`}</label>
    ${control(field, text, html`${attributes} autocomplete="${autocomplete}"${isNeeded && html` aria-required="true"`}`)}
    ${notes}${canClear(field) && clear}
  </div>`
}
