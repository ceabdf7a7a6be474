import { json } from 'node:stream/consumers'
import { serveUpstream } from '@keywick/testkit/upstream'
import { expect, onTestFinished, test } from 'vitest'
import { defineJob } from '../src/index.js'
import { createRoutes } from '../src/routes.js'
import { inProcess } from './in-process.js'

test('a job that has used up its retries reaches the webhook once, and the metrics', async () => {
  let isBroken = true
  const run = () => (isBroken ? Promise.reject(new Error('customer 42')) : undefined)
  const job = defineJob({
    key: 'nightly',
    name: 'Nightly',
    icon: 'N',
    retries: 1,
    retryDelayMs: 0,
    run,
  })
  const services = await inProcess({ jobs: [job] }, { METRICS_TOKEN: 'token' }).open()
  const posts = []
  const approval_webhook_url = await serveUpstream(async (request, response) => {
    posts.push(await json(request))
    response.end()
  })
  await services.configs.set('', { approval_webhook_url })
  const routes = createRoutes(services)
  onTestFinished(routes.close)
  const headers = { authorization: 'Bearer token' }
  const metrics = async () =>
    (await routes.fetch(new Request('http://localhost/metrics', { headers }))).text()

  await services.processes.start('worker')
  await services.jobs.runNow('nightly')
  await expect
    .poll(() => posts)
    .toMatchObject([{ event: 'job.failed', job: 'nightly', attempts: 2 }])
  expect(JSON.stringify(posts)).not.toContain('customer')
  expect(await metrics()).toMatch(/wick_log_bytes \d+.*wick_job_failed{job_key="nightly"} 1/s)
  isBroken = false
  await services.jobs.runNow('nightly')
  await expect.poll(metrics).toContain('wick_job_failed{job_key="nightly"} 0')
  expect(posts).toHaveLength(1)
})
