import { parseFields, readFields } from '@keywick/configs'
import type { Call, Instance, Operation, Outcome } from '@keywick/connectors'
import { markInexact, parseExactJson } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import { stream } from 'hono/streaming'
import type { RouteTable } from '../route-table.js'
import { badge, duration, emptyState, notice } from '../ui/blocks.js'
import type { FormField, FormState } from '../ui/fields.js'
import { postedTexts, renderForm } from '../ui/form.js'
import { resultView } from '../ui/result.js'
import { found, type Visit } from '../visit.js'
import { connectorPage, loadedInstanceOf } from './connector-frame.js'
import { runBadge } from './run-parts.js'

const HEARTBEAT_MS = 15_000
const PROGRESS_EVERY_MS = 50
/** More operations than this do not fit in a row of tabs. */
const MAX_TABS = 12

interface Target {
  instance: Instance
  operation: Operation
  isOff: boolean
}

/** Keyed by property name, which is what an LLM sends and what errors mention. */
const fieldsOf = ({ input }: Operation): FormField[] =>
  readFields(input).map((field) => ({ ...field, key: field.name }))

function targetOf(visit: Visit, instance: Instance): Target | undefined {
  const operations = visit.app.connectors.operations(instance.id)
  const key = visit.query('operation')
  const chosen = key
    ? found(operations.find(({ operation }) => operation.key === key))
    : (operations.find(({ state }) => state !== 'off') ?? operations[0])
  return chosen && { instance, operation: chosen.operation, isOff: chosen.state === 'off' }
}

function result(visit: Visit, outcome: Outcome | undefined): SafeHtml {
  if (!outcome)
    return emptyState({
      heading: 'No result yet',
      text: 'A run calls the real system, and goes into the history.',
    })
  if (outcome.status === 'pending')
    return notice(
      'warning',
      html`It has not run: an admin must approve it first. <a href="${visit.href(`/approvals/${outcome.runId}`)}">Open the request</a>.`,
    )
  return html`<div class="row">${runBadge(outcome.status)}<span class="muted">${duration(outcome.latencyMs)}</span>
    <a href="${visit.href(`/runs/${outcome.runId}`)}">Details</a></div>
    ${outcome.status === 'success' && outcome.notes?.map((note) => notice('warning', note))}
    ${outcome.status === 'success' ? resultView(outcome.output, outcome.files) : notice('danger', outcome.error)}
    ${outcome.status === 'error' && outcome.connectUrl && html`<div><a class="button primary" href="${outcome.connectUrl}">Connect</a></div>`}`
}

function panel(
  visit: Visit,
  { instance, operation, isOff }: Target,
  state?: FormState,
  outcome?: Outcome,
): SafeHtml {
  const action = visit.href(`${instance.path}/test`, { operation: operation.key })
  const off = html`This operation is switched off. ${visit.isAdmin && html`<a href="${visit.href(instance.path, { q: operation.key })}">Switch it on</a> first.`}`
  return html`<section class="card stack">
      <div><h2>${operation.name} ${operation.destructive && badge('Destructive', 'danger')}</h2><p class="muted">${operation.description}</p></div>
      ${isOff && notice('warning', off)}${renderForm(fieldsOf(operation), { action, submit: 'Run', state })}
    </section>
    <section class="card stack"><h2>Result</h2>
      <div class="stack" data-working hidden><progress aria-label="Progress"></progress><p role="status"></p><div><button type="button">Cancel</button></div></div>
      <div class="stack" data-result tabindex="-1">${result(visit, outcome)}</div>
    </section>`
}

function testPage(visit: Visit, instance: Instance, target: Target | undefined, inner?: SafeHtml) {
  if (!target)
    return connectorPage(
      visit,
      instance,
      'Test',
      emptyState({ heading: 'No operations', text: 'There is nothing to try yet.' }),
    )
  const operations = visit.app.connectors.operations(instance.id)
  const chip = ({ operation: { key, name } }: (typeof operations)[number]) =>
    html`<a class="button${key === target.operation.key && ' primary'}" href="${visit.href(`${instance.path}/test`, { operation: key })}"${key === target.operation.key && html` aria-current="true"`}>${name}</a>`
  const chooser =
    operations.length > MAX_TABS
      ? html`<a href="${visit.href(instance.path)}">Choose another of the ${operations.length} operations</a>`
      : operations.map(chip)
  const body = html`<nav class="row" aria-label="Operations">${chooser}</nav>
    <div class="columns" data-test-panel>${inner ?? panel(visit, target)}</div>`
  return connectorPage(visit, instance, 'Test', body)
}

/** Runs the posted form, and returns the panel that shows the outcome. */
async function run(
  visit: Visit,
  target: Target,
  follow: Pick<Call, 'signal' | 'onProgress'>,
): Promise<SafeHtml> {
  const fields = fieldsOf(target.operation)
  const texts = await postedTexts(visit, fields)
  const { values, problems } = parseFields(fields, texts)
  // A token stands for a value that only the call itself can open and check.
  for (const [key, text] of Object.entries(texts)) {
    if (!text.includes('wick_enc_') || !problems[key]) continue
    values[key] = text.trim()
    delete problems[key]
  }
  // The form's own reading has rounded a long number. The call reads it with every digit.
  for (const { key, widget } of fields) {
    const text = texts[key]?.trim() ?? ''
    if (!(key in values) || typeof values[key] === 'string' || typeof values[key] === 'bigint')
      continue
    if (markInexact(text) !== text) values[key] = widget === 'json' ? parseExactJson(text) : text
  }
  if (Object.keys(problems).length > 0) return panel(visit, target, { texts, problems })
  const { user, ip, userAgent } = visit
  const call = {
    connectorId: target.instance.id,
    operation: target.operation.key,
    input: values,
    source: 'test',
  }
  return panel(
    visit,
    target,
    { texts, problems },
    await visit.app.connectors.execute({ ...call, user, ip, userAgent, ...follow }),
  )
}

/** Lines of JSON: progress as it comes, and last the new panel. */
function runStreaming(visit: Visit, target: Target): Response {
  visit.context.header('content-type', 'application/x-ndjson')
  visit.context.header('x-accel-buffering', 'no')
  const respond: Parameters<typeof stream>[1] = async (output) => {
    const leaving = new AbortController()
    output.onAbort(() => leaving.abort())
    let latest: object | undefined
    const flush = () => {
      if (latest) void output.writeln(JSON.stringify(latest))
      latest = undefined
    }
    const timers = [
      setInterval(flush, PROGRESS_EVERY_MS),
      setInterval(() => output.writeln(''), HEARTBEAT_MS),
    ]
    const onProgress = (progress: object) => {
      latest = progress
    }
    try {
      await output.writeln(
        JSON.stringify({ panel: await run(visit, target, { signal: leaving.signal, onProgress }) }),
      )
    } finally {
      for (const timer of timers) clearInterval(timer)
    }
  }
  return stream(visit.context, respond, async (error) => visit.app.onError(error))
}

export function testPanelRoutes({ user }: RouteTable): void {
  user.get('/connectors/:id/test', async (visit) => {
    const instance = await loadedInstanceOf(visit)
    return testPage(visit, instance, targetOf(visit, instance))
  })

  user.post('/connectors/:id/test', async (visit) => {
    const target = found(targetOf(visit, await loadedInstanceOf(visit)))
    const { req } = visit.context
    await visit.form()
    if (req.header('accept') === 'application/x-ndjson') return runStreaming(visit, target)
    return testPage(
      visit,
      target.instance,
      target,
      await run(visit, target, { signal: req.raw.signal }),
    )
  })
}
