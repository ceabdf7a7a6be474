import { expect, test } from 'vitest'
import { parseTime } from '../src/index.js'

test('a time is ISO 8601, in UTC unless it names a zone, or an age', () => {
  for (const text of [
    '2026-03-01',
    ' 2026-03-01t00:00 ',
    '2026-03-01 00:00:00.000Z',
    '2026-03-01T01:00+0100',
    '2026-02-28T19:00:00-05:00',
  ])
    expect(parseTime(text)?.toISOString(), text).toBe('2026-03-01T00:00:00.000Z')
  for (const text of ['', '01.03.2026', '2026-02-30', '2026-03-01T25:00', '5', 'yesterday'])
    expect(parseTime(text), text).toBeUndefined()
  const earliest = Date.now() - 7_200_000
  const age = Number(parseTime('2h'))
  expect([age >= earliest, age <= Date.now() - 7_200_000]).toEqual([true, true])
})
