// 200 calls at once that each fetch 9 MB, in a 512 MB heap. The rest of the server must stay quick.
import { setTimeout as sleep } from 'node:timers/promises'
import { command, install, median, report, startServer } from './load.js'

const REVISION = '2025-06-18'

const rest = await startServer('rest.js', {})
const app = install()
command(
  app.env,
  'connector',
  'set',
  'http',
  `base_url=${rest.url}`,
  'auth_value=Bearer bench_4eC39HqLyjWD',
)
const server = await startServer('app.js', { ...app.env, NODE_OPTIONS: '--max-old-space-size=512' })
const send = async ({ headers, body }) =>
  (await fetch(`${server.url}/mcp`, { method: 'POST', headers, body })).text()

const large = app.request(REVISION, { tool: 'http/get', params: { path: '/items?n=41000' } })
const small = app.request(REVISION)
await send(large)
const began = performance.now()
let replies
const flood = Promise.all(Array.from({ length: 200 }, () => send(large))).then((all) => {
  replies = all
})

async function watch(name, ask) {
  const times = []
  while (!replies) {
    const asked = performance.now()
    await ask()
    times.push(Math.round(performance.now() - asked))
    await sleep(50)
  }
  return `${name} took ${median(times)} ms, at most ${Math.max(...times)}`
}

const watched = await Promise.all([
  watch('/health', async () => (await fetch(`${server.url}/health`)).text()),
  watch('a call to another instance', () => send(small)),
])
await flood
const count = (text) => replies.filter((reply) => reply.includes(text)).length
const [answered, busy] = [count('Item 1'), count('retry_after_seconds')]
report(
  `In ${Math.round((performance.now() - began) / 1000)} s, ${answered} calls were answered and ${busy} were told when to retry; peak ${server.memoryMb('VmHWM')} MB`,
  answered + busy === 200,
)
console.log(`      Meanwhile ${watched.join('; ')}`)
for (const each of [server, rest]) await each.stop()
