import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineConnector } from '../src/index.js'
import { admin, member, startService } from './harness.js'

const SSN = '078-05-1120'

async function start() {
  const state = { result: undefined, received: [] }
  const people = defineConnector({
    key: 'people',
    name: 'People',
    operations: (op) => ({
      get: op({ description: 'Gets.', run: () => state.result }),
      fail: op({ description: 'Fails.', run: () => Promise.reject(new Error(state.result)) }),
      add: op({
        description: 'Adds.',
        input: z.object({ body: z.record(z.string(), z.unknown()) }),
        run: ({ input }) => state.received.push(input.body),
      }),
    }),
  })
  const app = await startService([people])
  await app.service.update('people', { removedFields: [' ssn ', '', 'Salary'] })
  const giving = (result, operation = 'get') => {
    state.result = result
    return app.call(operation)
  }
  const log = async () => JSON.stringify(await app.service.runs.list())
  return { ...app, state, giving, log }
}

test('a listed field is taken out of results, errors and the log, wherever it stands', async () => {
  const { giving, log } = await start()
  for (const [result, kept] of [
    [{ a: [{ SSN, salary: { x: 1 }, name: 'ssn' }] }, { a: [{ name: 'ssn' }] }],
    [
      { text: `{"id":12345678901234567891,"\\u0073sn":"${SSN}"}` },
      { text: expect.stringMatching(/^{"id":"?12345678901234567891"?}$/) },
    ],
    [
      { columns: ['id', 'ssn'], rows: [[1, SSN]] },
      { columns: ['id'], rows: [[1]] },
    ],
    ['The ssn is never shown.', 'The ssn is never shown.'],
    ...[
      `id,ssn\n1,${SSN}`,
      `<p><ssn>${SSN}</ssn></p>`,
      `a=1&ssn=${SSN}`,
      `{"ssn":"${SSN}",`,
      `- ssn: ${SSN}`,
    ].map((text) => [text, expect.stringMatching(/^\[withheld/)]),
  ]) {
    expect(JSON.parse((await giving(result)).output)).toEqual(kept)
  }
  expect((await giving(`HTTP 409: {"twin":{"id":1,"ssn":"${SSN}"}}`, 'fail')).error).toBe(
    'HTTP 409: {"twin":{"id":1}}',
  )
  expect(await log()).not.toContain(SSN)
})

test('in an input it reaches the upstream, also after an approval, and not the log', async () => {
  const { service, call, state, log } = await start()
  const body = {
    name: 'A',
    ssn: SSN,
    path: '/wipe?ssn=111-22-3333&all=1',
    text: '{"a":1,"ssn":"444-55-6666"}',
  }
  await service.setOperationState('people', 'add', 'ask')
  const { runId } = await call('add', { body })
  await (await service.approvals.approve(runId, admin, () => member)).outcome
  expect(state.received).toEqual([body])
  expect((await service.runs.find(runId)).input).toMatch(/"\/wipe\?ssn=wick_enc_[\w-]+&all=1"/)
  for (const unshowable of [{ ssn: 777889999 }, { text: 'id,ssn\n1,777889999' }])
    expect((await call('add', { body: unshowable })).status).toBe('error')
  expect(await log()).not.toMatch(/078-05|111-22|444-55|777889999/)
  await expect(service.update('people', { removedFields: ['person.ssn'] })).rejects.toThrow(
    'name alone',
  )
  expect((await service.update('people', { removedFields: [] })).removedFields).toBeUndefined()
})
