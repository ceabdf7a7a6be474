import { spawn } from 'node:child_process'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { freePort } from '@keywick/testkit/ports'
import { serveUpstream } from '@keywick/testkit/upstream'
import { createMcpHandler, McpServer } from '@modelcontextprotocol/server'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { KEY, startMcp, tool } from './harness.js'

/** A server of the 2025 revisions, with sessions. */
async function serveWithSessions() {
  const state = { sessions: new Set(), opened: 0, calls: [], methods: [], credentials: new Set() }
  const url = await serveUpstream(async (request, response) => {
    const session = request.headers['mcp-session-id']
    if (request.method === 'DELETE') state.sessions.delete(session)
    if (request.method !== 'POST') return response.writeHead(405).end()
    const body = await text(request)
    const { id, method, params } = JSON.parse(body)
    const answer = (result, headers = {}) =>
      response
        .writeHead(200, { 'content-type': 'application/json', ...headers })
        .end(`{"jsonrpc":"2.0","id":${id},"result":${result}}`)
    state.methods.push(method)
    if (session) state.credentials.add(`${session} ${request.headers.authorization} ${request.url}`)
    if (method === 'initialize') {
      state.sessions.add(`s${++state.opened}`)
      const result = {
        protocolVersion: '2025-06-18',
        capabilities: { tools: {} },
        serverInfo: { name: 'x', version: '1' },
      }
      return answer(JSON.stringify(result), { 'mcp-session-id': `s${state.opened}` })
    }
    if (!state.sessions.has(session)) return response.writeHead(session ? 404 : 400).end()
    if (id === undefined) return response.writeHead(202).end()
    const inputSchema = { type: 'object', properties: { n: { type: 'integer' } } }
    if (method === 'tools/list')
      return answer(
        JSON.stringify({
          tools: ['echo', 'reset', 'cut', 'hang'].map((name) => tool(name, { inputSchema })),
        }),
      )
    state.calls.push(params.name)
    if (params.name === 'reset') return request.socket.destroy()
    if (params.name === 'cut')
      return response.writeHead(200, { 'content-type': 'text/event-stream' }).end(': bye\n\n')
    if (params.name === 'hang') return response.on('close', () => state.calls.push('closed'))
    return answer(
      `{"content":[],"structuredContent":${body.replace(/}$/, `,"said":"${request.headers.authorization}"}`)}}`,
    )
  })
  return { url, state }
}

test('after a restart the next call connects again, and a lost answer is not asked for twice', async () => {
  const { url, state } = await serveWithSessions()
  const { value, service } = await startMcp({ url })
  expect((await value('echo', { n: '1234567890123456789' })).params.arguments).toEqual({
    n: '1234567890123456789',
  })
  state.sessions.clear()
  for (const answer of await Promise.all([value('echo'), value('echo')]))
    expect(answer).toHaveProperty('params')
  expect(state.opened).toBe(2)
  for (const name of ['reset', 'cut'])
    expect(await value(name)).toMatchObject({ code: 'upstream_failed' })
  await value('echo')
  expect(state.calls).toEqual(['echo', 'echo', 'echo', 'reset', 'cut', 'echo'])
  await service.close()
  expect([...state.sessions]).toEqual([])
})

test('fixed values are sent and redacted, and each person has a session of their own', async () => {
  const { url, state } = await serveWithSessions()
  const { value, service } = await startMcp({
    url,
    secretHeaders: `Authorization: Bearer ${KEY}`,
    secretQuery: 'tenant=north-1',
  })
  expect((await value('echo')).said).not.toContain(KEY)
  expect((await service.check('mcp')).message).toContain('4 tools')
  await service.update('mcp', {
    settings: { identity: 'personal', secretHeaders: '', secretQuery: '' },
  })
  const as = (id) => value('echo', {}, { user: { id, role: 'member' } })
  for (const id of ['ann', 'bob']) await service.credentials.setKey('mcp', id, `key-of-${id}-123`)
  for (const id of ['ann', 'bob', 'ann']) expect((await as(id)).said).not.toContain('key-of')
  expect(await as('eve')).toMatchObject({ code: 'not_connected' })
  expect([...state.credentials]).toEqual([
    `s1 Bearer ${KEY} /?tenant=north-1`,
    's2 Bearer key-of-ann-123 /',
    's3 Bearer key-of-bob-123 /',
  ])
})

