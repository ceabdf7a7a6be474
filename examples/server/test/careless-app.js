// A connector that leaves work unawaited: as a program of its own, or with EMBEDDED inside a host.

import { serve } from '@hono/node-server'
import { createApp, defineConnector, httpConnector } from '@keywick/app'
import { z } from 'zod'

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
  }),
})

const app = createApp({ name: 'careless', connectors: [careless, httpConnector] })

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
