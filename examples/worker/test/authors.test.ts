import { installApp } from '@keywick/testkit/app-process'
import { repoPath } from '@keywick/testkit/needs'
import { expect, test } from 'vitest'

const install = () => installApp({ EDITION: 'new' }, repoPath('examples/worker/test/untidy.js'))

test('beside a server with older code, a job runs where the command says', async () => {
  const app = install()
  const server = await app.serve({ EDITION: 'old' })
  await expect.poll(server.log).toContain('The worker has started')

  const [there, added] = await Promise.all([
    app.attempt(['job', 'run', 'edition']),
    app.run('job', 'run', 'added'),
  ])
  expect([there.stdout, added]).toEqual(['old\n', 'Added.'])
  expect(there.stderr).toMatch(new RegExp(`pid ${server.child.pid}.*--here`))
  // Its retry stays here too.
  expect(await app.run('job', 'run', 'edition', '--here')).toBe('new')

  expect(await (await fetch(`${server.url}/tools/careless`)).text()).toBe('Fine.')
  await expect
    .poll(server.log)
    .toMatch(/"tool":"careless","stack":"Error: forgotten \[redacted\].*untidy\.js/)
  await expect.poll(server.log).toMatch(/"tool":"careless","stack":"SyntaxError/)
  expect(await server.stop()).toBe(0)
})

test('connector call makes one audited call, as the user that it names', async () => {
  const app = install()
  await app.attempt(['user', 'add', 'mia@example.com'])
  const call = (...args) => app.attempt(['connector', 'call', 'echo', 'say', ...args])
  const [long, invalid, broken, zone] = await Promise.all([
    call('{"id": 1234567890123456789}', '--user', 'mia@example.com'),
    call(),
    call('{id: 1}'),
    app.attempt(['job', 'schedule', 'edition', '--time-zone', 'bst']),
  ])
  expect(JSON.parse(long.stdout)).toEqual({ id: '1234567890123456789', user: 'mia@example.com' })
  expect(invalid).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('id:') })
  expect(broken).toMatchObject({ code: 1, stderr: expect.stringContaining('not valid JSON') })
  expect(zone).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/ambiguous.*Europe\/London/),
  })
  const runs = (await app.json('runs')).map(
    ({ user, source, status }) => `${user} ${source} ${status}`,
  )
  expect(runs.sort()).toEqual(['admin@localhost command error', 'mia@example.com command success'])
})
