import { AccountService } from '@keywick/accounts'
import { ConfigService } from '@keywick/configs'
import { ConnectorService, defineConnector } from '@keywick/connectors'
import { openDatabase } from '@keywick/db'
import { defineJob, JobService } from '@keywick/job'
import { TagService } from '@keywick/tags'
import { defineTool, ToolService } from '@keywick/tool'
import { expect, onTestFinished } from 'vitest'
import { z } from 'zod'
import { createConsole } from '../src/index.js'
import { ConsoleStore } from '../src/store.js'

export const URL_BASE = 'https://example.com/team'

const demo = defineConnector({
  key: 'demo',
  name: 'Demo',
  config: z.object({
    apiKey: z.string().min(4).meta({ secret: true }),
    limit: z.int().max(9).default(3),
    verbose: z.boolean().default(true),
  }),
  operations: (op) => ({
    echo: op({
      description: 'Echoes.',
      input: z.object({ text: z.string() }),
      run: (c) => c.input.text,
    }),
    fail: op({
      description: 'Fails.',
      input: z.object({ text: z.string() }),
      run: (c) => Promise.reject(new Error(c.input.text)),
    }),
  }),
})
const note = defineTool({
  key: 'note',
  name: 'Note',
  routes(r) {
    r.get('/', (c) => c.text('note'))
    r.post('/', (c) => c.text('saved'))
    r.get('/broken', () => Promise.reject(new Error('internal detail')))
  },
})
export const chore = defineJob({
  key: 'chore',
  name: 'Chore',
  icon: 'C',
  defaultCron: '0 8 * * *',
  run: () => 'done',
})

/** A console under a path prefix, with an admin and a member. */
export async function startConsole(url = ':memory:', connectors = [demo], more = {}) {
  const db = await openDatabase(url)
  const configs = new ConfigService(db)
  const tags = new TagService(db)
  const services = {
    configs,
    tags,
    accounts: new AccountService(db, { sessionSecret: () => configs.app.sessionSecret }),
    connectors: new ConnectorService(db, { connectors, configs, tags, url: () => URL_BASE }),
    tools: new ToolService(db, { tools: [note], configs, tags }),
    jobs: new JobService(db, { jobs: [chore], configs, tags }),
    store: new ConsoleStore(db),
  }
  for (const service of Object.values(services)) await service.start()
  const errors = []
  onTestFinished(async () => {
    for (const service of Object.values(services).reverse()) await service.close()
    await db.destroy()
    expect(errors).toEqual([])
  })
  const options = {
    ...services,
    name: 'acme',
    version: '1.0.0',
    url: () => URL_BASE,
    oauth: services.accounts.createOAuthServer({ url: () => URL_BASE }),
    clientSetups: async () => [],
    onError: (error) => errors.push(error),
    ...more,
  }
  const handler = createConsole(options)

  /** Asks as a browser with this cookie would. A `form` makes it a POST. */
  const browser =
    (cookie = '', ip = '192.0.2.1') =>
    async (path, form?, headers = {}) => {
      const init = form && { method: 'POST', body: new URLSearchParams(form) }
      const request = new Request(URL_BASE + path, { ...init, headers: { cookie, ...headers } })
      const response = await handler.fetch(request, { path: path.split('?')[0], ip })
      const { status } = response
      return {
        status,
        headers: response.headers,
        to: response.headers.get('location'),
        text: await response.text(),
      }
    }

  async function signedIn(email, role) {
    const { users, sessions } = services.accounts
    const user = users.find(email) ?? (await users.create({ email, role }))
    return Object.assign(browser(`acme_session=${(await sessions.create(user.id)).secret}`), {
      user,
    })
  }

  const admin = await signedIn('admin@example.com', 'admin')
  const member = await signedIn('member@example.com', 'member')
  return { ...services, db, options, errors, browser, signedIn, admin, member }
}
