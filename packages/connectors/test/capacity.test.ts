import { serveUpstream } from '@keywick/testkit/upstream'
import { afterEach, expect, test, vi } from 'vitest'
import { Capacity } from '../src/guards/capacity.js'
import { httpConnector } from '../src/http.js'
import { startService } from './harness.js'

const MIB = 1 << 20
afterEach(() => void vi.useRealTimers())

/** An instance whose upstream answers only when told to. */
async function start(settings = {}) {
  const waiting = []
  const baseUrl = await serveUpstream((_, response) => waiting.push(response))
  const app = await startService([httpConnector])
  await app.service.update('http', { settings: { baseUrl, ...settings } })
  const release = () => waiting.splice(0).map((response) => response.end('ok'))
  return { waiting, release, get: () => app.call('get', { path: '/' }) }
}

test('1,000 small calls at once on one slow instance all succeed', async () => {
  const { get, waiting, release } = await start({ timeoutSeconds: 120 })
  const calls = Array.from({ length: 1000 }, get)
  await expect.poll(() => waiting.length, { timeout: 60_000 }).toBe(1000)
  release()
  expect(new Set((await Promise.all(calls)).map(({ status }) => status))).toEqual(
    new Set(['success']),
  )
})

test('past max_concurrent a call waits for a seat, and then is told when to retry', async () => {
  const { get, waiting, release } = await start({ maxConcurrent: 1 })
  const first = get()
  expect(await get()).toMatchObject({ code: 'busy', retryAfterSeconds: 2 })
  const next = get()
  release()
  await expect.poll(() => waiting).toHaveLength(1)
  release()
  expect([(await first).status, (await next).status]).toEqual(['success', 'success'])
})

test('large answers take turns: a read gives up, a write waits, and others are not held', async () => {
  vi.useFakeTimers()
  const capacity = new Capacity()
  const enter = (id, bytes, inputBytes = 0) => {
    const seat = capacity.enter({ id, label: id }, { maxCalls: 99, inputBytes, isPatient: false })
    seat.add(bytes)
    return seat
  }
  const [first, reader, writer] = [20, 10, 10].map((size) => enter('big', size * MIB))
  const unheld = [first, enter('big', 1000), enter('other', 20 * MIB)]
  expect(unheld.map((seat) => seat.hold(true))).toEqual([undefined, undefined, undefined])
  expect(() => enter('big', 0, MIB)).toThrow('is busy')

  const [reading, writing] = [reader.hold(true).catch((error) => error), writer.hold(false)]
  await vi.advanceTimersByTimeAsync(60_000)
  expect(await reading).toMatchObject({ code: 'busy', retryAfterSeconds: 5 })
  first.leave()
  await vi.runAllTimersAsync()
  await writing

  const crowd = ['a', 'b', 'c', 'd'].map((id) => enter(id, 30 * MIB))
  expect(crowd.at(-1).hold(false)).toBeInstanceOf(Promise)
})
