import { readFields } from '@keywick/configs'
import type { Instance } from '@keywick/connectors'
import { isCodedError, parseJson, plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import { z } from 'zod'
import type { RouteTable } from '../../route-table.js'
import { card, notice } from '../../ui/blocks.js'
import { type FormState, renderField } from '../../ui/fields.js'
import { problemsOf, statusOf } from '../../ui/form.js'
import { PageError, type Visit } from '../../visit.js'
import { connectorPage, loadedInstanceOf } from '../connector-frame.js'
import { examples, reference } from './examples.js'
import { fieldsForm, removedFields } from './removed-fields.js'
import { dryRunResult, trialResult } from './results.js'

const MAX_CHOICES = 200
const DRAFT_KEYS = ['rules', 'operation', 'user', 'input']

const draftFields = readFields(
  z.object({
    rules: z.string().meta({ widget: 'textarea', title: 'Rules, as YAML' }),
    operation: z.string(),
    user: z.string().meta({ title: 'As this user' }),
    input: z.string().meta({ widget: 'json' }),
  }),
)

interface Shown {
  draft?: FormState
  trial?: SafeHtml
  dryRun?: SafeHtml
  fields?: FormState
}

/** One form, so that trying and the dry run use the rules as they are typed. */
function editor(visit: Visit, instance: Instance, { draft, trial, dryRun }: Shown): SafeHtml {
  const keys = visit.app.connectors.operations(instance.id).map(({ operation }) => operation.key)
  const choices = keys.length <= MAX_CHOICES && ({ widget: 'dropdown', options: keys } as const)
  const more = {
    rules: { value: instance.rules, isCode: true },
    operation: { ...choices },
    user: { value: visit.user.email },
    input: { value: '{}' },
  }
  const [rules, ...call] = draftFields.map((field) =>
    renderField({ ...field, ...more[field.key as keyof typeof more] }, draft, 'draft'),
  )
  const at = (action: string) => visit.href(`${instance.path}/rules${action}`)
  // Enter in a text box presses the first button, which must not be the one that saves.
  return html`<form class="stack" method="post" action="${at('')}" novalidate><button hidden formaction="${at('/try')}#trial"></button>
    ${card(
      'Rules',
      html`${rules}<div class="row"><button class="primary">Save rules</button><button formaction="${at('/dry-run')}">Dry run on history</button></div>${dryRun}`,
      'The first rule that matches a call decides. With none, its switch does. An operation that is off stays off, and a rule that cannot be evaluated refuses the call.',
    )}
    <div class="columns">
      <div id="trial">${card('Try this input', html`${trial}${call}<div><button formaction="${at('/try')}#trial">Try it</button></div>`, 'It uses the rules as they are typed above. Nothing is sent.')}</div>
      ${card('Examples', html`${examples()}${reference()}`, 'These are for the HTTP API connector. Others have their own operations and fields.')}
    </div>
  </form>`
}

async function rulesPage(visit: Visit, shown: Shown = {}): Promise<Response> {
  const instance = await loadedInstanceOf(visit)
  const outdated =
    !shown.draft &&
    instance.rules &&
    (await visit.app.connectors.rules.check(instance.id, instance.rules).then(
      () => undefined,
      (error) =>
        notice(
          'warning',
          `The operations have changed since these rules were saved. ${problemsOf(error)['']}`,
        ),
    ))
  const body = html`${outdated}${editor(visit, instance, shown)}<div id="removed-fields">${removedFields(visit, instance, shown.fields)}</div>`
  const refused = Object.keys(shown.draft?.problems ?? {}).length > 0 ? shown.draft : undefined
  return connectorPage(visit, instance, 'Rules', body, statusOf(refused, shown.fields))
}

const FIELD_OF_CODE = {
  invalid_rules: 'rules',
  unknown_operation: 'operation',
  not_found: 'user',
}

/** Runs `action` on the posted editor. A refusal shows beside the field that it is about. */
const withDraft =
  (
    action: (visit: Visit, instance: Instance, draft: FormState) => Promise<Response>,
    otherwise: string,
  ) =>
  async (visit: Visit) => {
    const instance = await loadedInstanceOf(visit)
    if ((await visit.fields('rules')).length === 0)
      throw new PageError('bad_request', 'The form has no rules field.')
    const texts: Record<string, string> = {}
    for (const key of DRAFT_KEYS) texts[key] = await visit.field(key)
    return action(visit, instance, { texts, problems: {} }).catch((error) => {
      if (!isCodedError(error)) throw error
      const key = FIELD_OF_CODE[error.code as keyof typeof FIELD_OF_CODE] ?? otherwise
      return rulesPage(visit, { draft: { texts, problems: { [key]: error.message } } })
    })
  }

export function ruleRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/rules', (visit) => rulesPage(visit))

  admin.post(
    '/connectors/:id/rules',
    withDraft(async (visit, { id, label, path }, { texts }) => {
      const count = await visit.app.connectors.rules.set(id, texts.rules ?? '')
      return visit.changed(`"${label}" now has ${plural(count, 'rule')}.`, `${path}/rules`)
    }, 'rules'),
  )

  admin.post(
    '/connectors/:id/rules/try',
    withDraft(async (visit, { id }, draft) => {
      const { accounts, connectors } = visit.app
      const { rules = '', operation = '', user: email = '', input = '' } = draft.texts
      const user = email.trim() ? accounts.users.find(email) : visit.user
      if (!user) throw new PageError('not_found', 'No user has this e-mail address.')
      const call = {
        user,
        operation: operation.trim(),
        input: parseJson(input.trim() || '{}', 'The input'),
      }
      const trial = await connectors.rules.try(id, rules, call)
      return rulesPage(visit, {
        draft,
        trial: trialResult(trial, connectors.find(id, user) !== undefined),
      })
    }, 'input'),
  )

  admin.post(
    '/connectors/:id/rules/dry-run',
    withDraft(async (visit, { id }, draft) => {
      const { accounts, connectors } = visit.app
      const result = await connectors.rules.dryRun(
        id,
        draft.texts.rules ?? '',
        (user) => visit.app.jobs.caller(user) ?? accounts.users.find(user),
      )
      return rulesPage(visit, { draft, dryRun: dryRunResult(visit, result) })
    }, 'rules'),
  )

  admin.post('/connectors/:id/removed-fields', async (visit) => {
    const { id, label, path } = await loadedInstanceOf(visit)
    return fieldsForm.submit(
      visit,
      async ({ fields = '' }) => {
        const saved = await visit.app.connectors.update(id, {
          removedFields: fields.split(/[\n,;]/),
        })
        const names = saved.removedFields?.join(', ') ?? 'no fields'
        return visit.changed(`"${label}" now removes ${names} from its results.`, `${path}/rules`)
      },
      (fields) => rulesPage(visit, { fields }),
    )
  })
}
