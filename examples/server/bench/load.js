import { execFile, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { tsImport } from 'tsx/esm/api'

export const scratch = mkdtempSync(join(tmpdir(), 'keywick-bench-'))
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }))
process.setMaxListeners(0)

const programPath = (name) => fileURLToPath(new URL(name, import.meta.url))

/** Runs a command of the benchmark's app. */
export const command = (env, ...args) =>
  String(
    execFileSync(process.execPath, [programPath('app.js'), ...args], { env, stdio: 'pipe' }),
  ).trim()

/** The testkit is TypeScript. */
export const testkit = (name) => tsImport(`@keywick/testkit/${name}`, import.meta.url)

const { freePort } = await testkit('ports')

const answers = (url) =>
  new Promise((resolve) => {
    get(url, { agent: false }, (response) => resolve(response.resume())).on('error', () =>
      resolve(),
    )
  })

/** Starts one of the programs in this folder. */
export const startServer = (program, env) =>
  startProcess(process.execPath, () => [programPath(program)], env)

/** Starts a server on a free port, and waits until it answers. */
export async function startProcess(program, argsFor, env = {}) {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const began = performance.now()
  const child = spawn(program, argsFor(String(port)), {
    env: { ...env, PORT: port },
    stdio: 'ignore',
  })
  process.once('exit', () => child.kill('SIGKILL'))
  while (!(await answers(`${url}/health`))) {
    if (child.exitCode !== null || performance.now() - began > 60_000)
      throw new Error(`${argsFor('')[0]} did not start.`)
    await sleep(2)
  }
  return {
    url,
    /** Resident memory in MB, now (`VmRSS`) or at its peak (`VmHWM`). Linux only. */
    memoryMb(kind) {
      const status = readFileSync(`/proc/${child.pid}/status`, 'utf8')
      return Math.round(new RegExp(`${kind}:\\s*(\\d+)`).exec(status)[1] / 1000)
    },
    stop: () => child.kill() && once(child, 'exit'),
  }
}

/** One `tools/call`, as the official client sends it in a revision. Its reply must hold `expected`. */
export function toolCall(revision, name, args, expected, token) {
  const key = (name) => `io.modelcontextprotocol/${name}`
  const isModern = revision >= '2026'
  const _meta = {
    [key('protocolVersion')]: revision,
    [key('clientInfo')]: { name: 'bench', version: '1' },
    [key('clientCapabilities')]: {},
  }
  const call = { name, arguments: args }
  return {
    expected,
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      accept: 'application/json, text/event-stream',
      'content-type': 'application/json',
      'mcp-protocol-version': revision,
      ...(isModern
        ? { 'mcp-method': 'tools/call', 'mcp-name': call.name }
        : token && { 'mcp-session-id': 'bench' }),
    },
    body: JSON.stringify({
      jsonrpc: '2.0',
      id: 1,
      method: 'tools/call',
      params: isModern ? { ...call, _meta } : call,
    }),
  }
}

/** wrk's report. It fails unless a sampled reply is right and all are 200. */
async function load(url, { path = '/mcp', headers = {}, body, expected }, seconds, connections) {
  const method = body ? 'POST' : 'GET'
  const sample = await (await fetch(url + path, { method, headers, body })).text()
  if (!sample.includes(expected)) throw new Error(`Unexpected reply: ${sample.slice(0, 500)}`)
  const script = join(scratch, 'request.lua')
  const lines = Object.entries(headers).map(
    ([name, value]) => `wrk.headers["${name}"] = "${value}"`,
  )
  const post = body ? ['wrk.method = "POST"', `wrk.body = [==[${body}]==]`] : []
  writeFileSync(script, [...post, ...lines].join('\n'))
  const args = ['-t1', `-c${connections}`, `-d${seconds}s`, '--latency', '-s', script, url + path]
  const { stdout } = await promisify(execFile)('wrk', args).catch((error) => {
    throw error.code === 'ENOENT'
      ? new Error('This benchmark needs wrk (apt-get install wrk).')
      : error
  })
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout)
  return stdout
}

/** Calls a second over 32 connections. */
export async function measure(url, request, seconds) {
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(await load(url, request, seconds, 32))[1])
}

/** The median time of a call for each `[server, request]`, in ms, over one connection. */
export async function latencies(contestants) {
  const times = []
  for (const [server, request] of contestants) {
    const [, time, unit] = /50%\s+([\d.]+)(\w+)/.exec(await load(server.url, request, 2, 1))
    times.push(time * { us: 0.001, ms: 1, s: 1000 }[unit])
  }
  return times
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]

const ECHO = { tool: 'echo/echo', params: { text: 'hello' }, expected: '{\\"text\\":\\"hello\\"}' }

export const ADMIN = { email: 'admin@example.com', password: 'bench password' }

/** A new install with a member, a token and a ready connector. Default: on SQLite. */
export function install(database) {
  const HOME = mkdtempSync(join(scratch, 'home-'))
  const DATABASE_URL = database ?? join(HOME, 'wick.db')
  const env = {
    HOME,
    DATABASE_URL,
    APP_ADMIN_EMAILS: ADMIN.email,
    APP_ADMIN_PASSWORD: ADMIN.password,
  }
  command(env, 'user', 'add', 'bench@example.com')
  command(env, 'connector', 'set', 'echo', 'api_key=bench_7Jq2mXv9TzL4pWc8RkN3')
  const token = command(env, 'token', 'create', 'bench@example.com')
  const idOf = (key) => JSON.parse(command(env, 'connector', 'show', key, '--json')).id
  const ids = { echo: idOf('echo') }
  return {
    env,
    /** A `wick_execute` of a tool such as `http/get`, by its instance's id as an agent would. */
    request(revision, { tool, params, expected } = ECHO) {
      const [key, operation] = tool.split('/')
      ids[key] ??= idOf(key)
      const args = { tool_id: `conn:${ids[key]}/${operation}`, params }
      return toolCall(revision, 'wick_execute', args, expected, token)
    },
    /** Makes a server load the SDK and the console, as one in real use has. */
    async visit({ url }) {
      const client = new Client({ name: 'bench', version: '1' })
      const requestInit = { headers: { authorization: `Bearer ${token}` } }
      await client.connect(
        new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit }),
      )
      await client.listTools()
      await client.close()
      await (await fetch(`${url}/auth/login`)).text()
    },
    /** A failed call is also HTTP 200, so only the audit log can tell. */
    checkLog() {
      const errors = JSON.parse(
        command(
          env,
          'runs',
          '--user',
          'bench@example.com',
          '--status',
          'error',
          '--limit',
          '1000',
          '--json',
        ),
      )
      // wrk hangs up on the calls that are in flight when its time is over.
      const failure = errors.find(({ error }) => !error.includes('cancelled'))
      if (failure) throw new Error(`A call failed: ${failure.error}`)
    },
  }
}

/** The median rate of each `[server, request]`. They take turns for each round's seconds, which spreads the noise. */
export async function race(contestants, rounds = [3, 3, 3, 3, 3]) {
  const rates = contestants.map(() => [])
  for (const seconds of [2, ...rounds]) {
    for (const [index, [server, request]] of contestants.entries()) {
      rates[index].push(await measure(server.url, request, seconds))
    }
  }
  // The first round only warms up.
  return rates.map((each) => Math.round(median(each.slice(1))))
}

/** Prints a figure beside its target. A miss fails the run. */
export function report(text, isMet) {
  console.log(`${isMet ? 'met ' : 'MISS'}  ${text}`)
  if (!isMet) process.exitCode = 1
}
