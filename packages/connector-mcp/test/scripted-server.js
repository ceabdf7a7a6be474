// An MCP server that does what a test has written into its folder, and notes there what happens to it.
import { spawn } from 'node:child_process'
import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'

const [folder] = process.argv.slice(2)
const script = () => JSON.parse(readFileSync(join(folder, 'script.json'), 'utf8'))
const note = (event) => appendFileSync(join(folder, 'events'), `${JSON.stringify(event)}\n`)
const send = (message) => console.log(JSON.stringify({ jsonrpc: '2.0', ...message }))
const text = (value) => ({ content: [{ type: 'text', text: value }] })

const tools = {
  reply: ({ result }) => result,
  line: (_, { line }) => text(`Got ${line}`),
  long: (_, { id }) =>
    console.log(
      `{"jsonrpc":"2.0","id":${id},"result":{"content":[],"structuredContent":{"n":12345678901234567891}}}`,
    ),
  environment: () => text(JSON.stringify({ env: process.env, args: process.argv.slice(3) })),
  leak(_, { params }) {
    const { API_KEY: key } = process.env
    const data = Buffer.from(`\x89PNG ${key}`).toString('base64')
    const { progressToken } = params._meta
    console.error(`Signing in with ${key}`)
    send({
      method: 'notifications/progress',
      params: { progressToken, progress: 1, total: 2, message: key },
    })
    return { content: [{ type: 'image', mimeType: 'image/png', data }], structuredContent: { key } }
  },
  announce: () => send({ method: 'notifications/tools/list_changed' }) ?? text('Sent'),
  hang() {},
  flood: () => text('x'.repeat(17 * 2 ** 20)),
  die: () => process.exit(3),
}

function answer(message) {
  const { method, params } = message
  if (method === 'initialize') {
    const { protocolVersion } = params
    return {
      protocolVersion,
      capabilities: { tools: {} },
      serverInfo: { name: 'scripted', version: '1' },
    }
  }
  if (method === 'tools/call') return (tools[params.name] ?? tools.line)(params.arguments, message)
  const page = script().pages[params?.cursor ?? 0]
  if (page) return page
  send({ id: message.id, error: { code: -32603, message: 'That page is broken' } })
}

const { start } = script()
const stubborn = 'process.on("SIGTERM", () => {}); setInterval(() => {}, 1000)'
const grandchild =
  start === 'stubborn' ? spawn(process.execPath, ['-e', stubborn], { stdio: 'ignore' }) : {}
note({ started: process.pid, grandchild: grandchild.pid })
if (start === 'fail') {
  console.error(`Bad key ${process.env.API_KEY}`)
  process.exit(1)
}
console.log('A banner, which is no message.')
for await (const line of createInterface(process.stdin)) {
  const message = { ...JSON.parse(line), line }
  note({ method: message.method, name: message.params?.name })
  const result = start !== 'silent' && message.id !== undefined && answer(message)
  if (result) send({ id: message.id, result })
}
