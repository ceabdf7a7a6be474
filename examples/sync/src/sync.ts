import { defineJob } from '@keywick/app'
import { helpdesk } from './helpdesk.js'
import { inbox } from './inbox.js'

export const sync = defineJob({
  key: 'sync',
  name: 'Sync tickets',
  icon: '🔁',
  defaultCron: '*/5 * * * *',
  uses: [helpdesk, inbox],
  async run({ call, state }) {
    for (let count = 0; ; ) {
      const tickets = await call(helpdesk, 'changes', { after: await state.get<number>('cursor') })
      const last = tickets.at(-1)
      if (!last) return `Synced **${count}** changes.`
      await call(inbox, 'store', { tickets })
      // After the page is stored, so that a run that fails here loses nothing.
      await state.set('cursor', last.revision)
      count += tickets.length
    }
  },
})
