import { buffer } from 'node:stream/consumers'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect } from 'vitest'
import { httpConnector } from '../src/http.js'
import { openapiConnector } from '../src/openapi.js'
import { startService } from './harness.js'

export const fileOf = (document) => ({
  name: 'api.json',
  bytes: Buffer.from(JSON.stringify(document)),
})

export const documentOf = (paths, more = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Test' },
  paths,
  ...more,
})

/**
 * An instance with every operation on, in front of a server that records each request and answers as
 * `answers` says. With a document it is `openapi`, and otherwise `http`.
 */
export async function startRecorder(document?, settings = {}) {
  const seen = []
  const answers = []
  const origin = await serveUpstream(async (request, response) => {
    const { method, url, headers } = request
    const bytes = await buffer(request)
    seen.push({ method, url, headers, bytes, body: bytes.toString() })
    const [status, sent, body] = answers.shift() ?? [204]
    response.writeHead(status, sent).end(body)
  })
  const key = document ? 'openapi' : 'http'
  const app = await startService([document ? openapiConnector : httpConnector])
  await app.service.update(key, { settings: { baseUrl: `${origin}/v1`, ...settings } })
  if (document) await app.service.setDocument(key, fileOf(document))
  const keys = app.service.operations(key).map(({ operation }) => operation.key)
  await app.service.setOperationState(key, keys, 'on')
  return {
    ...app,
    origin,
    seen,
    answers,
    /** What the server received. */
    async send(operation, input?) {
      expect(await app.call(operation, input)).toMatchObject({ status: 'success' })
      return seen.at(-1)
    },
    /** What the caller reads of an answer. */
    async read(answer, operation = 'get', input = { path: '/a' }) {
      answers.push(answer)
      const outcome = await app.call(operation, input)
      return outcome.status === 'success' ? JSON.parse(outcome.output) : outcome
    },
  }
}

/** A recorded multipart body, as Node reads it. */
export const formOf = ({ bytes, headers }) => new Response(bytes, { headers }).formData()
