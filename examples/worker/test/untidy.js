// An app whose modules leave sockets open and errors behind. EDITION stands for a change of its code.
import { createServer } from 'node:net'
import { createApp, defineConnector, defineJob, defineTool } from '@keywick/app'
import { z } from 'zod'

const { EDITION } = process.env
createServer().listen(0, '127.0.0.1')

const job = (key, run, more) => defineJob({ key, name: key, icon: '⚙️', run, ...more })
function edition({ attempt }) {
  if (EDITION === 'new' && attempt === 1) throw new Error('Once more.')
  return EDITION
}
const jobs = [job('edition', edition, { retries: 1, retryDelayMs: 600 })]
if (EDITION === 'new') jobs.push(job('added', () => 'Added.'))

const careless = defineTool({
  key: 'careless',
  name: 'Careless',
  defaultVisibility: 'public',
  config: z.object({ token: z.string().default('tok-4f9a8c1d').meta({ secret: true }) }),
  routes(r) {
    r.get('/', (c) => {
      void Promise.reject(new Error(`forgotten ${c.config.token}`))
      setTimeout(() => JSON.parse('{'))
      return c.text('Fine.')
    })
  },
})

const echo = defineConnector({
  key: 'echo',
  name: 'Echo',
  operations: (op) => ({
    say: op({
      description: 'Repeats an id.',
      input: z.object({ id: z.bigint() }),
      run: ({ input, user }) => ({ id: input.id, user: user.email }),
    }),
  }),
})

await createApp({ name: 'untidy', connectors: [echo], jobs, tools: [careless] }).main()
