import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { defineConnector } from '../src/index.js'
import { startService } from './harness.js'

async function start() {
  const events = []
  const gates = []
  const onModuleError = vi.fn()
  const pooled = defineConnector({
    key: 'pooled',
    name: 'Pooled',
    config: z.object({ host: z.string().default('first-host').meta({ secret: true }) }),
    async open({ config: { host } }) {
      events.push(`open ${host}`)
      if (host === 'dead-host') throw new Error(`No ${host}`)
      return host
    },
    close(host) {
      events.push(`close ${host}`)
      if (host === 'stuck-host') throw new Error(`Still ${host}`)
    },
    operations: (op) => ({
      use: op({ description: 'Uses it.', run: ({ resource }) => resource.length }),
      hold: op({ description: 'Holds it.', run: () => new Promise((done) => gates.push(done)) }),
    }),
  })
  const app = await startService([pooled], ':memory:', { onModuleError })
  const set = (host) => app.service.update('pooled', { settings: { host } })
  return { ...app, events, gates, set, onModuleError }
}

test('many first calls open one resource, which a change closes once its calls have ended', async () => {
  const { call, service, events, gates, set } = await start()
  const outcomes = await Promise.all(Array.from({ length: 50 }, () => call('use')))
  expect(new Set(outcomes.map(({ output }) => output))).toEqual(new Set(['10']))
  await service.update('pooled', { label: 'Another name' })
  const held = call('hold')
  await expect.poll(() => gates).toHaveLength(1)
  await set('next')
  expect((await call('use')).output).toBe('4')
  expect(events).toEqual(['open first-host', 'open next'])
  gates[0]()
  await held
  await expect.poll(() => events.at(-1)).toBe('close first-host')
})

test.each([
  ['disabling', (service) => service.update('pooled', { disabled: true })],
  ['deleting', (service) => service.delete('pooled')],
  ['stopping', (service) => service.close()],
])('%s closes it', async (_, end) => {
  const { call, service, events } = await start()
  await call('use')
  await end(service)
  await expect.poll(() => events).toEqual(['open first-host', 'close first-host'])
})

test('a failed open is tried again, and neither failure shows a secret', async () => {
  const { call, events, set, onModuleError } = await start()
  await set('dead-host')
  for (const _ of [1, 2]) expect((await call('use')).error).toBe('No [redacted]')
  expect(events).toEqual(['open dead-host', 'open dead-host'])
  await set('stuck-host')
  await call('use')
  await set('next')
  await expect
    .poll(() => onModuleError)
    .toHaveBeenCalledWith({ connector: 'pooled', error: 'Still [redacted]' })
})

test('an open that hangs is given up after a minute, and closed if it ever ends', async () => {
  const opens = []
  const close = vi.fn()
  const slow = defineConnector({
    key: 'slow',
    name: 'Slow',
    open: () => new Promise((resolve) => opens.push(resolve)),
    close,
    operations: (op) => ({ use: op({ description: 'Uses it.', run: ({ resource }) => resource }) }),
  })
  const { call } = await startService([slow])
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  const first = call('use')
  while (opens.length === 0) await nextTurn()
  vi.advanceTimersByTime(60_000)
  expect((await first).error).toMatch(/"open" did not finish within 60 s/)
  vi.useRealTimers()
  const second = call('use')
  await expect.poll(() => opens).toHaveLength(2)
  opens[0]('late')
  opens[1]('fresh')
  expect([(await second).output, close.mock.calls]).toEqual(['"fresh"', [['late']]])
})
