// Calls with each user's own credential beside calls with one shared key, and the memory of 10,000 users.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { ConfigService } from '@keywick/configs'
import { openDatabase } from '@keywick/db'
import { TagService } from '@keywick/tags'
import { httpConnector } from '../dist/http.js'
import { ConnectorService } from '../dist/index.js'

const USERS = 10_000
const CALLS = 2000

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')
function heapMb() {
  collect()
  return process.memoryUsage().heapUsed / 1e6
}

const records = JSON.stringify(
  Array.from({ length: 40 }, (_, id) => ({ id, name: `Item ${id}`, stock: 7, tags: ['a', 'b'] })),
)
const api = createServer((_, response) =>
  response.setHeader('content-type', 'application/json').end(records),
)
await once(api.listen(0, '127.0.0.1'), 'listening')

const db = await openDatabase(':memory:')
const [configs, tags] = [new ConfigService(db), new TagService(db)]
const connectors = new ConnectorService(db, { connectors: [httpConnector], configs, tags })
for (const service of [configs, tags, connectors]) await service.start()

/** As long as a usual JWT. */
const newKey = () => `Bearer ${randomBytes(750).toString('base64url')}`
const add = async (settings) => {
  const baseUrl = `http://127.0.0.1:${api.address().port}`
  return (await connectors.create('http', 'API', { settings: { baseUrl, ...settings } })).id
}
const [shared, personal] = [await add({ authValue: newKey() }), await add({ identity: 'personal' })]

let turn = 0
/** Calls a second of processor time, with `active` users taking turns. */
async function rate(connectorId, active, calls = CALLS) {
  const began = process.cpuUsage()
  let left = calls
  const work = async () => {
    while (left-- > 0) {
      const user = { id: `user-${turn++ % active}`, role: 'member' }
      const outcome = await connectors.execute({
        user,
        connectorId,
        operation: 'get',
        input: { path: '/' },
      })
      if (outcome.status !== 'success') throw new Error(outcome.error)
    }
  }
  await Promise.all(Array.from({ length: 32 }, work))
  const { user, system } = process.cpuUsage(began)
  return calls / ((user + system) / 1e6)
}

await rate(shared, 1)
const empty = heapMb()
for (let at = 0; at < USERS; at++)
  await connectors.credentials.setKey(personal, `user-${at}`, newKey())
const stored = heapMb()
await rate(personal, USERS, USERS / 10)
const early = heapMb()
const cold = await rate(personal, USERS, USERS)
const used = heapMb()
await rate(personal, 100)
const rounds = []
for (const _ of [1, 2, 3]) rounds.push([await rate(shared, 100), await rate(personal, 100)])
const median = (values) => values.sort((a, b) => a - b)[1]
const base = median(rounds.map(([first]) => first))

console.log(`one shared key: ${Math.round(base)} calls a second of processor time`)
console.log(`100 users with their own: ${median(rounds.map(([a, b]) => b / a)).toFixed(2)} of that`)
console.log(`${USERS} users, each call from another: ${(cold / base).toFixed(2)} of that`)
console.log(
  `heap: ${(stored - empty).toFixed(0)} MB more with all connected, ${(early - empty).toFixed(0)} MB after a tenth have called, ${(used - empty).toFixed(0)} MB after each has called`,
)

for (const service of [connectors, tags, configs]) await service.close()
await db.destroy()
api.close()
