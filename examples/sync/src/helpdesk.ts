import { defineConnector } from '@keywick/app'
import { z } from 'zod'

export const ticket = z.object({ id: z.int(), subject: z.string().max(200), revision: z.int() })

/** The only module that holds the credential. Tagged, so that members do not reach the helpdesk itself. */
export const helpdesk = defineConnector({
  key: 'helpdesk',
  name: 'Helpdesk',
  defaultTags: [{ name: 'Support', isFilter: true }],
  config: z.object({ baseUrl: z.url(), apiKey: z.string().meta({ secret: true }) }),
  operations: (op) => ({
    changes: op({
      description: 'One page of the tickets that changed after a revision, oldest first.',
      readOnly: true,
      input: z.object({ after: z.int().default(0) }),
      async run({ input, config, fetch }) {
        const url = `${config.baseUrl.replace(/\/+$/, '')}/tickets?after=${input.after}`
        const response = await fetch(url, { headers: { authorization: `Bearer ${config.apiKey}` } })
        if (!response.ok) throw new Error(`The helpdesk answered ${response.status}.`)
        // Leaves out what the schema does not name, such as the customer's address.
        return z.array(ticket).parse(await response.json())
      },
    }),
  }),
})
