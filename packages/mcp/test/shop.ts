import { defineConnector } from '@keywick/connectors'
import { z } from 'zod'
import { startMcp } from './harness.js'

export const SECRET = 'sk-live-0123456789'

const member = (id, token?) => ({ id, role: 'member', token })
const narrow = (limits) => member('u', { id: 't', name: 't', readOnly: false, ...limits })

/** A server with a shop, whose `give` returns whatever `shop.value` holds. */
export async function startShop(options = {}) {
  const shop = {
    value: undefined,
    calls: 0,
    atWork: 0,
    mostAtWork: 0,
    wait: async (_context) => {},
  }
  const callers = {
    good: member('u'),
    other: member('v'),
    reader: narrow({ readOnly: true }),
    elsewhere: narrow({ connectors: ['another'] }),
  }
  const give = () => {
    shop.calls++
    return shop.value
  }
  const connector = defineConnector({
    key: 'shop',
    name: 'Shop',
    config: z.object({ apiKey: z.string().meta({ secret: true }) }),
    operations: (op) => ({
      give: op({ description: 'Lists orders.', readOnly: true, run: give }),
      create_order: op({ description: 'Places an order.', run: give }),
      delete_order: op({ description: 'Removes an order.', destructive: true, run: give }),
      echo: op({
        description: 'Says it back.',
        readOnly: true,
        input: z.object({ text: z.string(), times: z.int().default(1) }),
        run: ({ input }) => ({ body: input.text.repeat(input.times) }),
      }),
      wait: op({
        description: 'Waits.',
        readOnly: true,
        async run(context) {
          shop.mostAtWork = Math.max(shop.mostAtWork, ++shop.atWork)
          await shop.wait(context)
          shop.atWork--
        },
      }),
    }),
  })
  const started = await startMcp({
    offered: [connector],
    authenticate: (token) => callers[token],
    ...options,
  })
  await started.connectors.update('shop', { settings: { api_key: SECRET } })
  const read = (value, more = {}) => {
    shop.value = value
    return started.tool('wick_read', { tool_id: 'shop/give', ...more })
  }
  return { ...started, shop, callers, read }
}
