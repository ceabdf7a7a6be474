import { hash } from 'node:crypto'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { httpConnector } from '../src/http.js'
import { defineConnector } from '../src/index.js'
import { startService } from './harness.js'

const KEY = 'k3y-0f-the-reports'

async function returning(value) {
  const connector = defineConnector({
    key: 'reports',
    name: 'Reports',
    config: z.object({ apiKey: z.string().meta({ secret: true }) }),
    operations: (op) => ({ get: op({ description: 'Gets.', run: () => value }) }),
  })
  const app = await startService([connector])
  await app.service.update('reports', { settings: { apiKey: KEY } })
  return app
}

test('a file leaves scrubbed, and the log keeps only its type, size and hash', async () => {
  const report = new File([`Made with ${KEY}`], `${KEY}.txt`, { type: 'text/plain; charset=utf-8' })
  const { call, service } = await returning({ reports: [report] })
  const { files, output, runId } = await call('get')
  const data = Buffer.from('Made with [redacted]')
  const facts = { name: '[redacted].txt', type: 'text/plain', sha256: hash('sha256', data) }
  expect(files).toEqual([{ ...facts, data }])
  expect(JSON.parse(output)).toEqual({ reports: [{ ...facts, size: data.length }] })
  expect((await service.runs.find(runId)).output).toBe(output)
})

test('files past the limits are left out, and the result says so', async () => {
  const small = Array.from({ length: 21 }, (_, n) => new Blob([`${n}`]))
  const { call } = await returning([new Blob([Buffer.alloc(5 * 2 ** 20 + 1)]), ...small])
  const { files, output } = await call('get')
  expect(files).toHaveLength(20)
  expect(JSON.parse(output).flatMap(({ omitted }, at) => (omitted ? at : []))).toEqual([0, 21])
})

test('a removed field takes its file along, and no file carries one out', async () => {
  const value = {
    photo: new Blob(['face']),
    list: new Blob(['name,photo\nAnn,1\n']),
    logo: new Blob(['logo']),
  }
  const { call, service } = await returning(value)
  await service.update('reports', { removedFields: ['photo'] })
  expect((await call('get')).files.map(({ data }) => `${data}`)).toEqual(['logo'])
})

test('a binary HTTP response is a file', async () => {
  const data = Buffer.from([0x25, 0, 1, 2, 255])
  const headers = {
    'content-type': 'application/pdf',
    'content-disposition': 'attachment; filename="a b.pdf"',
  }
  const baseUrl = await serveUpstream((_, response) => response.writeHead(200, headers).end(data))
  const { call, service } = await startService([httpConnector])
  await service.update('http', { settings: { baseUrl } })
  const { files, output } = await call('get', { path: '/' })
  expect(files).toMatchObject([{ name: 'a b.pdf', type: 'application/pdf', data }])
  expect(JSON.parse(output)).toMatchObject({
    body: '[5 bytes of application/pdf]',
    file: { size: 5 },
  })
})
