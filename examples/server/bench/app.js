import { createApp, defineConnector, httpConnector, openapiConnector } from '@keywick/app'
import { z } from 'zod'

const echo = defineConnector({
  key: 'echo',
  name: 'Echo',
  // A secret, so that every result is searched for it.
  config: z.object({ apiKey: z.string().meta({ secret: true }) }),
  operations: (op) => ({
    echo: op({
      description: 'Returns its input.',
      input: z.object({ text: z.string() }),
      run: ({ input }) => input,
    }),
  }),
})

const shop = defineConnector({
  key: 'shop',
  name: 'Shop',
  config: z.object({ baseUrl: z.url(), apiKey: z.string().meta({ secret: true }) }),
  operations: (op) => ({
    items: op({
      description: 'Lists items.',
      input: z.object({ n: z.int() }),
      async run({ input, config, fetch }) {
        const headers = { authorization: `Bearer ${config.apiKey}` }
        return (await fetch(`${config.baseUrl}/items?n=${input.n}`, { headers })).json()
      },
    }),
  }),
})

const connectors = [echo, shop, httpConnector, openapiConnector]
if (process.env.WITH_SERVERS) {
  const { exampleApp } = await import('@keywick/example-modules')
  connectors.push(...exampleApp.connectors.filter(({ key }) => key === 'mcp' || key === 'sql'))
}
await createApp({ name: 'bench', connectors }).main()
