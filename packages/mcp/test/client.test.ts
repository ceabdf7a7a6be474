import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { describe, expect, onTestFinished, test } from 'vitest'
import { hooks, startMcp } from './harness.js'

describe.each([
  ['2025-11-25', {}],
  ['2026-07-28', { versionNegotiation: { mode: 'auto' } }],
])('the official client on %s', (revision, clientOptions) => {
  async function connect() {
    const started = await startMcp()
    const client = new Client({ name: 'test', version: '1' }, clientOptions)
    await client.connect(
      new StreamableHTTPClientTransport(new URL('http://localhost/mcp'), {
        requestInit: { headers: { authorization: 'Bearer good' } },
        fetch: (url, init) => started.mcp.fetch(new Request(url, init)),
      }),
    )
    onTestFinished(() => client.close())
    const call = async (name, args?, options?) =>
      JSON.parse((await client.callTool({ name, arguments: args }, options)).content[0].text)
    return { ...started, client, call }
  }

  test('finds, reads and runs an operation', async () => {
    const { client, call } = await connect()
    expect(client.getNegotiatedProtocolVersion()).toBe(revision)
    expect((await client.listTools()).tools).toHaveLength(8)
    expect(await call('wick_info')).toEqual({ name: 'acme', version: '1.2.3' })
    expect((await call('wick_encrypt')).url).toBe('https://example.com/prefix/tools/encrypt')
    expect((await call('wick_decrypt')).url).toBe('https://example.com/prefix/tools/decrypt')
    expect(await call('wick_list')).toMatchObject({
      connectors: [
        { connector: 'Issue tracker', description: 'Bugs.', total_tools: 4, status: 'ready' },
      ],
      total_connectors: 1,
      total_tools: 4,
    })
    const [{ tool_id }] = (await call('wick_search', { query: 'create an issue' })).connectors[0]
      .tools
    expect(tool_id).toMatch(/^conn:.+\/create_issue$/)
    const { tools } = await call('wick_get', { id: tool_id })
    expect(tools).toMatchObject([{ tool_id, input_schema: { required: ['n'] } }])
    expect(await call('wick_execute', { tool_id, params: '{"n":"4"}' })).toEqual({ n: 4 })
    expect(await call('wick_execute', { tool_id })).toEqual({
      error: expect.stringContaining('n:'),
      tool_id,
    })
    await expect(client.callTool({ name: 'nope' })).rejects.toThrow('no such tool')
  })

  test('sees nothing that is switched off or not its own', async () => {
    const { call, connectors, tags } = await connect()
    const { id, path } = connectors.get('tracker')
    expect((await call('wick_search', { query: 'delete' })).total).toBe(0)
    expect(await call('wick_get', { id: `conn:${id}/delete_issue` })).toHaveProperty('error')
    await tags.ensureFilter('Staff')
    await tags.setItemTags(path, ['Staff'])
    expect((await call('wick_list')).connectors).toEqual([])
    expect((await call('wick_search', { query: 'issue' })).total).toBe(0)
    expect(await call('wick_get', { id })).toHaveProperty('error')
  })

  test('gets a large result cut, with advice', async () => {
    const { call } = await connect()
    const cut = await call('wick_execute', { tool_id: 'conn:tracker/list_issues' })
    expect(cut).toMatchObject({ truncated: true, result: { total: 9000 } })
    expect(cut.message).toContain('Narrow the call')
    expect(cut.result.items.at(-1)).toEqual({ id: cut.result.items.length - 1 })
  })

  test('gets progress, and cancels', async () => {
    const { call, connectors } = await connect()
    hooks.wait = ({ progress }) => new Promise(() => progress(1, 3, 'first'))
    const stop = new AbortController()
    const seen = []
    const onprogress = (progress) => seen.push(progress) && stop.abort()
    const calling = call(
      'wick_execute',
      { tool_id: 'conn:tracker/wait' },
      { onprogress, signal: stop.signal },
    )
    await expect(calling).rejects.toThrow()
    expect(seen).toEqual([{ progress: 1, total: 3, message: 'first' }])
    await expect.poll(async () => (await connectors.runs.list())[0].error).toMatch('cancelled')
  })
})
