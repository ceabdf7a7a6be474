import type { TokenLimits } from '@keywick/accounts'
import { html, type SafeHtml } from '@keywick/webui'
import { PageError, type Visit } from '../visit.js'

/** The controls that make a new token or connected app narrower than its user. */
export function limitFields(visit: Visit, chosen: Partial<TokenLimits> = {}): SafeHtml {
  const boxes = visit.app.connectors
    .list(visit.user)
    .map(
      ({ id, label }) =>
        html`<label class="check chip"><input type="checkbox" name="connector" value="${id}"${chosen.connectors?.includes(id) && html` checked`}>${label}</label>`,
    )
  return html`<div class="field"><label class="check"><input type="checkbox" name="read_only" value="true" aria-describedby="read-only-help"${chosen.readOnly && html` checked`}>Read-only</label>
      <p class="help" id="read-only-help">It can call only operations that change nothing.</p></div>
    ${
      boxes.length > 0 &&
      html`<fieldset class="field" aria-describedby="connectors-help"><legend>Only these connectors <span class="optional">optional</span></legend><div class="row">${boxes}</div>
      <p class="help" id="connectors-help">With none ticked, it can use every connector that you can, now and later.</p></fieldset>`
    }`
}

/** What was chosen in {@link limitFields}. */
export async function postedLimits(visit: Visit): Promise<TokenLimits> {
  const connectors = (await visit.fields('connector')).map((id) => {
    const instance = visit.app.connectors.find(id, visit.user)
    if (instance) return instance.id
    throw new PageError('bad_request', 'A ticked connector is no longer open to you. Choose again.')
  })
  return {
    readOnly: !['', 'false'].includes(await visit.field('read_only')),
    connectors: connectors.length > 0 ? connectors : undefined,
  }
}

/** Limits in words, such as "Read-only: Billing, Wiki". */
export function describeLimits(visit: Visit, { readOnly, connectors }: Partial<TokenLimits>) {
  const labels = connectors
    ?.map((id) => visit.app.connectors.find(id, visit.user)?.label ?? 'a connector that is gone')
    .join(', ')
  if (!labels) return readOnly ? 'Read-only' : 'Everything its user may'
  return `${readOnly ? 'Read-only' : 'Only'}: ${labels}`
}
