import { defineTool, html } from '@keywick/app'
import { inbox } from './inbox.js'

export const board = defineTool({
  key: 'board',
  name: 'Tickets',
  description: 'What has changed at the helpdesk.',
  icon: '🎫',
  routes(r) {
    r.get('/', async (c) => {
      const tickets = await c.call(inbox, 'latest')
      if (tickets.length === 0) return c.html(html`<p class="notice">Nothing is synced yet.</p>`)
      const rows = tickets.map(
        ({ id, subject }) => html`<p><span class="badge">#${id}</span> ${subject}</p>`,
      )
      return c.html(html`<section class="card stack">${rows}</section>`)
    })
  },
})
