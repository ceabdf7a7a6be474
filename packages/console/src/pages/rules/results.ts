import type { DryRun, Trial } from '@keywick/connectors'
import { html, type SafeHtml } from '@keywick/webui'
import { badge, notice, type Tone, table, time } from '../../ui/blocks.js'
import type { Visit } from '../../visit.js'
import { userName } from '../run-parts.js'

const MAX_ROWS = 50
const EFFECTS: Record<Trial['effect'], { label: string; tone: Tone; would: string }> = {
  allow: { label: 'Runs', tone: 'success', would: 'It would run.' },
  ask: { label: 'Asks', tone: 'warning', would: 'It would wait for approval.' },
  deny: { label: 'Refused', tone: 'danger', would: 'It would be refused.' },
  off: { label: 'Off', tone: 'danger', would: 'It would be refused.' },
}

const effectBadge = (effect: Trial['effect']) => badge(EFFECTS[effect].label, EFFECTS[effect].tone)

function cause({ effect, rule }: Trial): string {
  if (effect === 'off') return 'The operation is off, and no rule turns it on.'
  if (!rule) return 'No rule matches, so its switch decides.'
  if (rule.fault) return `Rule ${rule.number} cannot be evaluated, because ${rule.fault}.`
  return `Rule ${rule.number} decides${rule.reason ? `: ${rule.reason}` : '.'}`
}

export function trialResult(trial: Trial, hasAccess: boolean): SafeHtml {
  const { tone, would } = EFFECTS[trial.effect]
  return html`${notice(tone, html`<strong>${would}</strong> ${cause(trial)}`)}
    ${!hasAccess && notice('warning', 'This user has no access to the connector now, so no call of theirs reaches the rules.')}`
}

export function dryRunResult(visit: Visit, { summary, changes }: DryRun): SafeHtml {
  const rows = changes
    .slice(0, MAX_ROWS)
    .map((change) => [
      html`<a href="${visit.href(`/runs/${change.run.id}`)}">${time(change.run.startedAt)}</a>`,
      html`<code>${change.run.operation}</code>`,
      userName(visit, change.run.userId),
      effectBadge(change.was),
      effectBadge(change.effect),
      cause(change),
    ])
  return html`${notice(changes.length > 0 ? 'warning' : 'success', `${summary} Nothing is saved yet.`)}
    ${rows.length > 0 && table('Calls that would end differently', ['Started', 'Operation', 'User', 'As logged', 'With these rules', 'Why'], rows)}
    ${changes.length > MAX_ROWS && html`<p class="muted">These are the newest ${MAX_ROWS}.</p>`}`
}
