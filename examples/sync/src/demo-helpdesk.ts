import { once } from 'node:events'
import { createServer } from 'node:http'

const PORT = 9426
const SUBJECTS = ['The printer is on fire', 'Reset my password', 'Export to CSV is slow']
const TICKETS = SUBJECTS.map((subject, index) => ({ id: index + 1, subject, revision: index + 1 }))

/** A made-up helpdesk, so that the example needs no account and no network. */
export async function serveDemoHelpdesk(): Promise<number> {
  const server = createServer(({ url = '', headers }, response) => {
    if (headers.authorization !== 'Bearer demo-key-4f9a8c1d') return response.writeHead(401).end()
    const after = Number(/after=(\d+)/.exec(url)?.[1] ?? 0)
    return response.end(JSON.stringify(TICKETS.slice(after, after + 2)))
  })
  await once(server.listen(PORT, '127.0.0.1'), 'listening')
  console.error(`The demo helpdesk is at http://127.0.0.1:${PORT}`)
  await once(server, 'close')
  return 0
}
