import type { Instance, Review } from '@keywick/connectors'
import { plural } from '@keywick/support'
import { html, type SafeHtml } from '@keywick/webui'
import type { RouteTable } from '../route-table.js'
import { badge, card, emptyState, notice } from '../ui/blocks.js'
import { paging } from '../ui/paging.js'
import type { Visit } from '../visit.js'
import { connectorPage, loadedInstanceOf } from './connector-frame.js'

const CHOICES = { on: 'Switch on', ask: 'Ask first', off: 'Keep off' }

export const reviewBadge = ({ change }: Review): SafeHtml =>
  badge(change === 'added' ? 'New' : 'Changed', 'warning')

export function reviewNotice(visit: Visit, { path }: Instance, reviews: readonly Review[]) {
  if (reviews.length === 0) return undefined
  const link = html`<a href="${visit.href(`${path}/changes`)}">See the difference</a>`
  return notice(
    'warning',
    html`New or changed, and waiting for you: ${plural(reviews.length, 'operation')}. ${link}.`,
  )
}

function line(text: string): SafeHtml {
  if (text.startsWith('+')) return html`<ins>${text}</ins>`
  return text.startsWith('-') ? html`<del>${text}</del>` : html`<span>${text}</span>`
}

function reviewCard(visit: Visit, { path, document }: Instance, review: Review): SafeHtml {
  const { operation, difference } = review
  const button = ([state, label]: [string, string]) =>
    html`<button name="state" value="${state}" aria-label="${label}: ${operation}">${label}</button>`
  return card(
    html`<code>${operation}</code> ${reviewBadge(review)}`,
    html`${difference.length > 0 ? html`<pre class="difference">${difference.map(line)}</pre>` : html`<p class="muted">It has changed, and changed back.</p>`}
    <form class="row" method="post" action="${visit.href(`${path}/switch`)}">
      <input type="hidden" name="operation" value="${operation}">
      <input type="hidden" name="seen" value="${document?.id}">${Object.entries(CHOICES).map(button)}
    </form>`,
  )
}

export function connectorReviewRoutes({ admin }: RouteTable): void {
  admin.get('/connectors/:id/changes', async (visit) => {
    // Before the reviews, so that a form never vouches for a newer version than the page shows.
    const instance = await loadedInstanceOf(visit)
    const reviews = await visit.app.connectors.reviews(instance.id)
    const pages = paging(visit, `${instance.path}/changes`)
    const body =
      reviews.length > 0
        ? html`<p class="muted">Agents take a description as an instruction. Read each before you switch it on.</p>
          ${pages.slice(reviews).map((review) => reviewCard(visit, instance, review))}${pages.links(reviews.length)}`
        : emptyState({
            heading: 'Nothing waits',
            text: 'Every new or changed operation has been seen.',
          })
    const why =
      visit.query('unseen') &&
      notice('warning', 'Nothing was switched. See first what is new or has changed.')
    return connectorPage(visit, instance, 'Operations', html`${why}${body}`)
  })
}
