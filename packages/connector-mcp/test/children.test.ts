import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineConnector } from '@keywick/connectors'
import { tempDir } from '@keywick/testkit/temp'
import fc from 'fast-check'
import { quote } from 'shlex'
import { expect, onTestFinished, test, vi } from 'vitest'
import { readCommand, readVariables } from '../src/stdio/command-line.js'
import { isRunning, KEY, nodeCommand, startMcp, startScripted, tool } from './harness.js'

const tools = ['line', 'leak', 'hang', 'die', 'flood', 'environment'].map((name) => tool(name))
const reference = (name, ...args) =>
  nodeCommand(`../node_modules/@modelcontextprotocol/server-${name}/dist/index.js`, ...args)

test('50 first calls start one child; idleness, an edit and a stop leave no child or grandchild', async () => {
  const { value, service, events } = await startScripted(
    { tools, start: 'stubborn' },
    { idleSeconds: 0.5 },
  )
  const alive = () => [...events('started'), ...events('grandchild')].filter(isRunning)
  const answers = await Promise.all(Array.from({ length: 50 }, (_, n) => value('line', { n })))
  for (const [n, answer] of answers.entries()) expect(answer).toContain(`{"n":${n}}`)
  expect(events('started')).toHaveLength(1)
  await expect.poll(alive).toEqual([])

  await service.update('mcp', { settings: { idleSeconds: 600 } })
  await value('line')
  expect((await service.inspect('mcp')).state).toBe(`Running as process ${events('started')[1]}.`)
  await service.update('mcp', { settings: { description: 'Edited' } })
  await expect.poll(alive).toEqual([])

  await value('line')
  expect(alive()).toHaveLength(2)
  await service.close()
  await expect.poll(alive).toEqual([])
})

test('a child that dies comes back for the next call, and its last call is not repeated', async () => {
  const { value, events } = await startScripted({ tools, start: 'stubborn' })
  expect((await value('die')).error).toMatch(/ended with code 3 before it answered/)
  await expect.poll(() => events('grandchild').filter(isRunning)).toEqual([])
  expect(await value('line')).toMatch(/^Got/)
  expect(events('name')).toEqual(['die', 'line'])
})

test('a child that keeps failing is tried less often, and says why without its secret', async () => {
  const { value, service, events } = await startScripted({ tools, start: 'fail' })
  vi.useFakeTimers({ toFake: ['performance'] })
  onTestFinished(() => void vi.useRealTimers())
  await expect(service.refresh('mcp')).rejects.toThrow(/code 1.*\nBad key \[redacted\]/)
  for (let call = 0; call < 10; call++) await value('line')
  expect(events('started')).toHaveLength(3)
  expect(await service.inspect('mcp')).toEqual({
    state: 'Failed: The MCP server ended with code 1. It is tried again after 2 s.',
    log: Array(3).fill('Bad key [redacted]').join('\n'),
  })
  vi.advanceTimersByTime(2000)
  await value('line')
  expect(events('started')).toHaveLength(4)
})

test('a server that hangs holds up nothing else, and is ended at its time limit', async () => {
  const other = defineConnector({
    key: 'other',
    name: 'Other',
    operations: (op) => ({ ping: op({ description: 'Pings.', run: () => 1 }) }),
  })
  const { service, call, events } = await startScripted(
    { tools, start: 'silent' },
    { timeoutSeconds: 600 },
    [other],
  )
  const waiting = service.refresh('mcp').catch((error) => error.message)
  await expect.poll(() => events('method')).toEqual(['initialize'])
  await service.loadDocuments()
  expect(await call('ping', {}, { connectorId: 'other' })).toMatchObject({ output: '1' })
  await service.close()
  expect(await waiting).toMatch(/stopped/)
  expect(events('started').filter(isRunning)).toEqual([])

  const hasty = await startScripted({ tools, start: 'silent' }, { timeoutSeconds: 0.2 })
  expect(await hasty.value('line')).toMatchObject({ code: 'timeout' })
  expect(hasty.events('started').filter(isRunning)).toEqual([])
})

test('images, structure, progress and stderr pass through without the secret, and so does a cancel', async () => {
  const { call, service, events, value } = await startScripted({ tools })
  const progress = []
  const outcome = await call('leak', {}, { onProgress: (each) => progress.push(each) })
  expect(progress).toEqual([{ done: 1, total: 2, message: '[redacted]' }])
  const [{ data, sha256 }] = outcome.files
  expect(data.toString()).toBe('\x89PNG [redacted]')
  expect(JSON.parse((await service.runs.find(outcome.runId)).output)).toEqual({
    structuredContent: { key: '[redacted]' },
    content: [{ type: 'image/png', size: data.length, sha256 }],
  })
  await expect
    .poll(async () => (await service.inspect('mcp')).log)
    .toContain('Signing in with [redacted]')

  const caller = new AbortController()
  const hanging = call('hang', {}, { signal: caller.signal })
  await expect.poll(() => events('name')).toContain('hang')
  caller.abort()
  expect(await hanging).toMatchObject({ code: 'cancelled' })
  await expect.poll(() => events('method')).toContain('notifications/cancelled')
  expect(await value('flood')).toMatchObject({ code: 'too_large' })
  expect(await value('line')).toMatch(/^Got/)
})

