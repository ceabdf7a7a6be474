import { once } from 'node:events'
import { executeOverHttp, installApp } from '@keywick/testkit/app-process'
import { repoPath } from '@keywick/testkit/needs'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, test } from 'vitest'

const KEY = 'Zk3pQ9xT7vLm'
const record = (id) => ({ id, text: 'word '.repeat(60) })

async function prepare(listener) {
  const app = installApp({}, repoPath('examples/server/test/careless-app.js'))
  const upstream = await serveUpstream(listener)
  await app.run('user', 'add', 'bot@example.com')
  await app.run('connector', 'set', 'careless', `base_url=${upstream}`, `api_key=${KEY}`)
  const token = await app.run('token', 'create', 'bot@example.com')
  const caller = (url) => (tool, params?) =>
    executeOverHttp(url, token, { tool_id: `conn:${tool}`, params })
  return { app, upstream, caller }
}

test("a module's stray error ends its call, and neither the server nor a host", async () => {
  const { app, caller } = await prepare(({ url }, response) => {
    if (url !== '/slow') response.writeHead(url === '/ok' ? 200 : 500).end('ok')
  })
  for (const EMBEDDED of ['', '1']) {
    const server = await app.serve({ EMBEDDED })
    const call = caller(server.url)
    for (const paths of [
      ['/slow', '/bad'],
      ['/bad', '/slow'],
    ])
      expect((await call('careless/both', { paths })).error).toBe('No /bad with [redacted]')
    if (!EMBEDDED) expect((await call('careless/timer')).error).toBe('Late [redacted]')
    expect(await call('careless/both', { paths: ['/ok', '/ok'] })).toEqual(['ok', 'ok'])
    expect(server.log()).toMatch(/No \/bad with \[redacted\].*careless-app\.js/)
    expect(server.log()).not.toContain(KEY)
    if (!EMBEDDED) continue
    const exit = once(server.child, 'close')
    await fetch(`${server.url}/host-bug`).catch(() => {})
    expect([(await exit)[0], server.log()]).toEqual([
      1,
      expect.stringContaining("The host's own bug"),
    ])
  }
})

test('so does one from a schema or from close, and one that ends the server shows no secret', async () => {
  const { app, caller } = await prepare(() => {})
  await app.run('connector', 'set', 'pooled', `api_key=${KEY}`)
  const server = await app.serve()
  const call = caller(server.url)
  expect((await call('careless/refined', { text: 'a' })).error).toBe('Forgot refine')
  expect(await call('pooled/use')).toBe('used')
  await app.run('connector', 'set', 'pooled', 'api_key=another-long-key')
  await expect.poll(server.log).toContain('Forgot close with [redacted]')
  expect(await call('pooled/use')).toBe('used')
  const exit = once(server.child, 'close')
  await call('careless/untraceable').catch(() => {})
  expect([(await exit)[0], server.log()]).toEqual([1, expect.stringContaining('Lost [redacted]')])
  expect(server.log()).not.toContain(KEY)
})

test('200 calls for 9 MB each, in a 512 MB heap, get their answer or "busy"', async () => {
  const page = Buffer.from(JSON.stringify(Array.from({ length: 28_000 }, (_, id) => record(id))))
  const started = []
  const { app, upstream, caller } = await prepare(({ url }, response) => {
    if (url === '/ok') return response.end('ok')
    started.push(url)
    response.setHeader('content-type', 'application/json').end(page)
  })
  await app.run('connector', 'set', 'http', `base_url=${upstream}`, 'timeout_seconds=100')
  const { url } = await app.serve({ NODE_OPTIONS: '--max-old-space-size=512' })
  const call = caller(url)
  let answered = 0
  const flood = Array.from({ length: 200 }, () =>
    call('http/get', { path: '/big' }).finally(() => answered++),
  )
  await expect.poll(() => started.length).toBe(200)
  expect(await call('careless/both', { paths: ['/ok', '/ok'] })).toEqual(['ok', 'ok'])
  expect((await fetch(`${url}/health`)).status).toBe(200)
  expect(answered).toBeLessThan(200)

  const answers = await Promise.all(flood)
  const whole = answers.filter(({ result }) => result?.body[0].id === 0)
  const busy = answers.filter(
    ({ error, retry_after_seconds }) => /busy/.test(error) && retry_after_seconds > 0,
  )
  expect(whole.length).toBeGreaterThan(0)
  expect(whole.length + busy.length).toBe(200)
})
