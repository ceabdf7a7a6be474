// The example server as an operator runs it, from this checkout or another.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { ADMIN, scratch, toolCall } from './load.js'

const HERE = fileURLToPath(new URL('../../..', import.meta.url))

export function program(checkout, DATABASE_URL) {
  const main = join(checkout ?? HERE, 'examples/server/dist/main.js')
  const admin = { APP_ADMIN_EMAILS: ADMIN.email, APP_ADMIN_PASSWORD: ADMIN.password }
  const env = { HOME: scratch, PORT: '0', DATABASE_URL, ...admin }
  return {
    async run(...args) {
      const options = { env, cwd: scratch, timeout: 60_000 }
      return (await promisify(execFile)(process.execPath, [main, ...args], options)).stdout.trim()
    },
    /** Resolves when `server`, `worker` or `all` is up, and rejects with its log if it ends first. */
    async start(mode, more = {}) {
      const options = { env: { ...env, ...more }, cwd: scratch }
      const child = spawn(process.execPath, [main, mode], options)
      process.once('exit', () => child.kill('SIGKILL'))
      const closed = once(child, 'close')
      let log = ''
      const url = await new Promise((resolve, reject) => {
        child.stderr.on('data', (chunk) => {
          log = (log + chunk).slice(-4000)
          const up = (mode === 'worker' ? /worker has started/ : /is running at (\S+)\n/).exec(log)
          if (up) resolve(up[1])
        })
        closed.then(() => reject(new Error(log)))
      })
      return {
        url,
        memoryMb: () =>
          Math.round(
            /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1000,
          ),
        async stop(signal = 'SIGTERM') {
          child.kill(signal)
          return (await closed)[0]
        },
      }
    },
  }
}

/** An API that counts how often each path was asked for. */
export async function startUpstream() {
  const received = new Map()
  const server = createServer((request, response) => {
    received.set(request.url, (received.get(request.url) ?? 0) + 1)
    response.setHeader('content-type', 'application/json')
    setTimeout(() => response.end(JSON.stringify({ text: 'x'.repeat(200) })), 10)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, received }
}

/** One call of the `http` connector. Gives its value, or `{ error }`. */
export const execute = (url, token, operation, path) =>
  callTool(url, token, `conn:http/${operation}`, { path })

export async function callTool(url, token, tool_id, params) {
  const args = { tool_id, params }
  const { headers, body } = toolCall('2025-11-25', 'wick_execute', args, '', token)
  const init = { method: 'POST', headers, body, signal: AbortSignal.timeout(60_000) }
  const { result, error } = await (await fetch(`${url}/mcp`, init)).json()
  return result ? JSON.parse(result.content[0].text) : { error }
}
