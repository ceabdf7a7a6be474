import { defaultTags, defineConnector } from '@keywick/app'
import { z } from 'zod'

const segment = z.string().regex(/^[\w-]{1,100}$/, 'Use letters, digits, "_" and "-"')
const resource = segment.describe('The collection, such as "books"')
const id = z.union([segment, z.int()]).describe("The record's id")
const body = z.record(z.string(), z.unknown()).describe("The record's fields")

interface Context {
  config: { baseUrl: string }
  fetch: typeof fetch
}

async function send({ config, fetch }: Context, method: string, path: string, record?: object) {
  const response = await fetch(`${config.baseUrl.replace(/\/$/, '')}/${path}`, {
    method,
    headers: { 'content-type': 'application/json' },
    body: record && JSON.stringify(record),
    redirect: 'error',
  })
  const text = await response.text()
  if (!response.ok) throw new Error(`HTTP ${response.status}: ${text}`)
  return text ? JSON.parse(text) : { ok: true }
}

/** A sample connector for the crudcrud.com sandbox. It fits json-server too. */
export const crudcrud = defineConnector({
  key: 'crudcrud',
  name: 'CRUD sandbox',
  description: 'A throwaway store of JSON records in named collections.',
  icon: '🗃️',
  defaultTags: [defaultTags.api],
  config: z.object({
    // Whoever knows a sandbox's address can use it, so the address is the credential.
    baseUrl: z.url().meta({ secret: true }).describe('Such as https://crudcrud.com/api/<your id>'),
  }),
  operations: (op) => ({
    list: op({
      description: 'List the records of a collection.',
      readOnly: true,
      input: z.object({ resource }),
      run: (c) => send(c, 'GET', c.input.resource),
    }),
    get: op({
      description: 'Read one record.',
      readOnly: true,
      input: z.object({ resource, id }),
      run: (c) => send(c, 'GET', `${c.input.resource}/${c.input.id}`),
    }),
    create: op({
      description: 'Add a record. The result has its id.',
      input: z.object({ resource, body }),
      run: (c) => send(c, 'POST', c.input.resource, c.input.body),
    }),
    update: op({
      description: 'Replace a record.',
      input: z.object({ resource, id, body }),
      destructive: true,
      run: (c) => send(c, 'PUT', `${c.input.resource}/${c.input.id}`, c.input.body),
    }),
    delete: op({
      description: 'Delete a record for good.',
      input: z.object({ resource, id }),
      destructive: true,
      run: (c) => send(c, 'DELETE', `${c.input.resource}/${c.input.id}`),
    }),
  }),
})