test('a cancel reaches the server, and its request is let go', async () => {
  const { url, state } = await serveWithSessions()
  const { call } = await startMcp({ url })
  const caller = new AbortController()
  const hanging = call('hang', {}, { signal: caller.signal })
  await expect.poll(() => state.calls).toEqual(['hang'])
  caller.abort()
  expect(await hanging).toMatchObject({ code: 'cancelled' })
  await expect.poll(() => state.calls).toEqual(['hang', 'closed'])
  expect(state.methods).toContain('notifications/cancelled')
  expect([(await call('echo')).status, state.opened]).toEqual(['success', 1])
})

test('a server of the 2026 revision is called, and its notice is heard', async () => {
  let description = 'Adds.'
  const handler = createMcpHandler(
    () => {
      const server = new McpServer({ name: 'modern', version: '1' })
      const shape = {
        description,
        inputSchema: z.object({ a: z.number() }),
        annotations: { readOnlyHint: true },
      }
      server.registerTool('add', shape, ({ a }) => ({
        content: [{ type: 'text', text: `Is ${a + 1}` }],
      }))
      return server
    },
    { legacy: 'reject' },
  )
  const url = await serveUpstream(async (request, response) => {
    const { method, headers } = request
    const body = method === 'POST' ? await text(request) : undefined
    const answer = await handler.fetch(new Request('http://127.0.0.1/', { method, headers, body }))
    response.writeHead(answer.status, Object.fromEntries(answer.headers))
    for await (const chunk of answer.body ?? []) response.write(chunk)
    response.end()
  })
  onTestFinished(() => handler.close())
  const { value, states } = await startMcp({ url })
  expect(await value('add', { a: 1 })).toBe('Is 2')
  description = 'Adds, and more.'
  handler.notify.toolsChanged()
  await expect.poll(states).toEqual({ add: 'off' })
})

test.each([
  ['streamableHttp', '/mcp'],
  ['sse', '/sse'],
])('server-everything is reached by %s, also after it restarts', async (transport, path) => {
  const port = await freePort()
  const program = new URL(
    '../node_modules/@modelcontextprotocol/server-everything/dist/index.js',
    import.meta.url,
  )
  async function start() {
    const child = spawn(process.execPath, [fileURLToPath(program), transport], {
      env: { PORT: `${port}` },
    })
    onTestFinished(() => void child.kill('SIGKILL'))
    child.stdout.resume()
    await new Promise((resolve) =>
      child.stderr.on('data', (said) => said.includes(`${port}`) && resolve(0)),
    )
    return child
  }
  const first = await start()
  const { value } = await startMcp({ url: `http://127.0.0.1:${port}${path}` })
  expect(await value('echo', { message: 'a' })).toBe('Echo: a')
  await new Promise((resolve) => first.on('exit', resolve).kill('SIGKILL'))
  await start()
  expect(await value('echo', { message: 'b' })).toBe('Echo: b')
})

test('what is no MCP server is named as such', async () => {
  const url = await serveUpstream((request, response) =>
    response
      .writeHead(request.url === '/page' ? 200 : 404, { 'content-type': 'text/html' })
      .end('<html>'),
  )
  const { service } = await startMcp({ url })
  await expect(service.refresh('mcp')).rejects.toThrow(/^The MCP server answered HTTP 404.$/)
  await service.update('mcp', { settings: { url: `${url}/page` } })
  await expect(service.refresh('mcp')).rejects.toThrow(/not what an MCP server gives/)
})
