import { defineConnector } from '@keywick/app'
import { z } from 'zod'
import { ticket } from './helpdesk.js'

const KEPT = 50

type Ticket = z.output<typeof ticket>

/** The synced copy. As a connector, it answers the tool and agents alike. */
export const inbox = defineConnector({
  key: 'inbox',
  name: 'Ticket inbox',
  operations: (op) => ({
    latest: op({
      description: `The ${KEPT} tickets that changed last, as of the last sync.`,
      readOnly: true,
      run: async ({ state }) => (await state.get<Ticket[]>('tickets')) ?? [],
    }),
    store: op({
      description: 'Add or replace tickets. Only the sync job may.',
      input: z.object({ tickets: z.array(ticket) }),
      async run({ input, state, user }) {
        if (user.id !== 'job:sync') throw new Error('Only the sync job stores tickets.')
        const all = [...((await state.get<Ticket[]>('tickets')) ?? []), ...input.tickets]
        const byId = new Map(all.map((each) => [each.id, each]))
        const newest = [...byId.values()].sort((a, b) => b.revision - a.revision)
        await state.set('tickets', newest.slice(0, KEPT))
      },
    }),
  }),
})
