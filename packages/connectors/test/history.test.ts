import { sql } from '@keywick/db'
import { onEachEngine } from '@keywick/testkit/databases'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { idPrefixAt } from '../src/audit/run-id.js'
import { defineConnector } from '../src/index.js'
import { admin, member, startService } from './harness.js'

async function start(url) {
  let release = () => {}
  const held = new Promise<void>((resolve) => {
    release = resolve
  })
  const notes = defineConnector({
    key: 'notes',
    name: 'Notes',
    operations: (op) => ({
      add: op({
        description: 'Adds.',
        input: z.object({ text: z.string(), n: z.number().optional() }),
        run: ({ input }) => input.text.toUpperCase().replace('IN', 'OUT'),
      }),
      slow: op({ description: 'Waits.', run: () => held }),
    }),
  })
  const app = await startService([notes], url)
  function follow(options) {
    const stop = new AbortController()
    const runs = []
    const reading = (async () => {
      for await (const run of app.service.runs.follow({ ...options, signal: stop.signal }))
        runs.push(run)
    })()
    const end = () => {
      stop.abort()
      return reading
    }
    onTestFinished(end)
    return { runs, end, ids: () => runs.map(({ id }) => id) }
  }
  return { ...app, follow, release }
}

onEachEngine((newDatabase) => {
  test('runs are found by text, token and time, and listed with a line in place of their bodies', async () => {
    const { service, call } = await start(await newDatabase())
    const token = { id: 't1', name: 'Laptop', readOnly: false, connectors: undefined }
    const first = await call('add', { text: 'inbox 100%', n: 5 }, { user: { ...member, token } })
    const { startedAt } = await service.runs.find(first.runId)
    await expect.poll(Date.now).toBeGreaterThan(+startedAt)
    for (let batch = 0; batch < 6; batch++)
      await Promise.all(
        Array.from({ length: 100 }, () => call('add', { text: 'x'.repeat(batch * 200) })),
      )

    const ids = async (filter) => (await service.runs.summaries(filter)).map(({ id }) => id)
    const next = new Date(+startedAt + 1)
    for (const filter of [
      { text: 'INBOX 100%' },
      { text: 'outbox' },
      { token: 'Laptop' },
      { token: 't1' },
      { until: next },
    ])
      expect(await ids(filter)).toEqual([first.runId])
    expect(await ids({ text: 'inbox 1_0' })).toEqual([])
    expect(await ids({ text: 'add', offset: 499, limit: 3 })).toEqual(
      await ids({ offset: 499, limit: 3 }),
    )
    expect([
      await service.runs.count({ since: next }),
      await service.runs.count({ text: 'text' }),
    ]).toEqual([600, 601])

    const [short] = await service.runs.summaries({ token: 't1' })
    expect(short).toMatchObject({ summary: 'text: inbox 100%, n: 5', token: { name: 'Laptop' } })
    expect(Object.keys(short)).not.toContain('output')
    expect((await service.runs.summaries({ limit: 1 }))[0].summary).toMatch(/^text: x{134}…$/)

    const { id } = service.get('notes')
    await service.delete(id)
    expect([service.labelOf(id), service.deleted()]).toEqual(['Notes', [{ id, label: 'Notes' }]])
  })

  test('following gives each run as it finishes, and resumes without a gap', async () => {
    const { service, call, follow, release, db } = await start(await newDatabase())
    const first = follow({})
    const slow = call('slow')
    await service.setOperationState('notes', 'add', 'ask')
    const request = await call('add', { text: 'a' })
    const refused = await call('nope')
    await expect.poll(first.ids, { timeout: 20_000 }).toEqual([refused.runId])
    await first.end()

    release()
    const slowId = (await slow).runId
    await service.approvals.deny(request.runId, admin)
    // As if both had begun long before the follower stopped.
    const hour = 3_600_000
    const moved = [idPrefixAt(Date.now() - hour), idPrefixAt(Date.now() - 100 * hour)]
    await sql`update wick_connector_runs set id = ${`${moved[0]}a`}, started_at = started_at - ${hour},
      latency_ms = latency_ms + ${hour} where id = ${slowId}`.execute(db)
    await sql`update wick_connector_runs set id = ${`${moved[1]}b`} where id = ${request.runId}`.execute(
      db,
    )

    const second = follow({ since: new Date(+first.runs[0].finishedAt + 1) })
    const last = await call('slow')
    const expected = [`${moved[0]}a`, `${moved[1]}b`, last.runId]
    await expect
      .poll(() => second.ids().toSorted(), { timeout: 20_000 })
      .toEqual(expected.toSorted())
    const times = second.runs.map(({ finishedAt }) => +finishedAt)
    expect(times).toEqual(times.toSorted((a, b) => a - b))
  })
})
