import { expect, test } from 'vitest'
import { startConsole } from './harness.js'

test('the search ranks related operations, and switches only those that hold every word', async () => {
  const { admin, connectors } = await startConsole()
  const { path } = connectors.get('demo')
  const keys = async (q) =>
    (await admin(`${path}?q=${q}`)).text.match(/(?<=<code>)(echo|fail)(?=<)/g)
  expect(await keys('failing')).toEqual(['fail'])
  expect(await keys('demo+fail')).toEqual(['fail', 'echo'])
  await admin(`${path}/switch?q=demo+fail`, { all: 'true', state: 'off' })
  await admin(`${path}/switch?q=echoes`, { all: 'true', state: 'ask' })
  expect(connectors.operations('demo').map(({ state }) => state)).toEqual(['ask', 'on'])
})

test('only an admin overrules whether an operation is read-only', async () => {
  const { admin, member, connectors } = await startConsole()
  const { path } = connectors.get('demo')
  const marks = () => connectors.operations('demo').map(({ readOnly }) => readOnly)
  const form = { operation: 'echo', read_only: 'true' }
  expect((await member(`${path}/read-only`, form)).status).toBe(403)
  expect(marks()).toEqual([false, false])
  await admin(`${path}/read-only`, form)
  expect(marks()).toEqual([true, false])
  expect((await member(path)).text).toContain('Set by an admin')
})
