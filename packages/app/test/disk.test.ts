import { statfs } from 'node:fs/promises'
import { expect, test, vi } from 'vitest'
import { checkDisk } from '../src/doctor/storage.js'
import { PURGE_JOB, watchBudget } from '../src/purge-job.js'
import { inProcess } from './in-process.js'

vi.mock('node:fs/promises', { spy: true })

const MB = 1e6

async function open(settings) {
  const services = await inProcess().open()
  await services.configs.set(`job:${PURGE_JOB}`, settings)
  return { services, usage: vi.spyOn(services.connectors.runs.space, 'usage') }
}

test.each([
  [99, 0, '', 'fail', 'On a full disk, calls are refused'],
  [1000, 100, '', 'fail', 'That lasts 10 days'],
  [5000, 100, '', 'warn', 'That lasts 50 days'],
  [10_000, 100, '', 'ok', '10 GB are free'],
  [1000, 100, 500, 'ok', '1 GB are free'],
  [1000, 600, 500, 'warn', 'That lasts 1 day'],
])(
  'with %i MB free, %i MB a day and a budget of "%s", doctor says %s',
  async (free, growth, max_megabytes, status, words) => {
    const { services, usage } = await open({ max_megabytes })
    usage.mockResolvedValue({ bytes: MB, freeBytes: 0, bytesPerDay: growth * MB })
    vi.mocked(statfs).mockResolvedValueOnce({ bavail: free, bsize: MB })
    const message = expect.stringContaining(words)
    expect(await checkDisk(services)).toMatchObject({ status, message })
  },
)

test('the watch starts a purge only for a log past its budget, and outlasts a failure', async () => {
  const { services, usage } = await open({ max_megabytes: 5 })
  const stop = new AbortController()
  const runNow = vi.spyOn(services.jobs, 'runNow').mockImplementation(async () => stop.abort())
  usage
    .mockResolvedValueOnce({ bytes: 9 * MB, freeBytes: 4 * MB })
    .mockRejectedValueOnce(new Error('The database is away.'))
    .mockResolvedValue({ bytes: 6 * MB, freeBytes: 0 })
  await watchBudget(services, stop.signal, 1)
  expect(usage).toHaveBeenCalledTimes(3)
  expect(runNow.mock.calls).toEqual([[PURGE_JOB]])
})