test('a child gets its own variables and none of ours', async () => {
  for (const name of ['WICK_ENC_KEY', 'DATABASE_URL', 'AWS_SECRET_ACCESS_KEY'])
    vi.stubEnv(name, 'ours')
  onTestFinished(() => void vi.unstubAllEnvs())
  const { value, service, command } = await startScripted({ tools })
  const settings = { command: `MODE='a b' ${command} --key=\${API_KEY} \${DATABASE_URL}` }
  await service.update('mcp', { settings })
  const { env, args } = await value('environment')
  expect(Object.values(env)).not.toContain('ours')
  expect(env).toMatchObject({ API_KEY: '[redacted]', MODE: 'a b', PATH: process.env.PATH })
  expect(args).toEqual(['--key=[redacted]', `\${DATABASE_URL}`])
})

test('settings that cannot work are refused with the fix', async () => {
  const { service } = await startMcp({ command: 'no-such-program-here --stdio' })
  await expect(service.refresh('mcp')).rejects.toThrow(
    'Cannot start "no-such-program-here": the program does not exist.',
  )
  for (const [settings, fix] of [
    [{ url: 'http://127.0.0.1/mcp' }, /a url or a command/],
    [{ command: 'node "server.js' }, /quote is not closed/],
    [{ command: 'cd x && node server.js' }, /"&&" needs sh -c/],
    [{ env: `A=1\n${KEY}` }, /Line 2 is not NAME=value/],
  ])
    await expect(service.update('mcp', { settings })).rejects.toThrow(fix)
  expect(readVariables('\uFEFF# Keys\r\nexport A = "x\\ny" \r\n\r\nB=a=b\r\nC=\'$#\'')).toEqual({
    A: 'x\ny',
    B: 'a=b',
    C: '$#',
  })
  fc.assert(
    fc.property(fc.array(fc.string()), (args) => {
      expect(readCommand(['run', ...args].map((word) => quote(word)).join(' ')).args).toEqual(args)
    }),
  )
})

test('a child that speaks only the 2026 revision is called', async () => {
  const { value } = await startMcp({ command: nodeCommand('modern-server.js') })
  expect(await value('ping')).toBe('Pong')
})

test('server-everything works, with its image, its structure and its progress', async () => {
  const { value, call, states } = await startMcp({ command: reference('everything', 'stdio') })
  expect(await value('echo', { message: 'hi' })).toBe('Echo: hi')
  expect(states()).toMatchObject({ 'get-sum': 'on', 'toggle-simulated-logging': 'off' })
  expect((await call('get-tiny-image')).files[0].data.toString('latin1', 1, 4)).toBe('PNG')
  expect(await value('get-structured-content', { location: 'Chicago' })).toHaveProperty(
    'temperature',
  )
  const done = []
  await call(
    'trigger-long-running-operation',
    { duration: 0.1, steps: 2 },
    { onProgress: (each) => done.push(each.done) },
  )
  expect(done).toEqual([1, 2])
})

test('server-filesystem reads at once, and writes once it is switched on', async () => {
  const folder = tempDir()
  const [path, picture] = [join(folder, 'a.txt'), join(folder, 'a.png')]
  writeFileSync(picture, Buffer.alloc(300, 1))
  const { value, call, service } = await startMcp({ command: reference('filesystem', folder) })
  expect(await value('write_file', { path, content: 'x' })).toMatchObject({ code: 'operation_off' })
  await service.setOperationState('mcp', 'write_file', 'on')
  await value('write_file', { path, content: 'Grüße' })
  expect(await value('read_text_file', { path })).toEqual({ content: 'Grüße' })
  expect((await value('read_text_file', { path: join(tempDir(), 'x') })).error).toMatch(
    /Access denied/,
  )
  const { output, files } = await call('read_media_file', { path: picture })
  expect([files[0].data.length, output.includes('AQEB')]).toEqual([300, false])
})

test('server-memory keeps what it is told, in the file that its environment names', async () => {
  const settings = {
    command: reference('memory'),
    env: `MEMORY_FILE_PATH=${join(tempDir(), 'memory.jsonl')}`,
  }
  const { value, service } = await startMcp(settings)
  await service.refresh('mcp')
  await service.setOperationState('mcp', 'create_entities', 'on')
  await value('create_entities', {
    entities: [{ name: 'Crate', entityType: 'thing', observations: [] }],
  })
  await service.update('mcp', { settings: { description: 'Restarts it' } })
  expect(await value('read_graph')).toMatchObject({ entities: [{ name: 'Crate' }] })
})
