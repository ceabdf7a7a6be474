import { createTestApp } from '@keywick/app/testing'
import { expect, onTestFinished, test } from 'vitest'
import { board } from '../src/board.js'
import { helpdesk } from '../src/helpdesk.js'
import { inbox } from '../src/inbox.js'
import { sync } from '../src/sync.js'

test('a member sees what the job has synced, without reaching the helpdesk', async () => {
  const changes = [1, 2, 3].map((id) => ({ id, subject: `<Ticket ${id}>`, revision: id }))
  const app = await createTestApp({
    connectors: [helpdesk, inbox],
    jobs: [sync],
    tools: [board],
    fetch({ url }) {
      const after = Number(new URL(url).searchParams.get('after'))
      return Response.json(changes.slice(after, after + 2))
    },
  })
  onTestFinished(app.stop)
  await app.set(helpdesk, { baseUrl: 'https://helpdesk.test', apiKey: 'key-4f9a8c1d' })

  expect(await app.run(sync)).toBe('Synced **3** changes.')
  changes.push({ id: 1, subject: 'Renamed', revision: 4 })
  expect(await app.run(sync)).toBe('Synced **1** changes.')

  const member = await app.member('mia@example.com')
  const page = await (await member.open(board)).text()
  expect(page).toMatch(/Renamed.*&lt;Ticket 3&gt;.*Ticket 2/s)
  expect(page).not.toContain('Ticket 1')
  await expect(member.call(helpdesk, 'changes')).rejects.toMatchObject({ code: 'not_found' })
  await expect(member.call(inbox, 'store', { tickets: [] })).rejects.toThrow('Only the sync job')
})
