import { ConfigError, type FieldSchema, parseFields, readFields } from '@keywick/configs'
import { isCodedError } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import type { z } from 'zod'
import type { AnyVisit } from '../visit.js'
import { notice } from './blocks.js'
import { clearName, type FormField, type FormState, renderField } from './fields.js'

/** The key in `problems` of one that belongs to no field. */
const WHOLE_FORM = ''

export interface FormLayout {
  action: string
  submit: string
  state?: FormState | undefined
  /** Keeps ids apart when a page has several forms. */
  id?: string
  /** More controls, before the button. */
  extra?: unknown
  /** Puts the fields and the button on one line. */
  inline?: boolean
  /** Controls of the page's own for some fields, by key. */
  instead?: Readonly<Record<string, SafeHtml>>
}

export function renderForm(fields: readonly FormField[], layout: FormLayout): SafeHtml {
  const { action, submit, state, id, extra, inline, instead = {} } = layout
  const shown = fields.filter(({ hidden }) => !hidden)
  const unplaced = Object.entries(state?.problems ?? {}).filter(
    ([key]) => Object.hasOwn(instead, key) || !shown.some((field) => field.key === key),
  )
  const controls = (group: string | undefined) =>
    shown
      .filter((field) => field.group === group)
      .map((field) =>
        Object.hasOwn(instead, field.key) ? instead[field.key] : renderField(field, state, id),
      )
  const folded = [...new Set(shown.flatMap(({ group }) => group ?? []))].map((group) => {
    const isOpen = shown.some(
      (field) => field.group === group && (field.isSet || state?.problems[field.key]),
    )
    return html`<details${isOpen && html` open`}><summary>${group}</summary><div class="stack">${controls(group)}</div></details>`
  })
  // The server's messages are better than the browser's, and say the same in every browser.
  return html`<form class="${inline ? 'form-row' : 'stack narrow'}" method="post" action="${action}" novalidate>
    ${unplaced.map(([, problem]) => notice('danger', problem))}
    ${controls(undefined)}${folded}${extra}
    <div><button class="primary">${submit}</button></div>
  </form>`
}

/** What was posted for each field. One that was not posted is left out. */
export async function postedTexts(
  visit: AnyVisit,
  fields: readonly FormField[],
): Promise<Record<string, string>> {
  const texts: Record<string, string> = {}
  for (const field of fields.filter(({ hidden }) => !hidden)) {
    const text = (await visit.fields(field.key)).at(-1)
    if (text !== undefined) texts[field.key] = text
    // A newly typed secret outweighs a forgotten tick.
    if ((await visit.field(clearName(field))) && !(field.secret && text)) {
      texts[field.key] = ''
      texts[clearName(field)] = 'true'
    }
  }
  return texts
}

/** Thrown by a form's action to put a message beside a field. */
export const fieldProblem = (key: string, message: string) =>
  new ConfigError('invalid_value', message, { [key]: message })

/** Turns a refusal into problems. `fieldOfCode` says which field an error code is about. */
export function problemsOf(error: unknown, fieldOfCode: Readonly<Record<string, string>> = {}) {
  if (!isCodedError(error)) throw error
  if (error instanceof ConfigError && error.code === 'invalid_value') return error.problems
  return { [fieldOfCode[error.code] ?? WHOLE_FORM]: error.message }
}

/** One of the console's own forms, described by a schema as settings are. */
export function defineForm<Schema extends FieldSchema>(
  schema: Schema,
  options: {
    /** More about some fields, by property name. */
    fields?: { [Name in keyof z.input<Schema>]?: Partial<FormField> }
    fieldOfCode?: Readonly<Record<string, string>>
  } = {},
) {
  const fields: FormField[] = readFields(schema).map((field) => ({
    ...field,
    ...options.fields?.[field.name as keyof z.input<Schema>],
  }))
  return {
    render(layout: FormLayout, values: Partial<z.input<Schema>> = {}): SafeHtml {
      const textOf = ({ name }: FormField) => (values as Record<string, unknown>)[name]?.toString()
      return renderForm(
        fields.map((field) => ({ ...field, value: textOf(field) })),
        layout,
      )
    },
    /** Runs `action` on valid input. If either refuses, shows `again` with what was typed and why. */
    async submit(
      visit: AnyVisit,
      action: (values: z.output<Schema>) => Promise<Response>,
      again: (state: FormState) => Promise<Response>,
    ): Promise<Response> {
      const texts = await postedTexts(visit, fields)
      const { values, problems } = parseFields(fields, texts)
      if (Object.keys(problems).length > 0) return again({ texts, problems })
      try {
        return await action(schema.parse(values))
      } catch (error) {
        return again({ texts, problems: problemsOf(error, options.fieldOfCode) })
      }
    },
  }
}

/** The status of a page that may hold a refused form. */
export const statusOf = (...states: (FormState | undefined)[]) => (states.some(Boolean) ? 422 : 200)
