import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { executeOverHttp, installApp } from '@keywick/testkit/app-process'
import { missingPostgres, runSql, sharedPostgres } from '@keywick/testkit/databases'
import { relayTo } from '@keywick/testkit/flaky-network'
import { repoPath } from '@keywick/testkit/needs'
import { findPostgres } from '@keywick/testkit/postgres-server'
import { serveUpstream } from '@keywick/testkit/upstream'
import { describe, expect, onTestFinished, test } from 'vitest'

const SERVER = repoPath('examples/server/dist/main.js')
const ADMIN = { email: 'admin@example.com', password: 'correct horse' }
const FIRST_ADMIN = { APP_ADMIN_EMAILS: ADMIN.email, APP_ADMIN_PASSWORD: ADMIN.password }

async function install(variables = {}, answer = (_request, response) => response.end('fine')) {
  const app = installApp({ ...FIRST_ADMIN, ...variables }, SERVER)
  const reached = []
  const upstream = await serveUpstream((request, response) => {
    reached.push(request.url)
    answer(request, response)
  })
  await app.run('connector', 'set', 'http', `base_url=${upstream}`)
  const token = await app.run('token', 'create', ADMIN.email)
  async function serve(more = {}) {
    const server = await app.serve(more)
    const call = (path, operation = 'get') =>
      executeOverHttp(server.url, token, { tool_id: `conn:http/${operation}`, params: { path } })
    const health = async (path = '/health') => {
      const response = await fetch(server.url + path)
      return `${response.status} ${(await response.json()).status}`
    }
    return { ...server, call, health }
  }
  const revoke = async () => app.run('token', 'revoke', (await app.json('token', 'list'))[0].id)
  return { app, reached, serve, revoke }
}

async function signIn(url) {
  const body = new URLSearchParams(ADMIN)
  const login = await fetch(`${url}/auth/login`, { method: 'POST', body, redirect: 'manual' })
  const cookie = login.headers.getSetCookie().map((each) => each.split(';')[0])
  return (path, body?) =>
    fetch(url + path, {
      method: body ? 'POST' : 'GET',
      body,
      headers: { cookie: cookie.join('; ') },
    })
}

describe.skipIf(missingPostgres())('on PostgreSQL', () => {
  const postgres = sharedPostgres()
  const newDatabase = async () => (await postgres()).createDatabase()

  test('a node whose connections go silent refuses calls, says so, recovers, and can be stopped', async () => {
    const DATABASE_URL = await newDatabase()
    const { app, reached, serve, revoke } = await install({ DATABASE_URL })
    const relay = await relayTo(DATABASE_URL)
    onTestFinished(relay.close)
    const node = await serve({
      DATABASE_URL: `${relay.url}?query_timeout=3000`,
      DRAIN_SECONDS: '1',
    })

    relay.loseAnswerTo('/in-doubt')
    expect((await node.call('/in-doubt')).error).toContain('did not run')
    relay.silence()
    await expect.poll(() => node.call('/again'), { timeout: 30_000 }).toMatchObject({ status: 200 })
    await expect.poll(node.health).toBe('200 ok')
    const doubted = `select status from wick_connector_runs where input like '%in-doubt%'`
    await expect.poll(() => runSql(DATABASE_URL, doubted)).toEqual([{ status: 'error' }])

    relay.silence({ alsoNew: true })
    await revoke()
    await expect.poll(node.health).toBe('503 database_unreachable')
    expect(await node.health('/livez')).toBe('200 ok')
    expect((await node.call('/revoked')).error).toContain('cannot tell whether your access')
    await node.stop()
    expect(new Set(reached)).toEqual(new Set(['/again']))
    expect(await app.json('runs', '--status', 'running')).toEqual([])
  })

  test('a node that can write but not hear, or read but not write, is unhealthy', async () => {
    const DATABASE_URL = await newDatabase()
    await runSql(
      DATABASE_URL,
      'create role bi; alter default privileges grant select on tables to bi',
    )
    const { reached, serve } = await install({ DATABASE_URL })
    const node = await serve()
    const mend = /revoke all on public.wick_configs, public.wick_keys.* from bi;/
    expect(node.log()).toMatch(mend)
    const dashboard = await (await (await signIn(node.url))('/admin')).text()
    expect(dashboard).toMatch(mend)
    expect(dashboard).toMatch(/\d+ kB on disk, growing by about/)

    await runSql(DATABASE_URL, 'alter table wick_changes rename to away')
    await expect.poll(node.health).toBe('503 out_of_date')
    expect((await node.call('/deaf')).error).toContain('did not run')
    await runSql(DATABASE_URL, 'alter table away rename to wick_changes')
    await expect.poll(node.health).toBe('200 ok')

    const name = new URL(DATABASE_URL).pathname.slice(1)
    const outside = DATABASE_URL.replace(/\w+$/, 'postgres')
    await runSql(
      outside,
      `alter database ${name} set default_transaction_read_only = on`,
      `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${name}'`,
    )
    await expect.poll(node.health).toBe('503 audit_log_unwritable')
    expect((await node.call('/read-only')).error).toContain('did not run')
    await runSql(outside, `alter database ${name} reset default_transaction_read_only`)
    await expect.poll(node.health).toBe('200 ok')
    expect(reached).toEqual([])
  })

  test('after pg_restore under a running node, it has the old state and hears revocations', async () => {
    const DATABASE_URL = await newDatabase()
    const { app, serve, revoke } = await install({ DATABASE_URL })
    const tool = (name, ...args) => promisify(execFile)(findPostgres(name), args)
    const dump = join(app.home, 'acme.dump')
    const node = await serve()
    await tool('pg_dump', '--format', 'custom', '--file', dump, DATABASE_URL)
    await app.run('token', 'create', ADMIN.email)
    await app.run('connector', 'disable', 'http')
    await expect.poll(() => node.call('/off')).toHaveProperty('error')

    const restored = await newDatabase()
    await tool('pg_restore', '--single-transaction', '--no-owner', '--dbname', restored, dump)
    const [name, copy] = [DATABASE_URL, restored].map((url) => new URL(url).pathname.slice(1))
    await runSql(
      DATABASE_URL.replace(/\w+$/, 'postgres'),
      `alter database ${name} allow_connections false`,
      `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${name}'`,
      `alter database ${name} rename to replaced`,
      `alter database ${copy} rename to ${name}`,
    )
    await expect.poll(() => node.call('/back')).toMatchObject({ status: 200 })
    await revoke()
    await expect.poll(() => node.call('/revoked')).toHaveProperty('error')
    expect(await app.run('job', 'run', 'connector-runs-purge')).toContain('Deleted')
  })
})

test('an approved call gets the drain, for as long as it is set to last', async () => {
  const held = []
  const { app, serve } = await install({}, (_, response) => held.push(response))
  await app.run('connector', 'ask', 'http', 'post')
  for (const [DRAIN_SECONDS, status] of [
    ['60', 'success'],
    ['0', 'error'],
  ]) {
    const node = await serve({ DRAIN_SECONDS })
    const { request_id } = await node.call('/pay', 'post')
    await (await signIn(node.url))(`/approvals/${request_id}/approve`, new URLSearchParams())
    await expect.poll(() => held.length).toBe(1)
    const stopped = node.stop()
    await expect.poll(() => node.health().catch(() => 'closed')).toBe('closed')
    const response = held.pop()
    if (status === 'success') response.end('paid')
    expect(await stopped).toBe(0)
    expect((await app.json('runs'))[0]).toMatchObject({ source: 'approval', status })
  }
})
