import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { installApp } from '@keywick/testkit/app-process'
import { repoPath } from '@keywick/testkit/needs'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { expect, onTestFinished, test } from 'vitest'

test("the README's first run gives a client a shop to read, and writes that wait", async () => {
  const { env, home, serve } = installApp()
  await serve()
  const [, commands] = /```sh\n(keywick\(\).*?)```/s.exec(
    readFileSync(repoPath('README.md'), 'utf8'),
  )
  await promisify(execFile)('sh', ['-ec', commands], { cwd: repoPath('.'), env })

  const entry = JSON.parse(readFileSync(join(home, '.claude.json'), 'utf8')).mcpServers.keywick
  const client = new Client({ name: 'test', version: '1' })
  await client.connect(
    new StdioClientTransport({ ...entry, cwd: home, env: { ...entry.env, HOME: home } }),
  )
  onTestFinished(() => client.close())
  const run = async (name, operation, sql) => {
    const call = { name, arguments: { tool_id: `conn:sql/${operation}`, params: { sql } } }
    return JSON.parse((await client.callTool(call)).content[0].text)
  }
  const search = { name: 'wick_search', arguments: { query: 'customer open orders' } }
  expect((await client.callTool(search)).content[0].text).toContain('/query')
  const cancel = "update orders set status = 'cancelled' where id = 3"
  expect(await run('wick_execute', 'execute', cancel)).toMatchObject({ status: 'pending' })
  const open = await run('wick_read', 'query', "select id from orders where status = 'open'")
  expect(open.rows).toEqual([[3], [4], [6]])
})
