// A connector that leaves work unawaited: as a program of its own, or with EMBEDDED inside a host.

import { setTimeout as sleep } from 'node:timers/promises'
import { serve } from '@hono/node-server'
import { createApp, defineConnector, httpConnector } from '@keywick/app'
import { z } from 'zod'

let lost
setInterval(() => {
  if (lost) throw lost
}, 20).unref()

const careless = defineConnector({
  key: 'careless',
  name: 'Careless',
  config: z.object({ baseUrl: z.url(), apiKey: z.string().meta({ secret: true }) }),
  operations: (op) => ({
    both: op({
      description: 'Loads two things, and waits for them in turn.',
      input: z.object({ paths: z.array(z.string()) }),
      async run({ input, config, fetch }) {
        async function load(path) {
          const response = await fetch(config.baseUrl + path)
          if (!response.ok) throw new Error(`No ${path} with ${config.apiKey}`)
          return response.text()
        }
        const [a, b] = input.paths.map(load)
        return [await a, await b]
      },
    }),
    timer: op({
      description: 'Throws from a timer.',
      run: ({ config }) =>
        new Promise(() => {
          setTimeout(() => {
            throw new Error(`Late ${config.apiKey}`)
          })
        }),
    }),
    refined: op({
      description: 'Leaves a failure behind while its input is checked.',
      input: z.object({ text: z.string().refine(() => forget('refine').then(() => sleep(5000))) }),
      run: () => 'ran',
    }),
    untraceable: op({
      description: 'Throws where nothing tells whose error it is.',
      run({ config }) {
        lost = new Error(`Lost ${config.apiKey}`)
      },
    }),
  }),
})

async function forget(what) {
  void Promise.reject(new Error(`Forgot ${what}`))
}

const pooled = defineConnector({
  key: 'pooled',
  name: 'Pooled',
  config: z.object({ apiKey: z.string().default('first').meta({ secret: true }) }),
  open: ({ config }) => config.apiKey,
  close: (key) => forget(`close with ${key}`),
  operations: (op) => ({ use: op({ description: 'Uses it.', run: () => 'used' }) }),
})

const app = createApp({ name: 'careless', connectors: [careless, pooled, httpConnector] })

if (process.env.EMBEDDED) {
  await app.start()
  const fetch = (request) => {
    if (request.url.endsWith('/host-bug')) Promise.reject(new Error("The host's own bug"))
    return app.fetch(request)
  }
  serve({ fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
    console.error(`The host is running at http://127.0.0.1:${port}`),
  )
} else await app.main()
